// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/doppler/curve.h>
#include <algorithm>
#include <utility>

namespace gr::emscan {
namespace {

const std::vector<std::string> kind_names{
    "unknown", "carrier", "modulated", "pulsed", "beacon"
};

} // namespace

std::string to_string(curve_kind kind) { return kind_names[static_cast<size_t>(kind)]; }

void parse_into(std::string_view text, curve_kind& kind)
{
    kind = static_cast<curve_kind>(choose("kind of curve", text, kind_names));
}

double doppler_curve::snr_db() const
{
    std::vector<double> levels_db;
    levels_db.reserve(points.size());
    for (const auto& point : points)
        levels_db.push_back(point.snr_db);
    return median(levels_db);
}

double doppler_curve::freq_hz_at(utc_ns time) const
{
    const auto after =
        std::partition_point(points.begin(), points.end(), [&](const auto& point) {
            return point.time <= time;
        });
    if (after == points.begin())
        return after->freq_hz;
    const curve_point& before = *(after - 1);
    if (after == points.end())
        return before.freq_hz;
    return before.freq_hz + (after->freq_hz - before.freq_hz) *
                                to_seconds(time - before.time) /
                                to_seconds(after->time - before.time);
}

std::vector<doppler_curve> split_passes(doppler_curve whole, double gap_s)
{
    std::vector<curve_point> points = std::exchange(whole.points, {});
    std::stable_sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
        return a.time < b.time;
    });
    std::vector<doppler_curve> passes;
    for (const auto& point : points) {
        if (passes.empty() ||
            to_seconds(point.time - passes.back().points.back().time) > gap_s)
            passes.push_back(whole);
        passes.back().points.push_back(point);
    }
    return passes;
}

} // namespace gr::emscan
