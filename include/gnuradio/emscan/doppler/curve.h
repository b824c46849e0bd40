// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/base/units.h>
#include <string>
#include <vector>

namespace gr::emscan {

struct curve_point {
    utc_ns time = 0;
    double freq_hz = 0;
    double snr_db = missing; ///< over the noise in 1 Hz
};

enum class curve_kind { unknown, carrier, modulated, pulsed, beacon };

std::string to_string(curve_kind kind);
/// Throws input_error.
void parse_into(std::string_view text, curve_kind& kind);

/// One carrier's received frequency during one pass, in order of time.
struct doppler_curve {
    std::string source; ///< where it came from, for messages and results
    std::vector<curve_point> points;
    curve_kind kind = curve_kind::unknown;
    int64_t id = 0;
    /// The id of its source's strongest curve, which its sidebands share. Zero if
    /// unknown.
    int64_t group = 0;
    double width_hz = missing;
    std::string hex_id; ///< of a beacon

    utc_ns middle() const
    {
        return points.front().time + (points.back().time - points.front().time) / 2;
    }
    bool is_sideband() const { return group != 0 && group != id; }
    /// The median over its points.
    double snr_db() const;
    /// Between its points in a straight line, and beyond them that of the nearer end.
    double freq_hz_at(utc_ns time) const;
};

/// Sorts the points, and cuts them wherever the gap is longer than `gap_s`.
std::vector<doppler_curve> split_passes(doppler_curve whole, double gap_s);

} // namespace gr::emscan
