// SPDX-License-Identifier: GPL-3.0-or-later
#include "azimuth_search.h"
#include <gnuradio/emscan/base/error.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

double travel_deg(const direction& a, const direction& b)
{
    return std::max(std::abs(a.azimuth_deg - b.azimuth_deg),
                    std::abs(a.elevation_deg - b.elevation_deg));
}

/// A pass in equal steps, with the targets in the rotator's frame.
struct stepped_pass {
    utc_ns start = 0;
    double step_s = 1;
    std::vector<direction> targets;
    std::vector<direction> path;

    utc_ns time_of(size_t step) const
    {
        return start + to_ns(step_s * static_cast<double>(step));
    }
};

/// A command goes out when the path is about to leave the dead band round the last one,
/// and aims as far ahead as the dead band allows. So the error swings about zero.
std::vector<rotator_command> commands_for(const stepped_pass& pass,
                                          const rotator_mechanics& mechanics,
                                          double dead_band_deg,
                                          utc_ns first_time)
{
    const auto& path = pass.path;
    const auto interval = static_cast<size_t>(
        std::max(1.0, std::ceil(mechanics.min_interval_s / pass.step_s - 1e-9)));
    const auto ahead_of = [&](size_t step, size_t at_least) {
        size_t aim = std::min(step + at_least, path.size() - 1);
        while (aim + 1 < path.size() &&
               travel_deg(path[aim + 1], path[step]) <= dead_band_deg)
            ++aim;
        return path[aim];
    };
    std::vector<rotator_command> commands{ { first_time, ahead_of(0, 0) } };
    for (size_t step = 0; step + 1 < path.size(); ++step) {
        const utc_ns time = pass.time_of(step) - to_ns(mechanics.latency_s);
        const direction aim = ahead_of(step, interval);
        const rotator_command& last = commands.back();
        if (to_seconds(time - last.time) >= mechanics.min_interval_s - 1e-6 &&
            travel_deg(path[step + 1], last.angles) > dead_band_deg &&
            travel_deg(aim, last.angles) > dead_band_deg)
            commands.push_back({ time, aim });
    }
    return commands;
}

/// Plays the commands on a rotator whose axes each run at full speed or stand still.
class rehearsal
{
public:
    rehearsal(const std::vector<rotator_command>& commands,
              const rotator_mechanics& mechanics,
              const direction& from)
        : d_commands(commands),
          d_mechanics(mechanics),
          d_at(from),
          d_goal(from),
          d_now(commands.front().time)
    {
    }

    direction at(utc_ns time)
    {
        const int64_t latency_ns = to_ns(d_mechanics.latency_s);
        for (; d_next < d_commands.size() && d_commands[d_next].time + latency_ns <= time;
             ++d_next) {
            run_until(d_commands[d_next].time + latency_ns);
            d_goal = d_commands[d_next].angles;
        }
        run_until(time);
        return d_at;
    }

private:
    void run_until(utc_ns time)
    {
        const double most_deg =
            d_mechanics.speed_deg_per_s * std::max(0.0, to_seconds(time - d_now));
        d_at.azimuth_deg +=
            std::clamp(d_goal.azimuth_deg - d_at.azimuth_deg, -most_deg, most_deg);
        d_at.elevation_deg +=
            std::clamp(d_goal.elevation_deg - d_at.elevation_deg, -most_deg, most_deg);
        d_now = std::max(d_now, time);
    }

    const std::vector<rotator_command>& d_commands;
    const rotator_mechanics& d_mechanics;
    direction d_at;
    direction d_goal;
    utc_ns d_now;
    size_t d_next = 0;
};

const char* cause_of_loss(const stepped_pass& pass,
                          size_t first,
                          size_t last,
                          const rotator_mechanics& mechanics)
{
    const double half_beam_deg = mechanics.beamwidth_deg / 2;
    if (first == 0 && separation_deg(pass.path[0], pass.targets[0]) <= half_beam_deg)
        return "still on its way";
    const rotator_limits& limits = mechanics.limits;
    const size_t middle = (first + last) / 2;
    const double azimuth_deg = pass.path[middle].azimuth_deg;
    const double elevation_deg = pass.targets[middle].elevation_deg;
    if (elevation_deg > limits.max_elevation_deg ||
        elevation_deg < limits.min_elevation_deg - half_beam_deg ||
        std::min(azimuth_deg - limits.min_azimuth_deg,
                 limits.max_azimuth_deg - azimuth_deg) < 0.01)
        return "out of reach";
    // The zenith takes half a turn at most, and only a high pass comes near it.
    const double turn_deg =
        std::abs(pass.path[last].azimuth_deg - pass.path[first].azimuth_deg);
    const bool is_high =
        std::any_of(pass.targets.begin(), pass.targets.end(), [](const direction& way) {
            return way.elevation_deg > 60;
        });
    return turn_deg > (is_high ? 190 : 120) ? "unwinding" : "too slow";
}

