// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/survey/scan_plan.h>
#include <algorithm>

namespace gr::emscan {
namespace {

const std::vector<std::string>& pattern_names()
{
    static const std::vector<std::string> names{ "azimuth", "hemisphere", "combined" };
    return names;
}

int steps_in(double span_deg, double step_deg)
{
    return static_cast<int>(std::ceil(span_deg / step_deg - 1e-9));
}

std::vector<direction>
ring(const scan_geometry& geometry, double elevation_deg, double step_deg)
{
    // A sector has a point at each end; in a full turn the two are the same point.
    const int count =
        steps_in(geometry.span_deg, step_deg) + (geometry.span_deg < 360 ? 1 : 0);
    std::vector<direction> points(static_cast<size_t>(count));
    for (int i = 0; i < count; ++i)
        points[i] = { wrap_360(geometry.start_deg +
                               std::min(i * step_deg, geometry.span_deg)),
                      elevation_deg };
    return points;
}

} // namespace

std::string to_string(scan_pattern pattern)
{
    return pattern_names()[static_cast<size_t>(pattern)];
}

scan_pattern parse_scan_pattern(std::string_view name)
{
    return static_cast<scan_pattern>(choose("scan pattern", name, pattern_names()));
}

std::vector<direction> plan_directions(const scan_geometry& geometry)
{
    const double sky_step_deg =
        geometry.sky_step_deg == 0 ? geometry.step_deg : geometry.sky_step_deg;
    require_range("step_deg", geometry.step_deg, 0.1, 180);
    require_range("sky_step_deg", sky_step_deg, 0.1, 180);
    require_range("elevation_deg", geometry.elevation_deg, -90, 90);
    require_range("start_deg", geometry.start_deg, -360, 360);
    require_range("span_deg", geometry.span_deg, 0.1, 360);

    const bool sky_only = geometry.pattern == scan_pattern::hemisphere;
    auto points = ring(
        geometry, geometry.elevation_deg, sky_only ? sky_step_deg : geometry.step_deg);
    if (geometry.pattern == scan_pattern::azimuth)
        return points;

    const int rings = steps_in(90 - geometry.elevation_deg, sky_step_deg);
    for (int i = 1; i < rings; ++i) {
        const double elevation_deg = geometry.elevation_deg + i * sky_step_deg;
        const int steps =
            steps_in(geometry.span_deg * std::cos(to_rad(elevation_deg)), sky_step_deg);
        auto more = ring(geometry, elevation_deg, geometry.span_deg / std::max(1, steps));
        if (i % 2 == 1)
            std::reverse(more.begin(), more.end());
        points.insert(points.end(), more.begin(), more.end());
        if (points.size() > 20'000)
            throw input_error(
                "the scan has more than 20000 directions; use a larger step");
    }
    if (rings > 0)
        points.push_back({ points.back().azimuth_deg, 90 });
    return points;
}

std::vector<scan_step> plan_steps(const scan_geometry& geometry,
                                  const std::vector<scan_antenna>& antennas)
{
    std::vector<scan_step> steps;
    const auto add = [&](const scan_antenna& antenna, std::optional<direction> target) {
        steps.push_back({ { static_cast<int64_t>(steps.size()),
                            antenna.name,
                            antenna.role,
                            antenna.polarization,
                            std::nullopt,
                            target },
                          antenna.port });
    };
    const scan_antenna* beam = nullptr;
    for (const auto& antenna : antennas) {
        if (antenna.role != antenna_role::directional)
            add(antenna, std::nullopt);
        else if (beam)
            throw input_error("a scan turns one directional antenna, but both " +
                              in_quotes(beam->name) + " and " + in_quotes(antenna.name) +
                              " are directional");
        else
            beam = &antenna;
    }
    if (beam)
        for (const auto& target : plan_directions(geometry))
            add(*beam, target);
    if (steps.empty())
        throw input_error("a scan needs an antenna");
    return steps;
}

} // namespace gr::emscan
