// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <string>
#include <vector>

namespace gr::emscan {

struct curve_point {
    utc_ns time = 0;
    double freq_hz = 0;
};

/// One carrier's received frequency during one pass, in order of time.
struct doppler_curve {
    std::string source; ///< where it came from, for messages and results
    std::vector<curve_point> points;

    utc_ns middle() const
    {
        return points.front().time + (points.back().time - points.front().time) / 2;
    }
};

/// Sorts the points, and cuts them wherever the gap is longer than `gap_s`.
std::vector<doppler_curve> split_passes(doppler_curve whole, double gap_s);

} // namespace gr::emscan
