// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/doppler/curve.h>
#include <algorithm>

namespace gr::emscan {

std::vector<doppler_curve> split_passes(doppler_curve whole, double gap_s)
{
    std::stable_sort(whole.points.begin(),
                     whole.points.end(),
                     [](const auto& a, const auto& b) { return a.time < b.time; });
    std::vector<doppler_curve> passes;
    for (const auto& point : whole.points) {
        if (passes.empty() ||
            to_seconds(point.time - passes.back().points.back().time) > gap_s)
            passes.push_back({ whole.source, {} });
        passes.back().points.push_back(point);
    }
    return passes;
}

} // namespace gr::emscan