void predict(rotator_plan& plan,
             const stepped_pass& pass,
             const rotator_mechanics& mechanics,
             const direction& from)
{
    rehearsal rotator(plan.commands, mechanics, from);
    const size_t steps = pass.targets.size();
    std::vector<double> errors_deg(steps);
    for (size_t step = 0; step < steps; ++step)
        errors_deg[step] =
            separation_deg(rotator.at(pass.time_of(step)), pass.targets[step]);
    plan.worst_error_deg = *std::max_element(errors_deg.begin(), errors_deg.end());

    const double half_beam_deg = mechanics.beamwidth_deg / 2;
    for (size_t first = 0; first < steps; ++first) {
        if (errors_deg[first] <= half_beam_deg)
            continue;
        size_t last = first;
        while (last + 1 < steps && errors_deg[last + 1] > half_beam_deg)
            ++last;
        // It begins and ends somewhere in the steps to either side.
        plan.losses.push_back(
            { { pass.time_of(first == 0 ? 0 : first - 1),
                pass.time_of(std::min(last + 1, steps - 1)) },
              { wrap_360(pass.targets[first].azimuth_deg + mechanics.north_offset_deg),
                pass.targets[first].elevation_deg },
              *std::max_element(&errors_deg[first], &errors_deg[last] + 1),
              cause_of_loss(pass, first, last, mechanics) });
        first = last;
    }
}

std::string mode_of(const std::vector<direction>& path, const rotator_limits& limits)
{
    const auto is_flipped = [](const direction& angles) {
        return angles.elevation_deg > 90;
    };
    if (is_flipped(path.front()) != is_flipped(path.back()))
        return "over the top";
    if (is_flipped(path.front()))
        return "flip";
    const auto is_beyond = [&](const direction& angles) {
        return angles.azimuth_deg > limits.min_azimuth_deg + 360;
    };
    return std::any_of(path.begin(), path.end(), is_beyond) ? "overlap" : "direct";
}

} // namespace

double rotator_mechanics::preparation_s() const
{
    return 5 + latency_s +
           1.1 *
               std::max(limits.max_azimuth_deg - limits.min_azimuth_deg,
                        limits.max_elevation_deg - limits.min_elevation_deg) /
               speed_deg_per_s;
}

std::string rotator_plan::describe() const
{
    std::string text = fmt::format("{}, {} commands", mode, commands.size());
    if (losses.empty())
        return text + fmt::format(", within {:.1f} degrees throughout", worst_error_deg);
    for (size_t i = 0; i < std::min<size_t>(losses.size(), 5); ++i)
        text += fmt::format("; the beam loses it at {} for {:.0f} s, at azimuth {:.0f} "
                            "and elevation {:.0f} ({})",
                            format_time(losses[i].when.start).substr(11, 8),
                            losses[i].when.length_s(),
                            losses[i].where.azimuth_deg,
                            losses[i].where.elevation_deg,
                            losses[i].cause);
    return text + (losses.size() > 5
                       ? fmt::format("; and {} more times", losses.size() - 5)
                       : "");
}

rotator_plan plan_pass(const std::function<direction(utc_ns)>& target,
                       const time_span& pass,
                       const rotator_mechanics& mechanics,
                       const direction& from,
                       utc_ns ready)
{
    require_range("the pass's length in s", pass.length_s(), 1e-3, 86400);
    require_range("the range of azimuth",
                  mechanics.limits.max_azimuth_deg - mechanics.limits.min_azimuth_deg,
                  0,
                  1440);
    require_range("speed_deg_per_s", mechanics.speed_deg_per_s, 0.01, 1000);
    require_range("beamwidth_deg", mechanics.beamwidth_deg, 0.01, 360);
    require_range("dead_band_deg", mechanics.dead_band_deg, 0, 45);
    require_range("min_interval_s", mechanics.min_interval_s, 0, 600);

    // About a second, and longer in the hours that a high orbit takes.
    const double steps = std::max(
        1.0, std::floor(pass.length_s() / std::clamp(pass.length_s() / 2000, 1.0, 10.0)));
    stepped_pass stepped{ pass.start, pass.length_s() / steps };
    for (size_t step = 0; step <= static_cast<size_t>(steps); ++step) {
        const direction way = target(stepped.time_of(step));
        stepped.targets.push_back(
            { way.azimuth_deg - mechanics.north_offset_deg, way.elevation_deg });
    }
    const double dead_band_deg =
        std::min(mechanics.dead_band_deg, mechanics.beamwidth_deg / 8);
    stepped.path = best_path(stepped.targets,
                             stepped.step_s,
                             mechanics,
                             mechanics.beamwidth_deg / 2 - 1.5 * dead_band_deg,
                             from.azimuth_deg);

    rotator_plan plan{
        mode_of(stepped.path, mechanics.limits),
        commands_for(stepped,
                     mechanics,
                     dead_band_deg,
                     std::max(ready, pass.start - to_ns(mechanics.preparation_s())))
    };
    predict(plan, stepped, mechanics, from);
    return plan;
}

} // namespace gr::emscan
