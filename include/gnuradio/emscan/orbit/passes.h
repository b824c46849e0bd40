// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/orbit/look.h>

namespace gr::emscan {

/// The lowest elevation at which a station can see, against azimuth.
class horizon
{
public:
    /// The mask's points are joined by straight lines, across north too. Throws
    /// input_error.
    explicit horizon(double min_elevation_deg = 0, std::vector<direction> mask = {});

    double at_deg(double azimuth_deg) const;
    double lowest_deg() const { return d_lowest_deg; }
    double highest_deg() const { return d_highest_deg; }

private:
    std::vector<direction> d_mask;
    double d_lowest_deg;
    double d_highest_deg;
};

struct time_span {
    utc_ns start = 0;
    utc_ns end = 0;

    double length_s() const { return to_seconds(end - start); }
};

/// A pass that the span cuts has the span's edge for its rise or its set.
struct pass {
    utc_ns aos = 0;
    utc_ns tca = 0; ///< of the highest elevation
    utc_ns los = 0;
    double max_elevation_deg = 0;
    double aos_azimuth_deg = 0;
    double los_azimuth_deg = 0;
    bool up_at_start = false;
    bool up_at_end = false;
};

struct pass_list {
    std::vector<pass> passes;
    std::string error; ///< why the search stopped early, if it did
};

/// Every pass in the span, with rise and set to a millisecond. The work is bounded by the
/// span's length, whatever the orbit. Behind a mask, a glimpse shorter than 0.05 degrees
/// of the track may be missed.
pass_list
find_passes(const satellite_view& view, const time_span& span, const horizon& skyline);

} // namespace gr::emscan
