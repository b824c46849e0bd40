// SPDX-License-Identifier: GPL-3.0-or-later
#include "rotator_kinds.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <algorithm>
#include <array>

namespace gr::emscan {

direction to_rotator(const direction& target,
                     const rotator_limits& limits,
                     double north_offset_deg,
                     double near_deg,
                     double slack_deg)
{
    // Some controllers take "nan" for an angle and drive off.
    if (!std::isfinite(target.azimuth_deg + target.elevation_deg))
        throw device_error("the target is not a number");
    double best_deg = missing;
    double best_cost = HUGE_VAL;
    for (int turns = -2; turns <= 2; ++turns) {
        const double wanted_deg =
            wrap_360(target.azimuth_deg - north_offset_deg) + 360 * turns;
        const double reached_deg = std::min(std::max(wanted_deg, limits.min_azimuth_deg),
                                            limits.max_azimuth_deg);
        const double miss_deg = std::abs(wanted_deg - reached_deg);
        // Any exact branch beats one that stops short.
        const double cost =
            std::abs(reached_deg - near_deg) + (miss_deg > 1e-6 ? 1e4 : 0);
        if (miss_deg <= slack_deg && cost < best_cost) {
            best_cost = cost;
            best_deg = reached_deg;
        }
    }
    if (std::isnan(best_deg))
        throw device_error(fmt::format(
            "azimuth {:g} is out of reach: the limits are {:g} to {:g}, with a north "
            "offset of {:g}; narrow the scan with start_deg and span_deg",
            target.azimuth_deg,
            limits.min_azimuth_deg,
            limits.max_azimuth_deg,
            north_offset_deg));
    if (!limits.has_elevation())
        return { best_deg, limits.min_elevation_deg };
    const double elevation_deg = std::clamp(
        target.elevation_deg, limits.min_elevation_deg, limits.max_elevation_deg);
    if (std::abs(elevation_deg - target.elevation_deg) > slack_deg)
        throw device_error(
            fmt::format("elevation {:g} is out of reach: the limits are {:g} to {:g}",
                        target.elevation_deg,
                        limits.min_elevation_deg,
                        limits.max_elevation_deg));
    return { best_deg, elevation_deg };
}

direction from_rotator(const direction& reading, double north_offset_deg)
{
    const double azimuth_deg = reading.azimuth_deg + north_offset_deg;
    if (reading.elevation_deg > 90)
        return { wrap_360(azimuth_deg + 180), 180 - reading.elevation_deg };
    return { wrap_360(azimuth_deg), reading.elevation_deg };
}

rotator_limits with_settings(rotator_limits own, const rotator_settings& settings)
{
    const auto take = [](double& limit_deg, double given_deg) {
        limit_deg = std::isnan(given_deg) ? limit_deg : given_deg;
    };
    take(own.min_azimuth_deg, settings.min_azimuth_deg);
    take(own.max_azimuth_deg, settings.max_azimuth_deg);
    take(own.min_elevation_deg, settings.min_elevation_deg);
    take(own.max_elevation_deg, settings.max_elevation_deg);
    return own;
}

std::string verify_reach(const std::vector<direction>& targets,
                         const rotator_limits& limits,
                         const rotator_settings& settings)
{
    for (const auto& target : targets) {
        to_rotator(target, limits, settings.north_offset_deg, 0, settings.tolerance_deg);
        if (!limits.has_elevation() &&
            target.elevation_deg != targets.front().elevation_deg)
            throw device_error(
                "the scan changes elevation, but the rotator turns in azimuth only");
    }
    return fmt::format("azimuth {:g} to {:g}, elevation {:g} to {:g}",
                       limits.min_azimuth_deg,
                       limits.max_azimuth_deg,
                       limits.min_elevation_deg,
                       limits.max_elevation_deg);
}

double axis_error_deg(const direction& a, const direction& b)
{
    return std::max(std::abs(wrap_180(a.azimuth_deg - b.azimuth_deg)),
                    std::abs(a.elevation_deg - b.elevation_deg));
}

rotator_status rotator_driver::status(const patience&)
{
    throw device_error("this rotator cannot follow a pass");
}

std::vector<slew> rotator_driver::follow(const std::vector<rotator_command>&,
                                         const std::function<void(const std::string&)>&)
{
    throw device_error("this rotator cannot follow a pass");
}

std::optional<direction> rotator_driver::pointing_at(utc_ns, const patience&)
{
    return std::nullopt;
}

double travel_s(const direction& from, const direction& to, double speed_deg_per_s)
{
    return std::max(std::abs(to.azimuth_deg - from.azimuth_deg),
                    std::abs(to.elevation_deg - from.elevation_deg)) /
           speed_deg_per_s;
}

std::unique_ptr<rotator_driver> make_rotator_driver(const rotator_settings& settings)
{
    require_range("north_offset_deg", settings.north_offset_deg, -360, 360);
    require_range("tolerance_deg", settings.tolerance_deg, 0.01, 45);
    require_range("speed_deg_per_s", settings.speed_deg_per_s, 0.01, 1000);
    require_range("stop_error_deg", settings.stop_error_deg, 0, 20);
    require_range("stall_timeout_s", settings.stall_timeout_s, 0.1, 3600);
    require_range("reconnect_timeout_s", settings.reconnect_timeout_s, 0, 86400);
    if (settings.min_azimuth_deg >= settings.max_azimuth_deg)
        throw input_error("min_azimuth_deg must be below max_azimuth_deg");
    constexpr std::array makers{ make_sim_rotator,
                                 make_manual_rotator,
                                 make_rotctld_rotator };
    return makers[choose(
        "rotator driver", settings.driver, { "sim", "manual", "rotctld" })](settings);
}

} // namespace gr::emscan
