// SPDX-License-Identifier: GPL-3.0-or-later
#include "rotator_kinds.h"
#include <algorithm>
#include <random>

namespace gr::emscan {
namespace {

/// Answers at once with the time in the stream at which it will have arrived.
class sim_rotator : public rotator_driver
{
public:
    explicit sim_rotator(const rotator_settings& settings)
        : d_settings(settings), d_limits(with_settings({ 0, 360, -90, 90 }, settings))
    {
    }

    std::string verify(const std::vector<direction>& targets, const patience&) override
    {
        return "simulated, " + verify_reach(targets, d_limits, d_settings);
    }

    arrival point(const direction& target, utc_ns now, const patience&) override
    {
        const direction from = d_motion.at(now);
        direction to = to_rotator(target,
                                  d_limits,
                                  d_settings.north_offset_deg,
                                  from.azimuth_deg,
                                  d_settings.tolerance_deg);
        if (!d_limits.has_elevation())
            to.elevation_deg = target.elevation_deg;
        // Seeded by the target, so that a resumed scan stops where an unbroken one would.
        std::mt19937 random(static_cast<unsigned>(std::lround(
            wrap_360(target.azimuth_deg) * 1e3 + (target.elevation_deg + 90) * 1e6)));
        to.azimuth_deg +=
            d_settings.stop_error_deg * std::normal_distribution<double>()(random);
        d_moves.clear();
        return { from_rotator(to, d_settings.north_offset_deg), move(from, to, now) };
    }

    rotator_status status(const patience&) override { return { d_limits, d_motion.to }; }

    std::vector<slew> follow(const std::vector<rotator_command>& commands,
                             const std::function<void(const std::string&)>&) override
    {
        d_moves.clear();
        for (const auto& [time, angles] : commands)
            d_moves.push_back(move(d_motion.at(time), angles, time));
        return d_moves;
    }

    std::optional<direction> pointing_at(utc_ns time, const patience&) override
    {
        const auto latest =
            std::find_if(d_moves.rbegin(), d_moves.rend(), [&](const slew& each) {
                return each.start <= time;
            });
        if (d_moves.empty())
            return from_rotator(d_motion.at(time), d_settings.north_offset_deg);
        return from_rotator(
            (latest == d_moves.rend() ? d_moves.front() : *latest).at(time), 0);
    }

private:
    /// Returns the move in true angles.
    slew move(const direction& from, const direction& to, utc_ns start)
    {
        slew motion = d_motion = {
            from, to, start, start + to_ns(travel_s(from, to, d_settings.speed_deg_per_s))
        };
        motion.from.azimuth_deg += d_settings.north_offset_deg;
        motion.to.azimuth_deg += d_settings.north_offset_deg;
        return motion;
    }
    rotator_settings d_settings;
    rotator_limits d_limits;
    slew d_motion;
    std::vector<slew> d_moves; ///< of the plan that it follows
};

} // namespace

std::unique_ptr<rotator_driver> make_sim_rotator(const rotator_settings& settings)
{
    return std::make_unique<sim_rotator>(settings);
}

} // namespace gr::emscan
