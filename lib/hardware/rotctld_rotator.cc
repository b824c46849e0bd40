// SPDX-License-Identifier: GPL-3.0-or-later
#include "plan_follower.h"
#include "rotator_kinds.h"
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/hardware/host_clock.h>
#include <fmt/format.h>
#include <deque>

namespace gr::emscan {
namespace {

constexpr double poll_interval_s = 0.15;

constexpr double slowest_deg_per_s = 0.5;

/// The last three readings, of which one may be a glitch.
class recent_readings
{
public:
    void add(const direction& reading)
    {
        d_readings.push_back(reading);
        if (d_readings.size() > 3)
            d_readings.pop_front();
    }

    direction typical() const
    {
        const double last_deg = d_readings.back().azimuth_deg;
        std::vector<double> azimuths_deg;
        std::vector<double> elevations_deg;
        for (const auto& each : d_readings) {
            azimuths_deg.push_back(last_deg + wrap_180(each.azimuth_deg - last_deg));
            elevations_deg.push_back(each.elevation_deg);
        }
        return { median(azimuths_deg), median(elevations_deg) };
    }

    /// Near the target and no longer closing in. A sensor's jitter cannot block this.
    bool rests_on(const direction& target, double tolerance_deg) const
    {
        if (d_readings.size() < 3 || axis_error_deg(typical(), target) > tolerance_deg)
            return false;
        const double last_deg = axis_error_deg(d_readings[2], target);
        return last_deg <= tolerance_deg &&
               axis_error_deg(d_readings[0], target) - last_deg < 0.05;
    }

private:
    std::deque<direction> d_readings;
};

class rotctld_rotator : public rotator_driver
{
public:
    explicit rotctld_rotator(const rotator_settings& settings)
        : d_settings(settings), d_client(parse_address(settings.address))
    {
    }

    std::string verify(const std::vector<direction>& targets,
                       const patience& caller) override
    {
        status(caller);
        const std::string place = d_reading ? fmt::format(", now at {:g}, {:g}",
                                                          d_reading->azimuth_deg,
                                                          d_reading->elevation_deg)
                                            : "";
        return fmt::format("rotctld at {}, {}{}",
                           d_settings.address,
                           verify_reach(targets, d_limits, d_settings),
                           place);
    }

    rotator_status status(const patience& caller) override
    {
        try {
            refresh(caller);
        } catch (const rotctld_refusal& refusal) {
            throw device_error(
                std::string(refusal.what()) +
                "; if the rotator cannot report its position, set feedback = false");
        } catch (const device_error& error) {
            throw device_error(std::string(error.what()) + "; is rotctld running there?");
        }
        return { d_limits, d_reading };
    }

    std::vector<slew> follow(const std::vector<rotator_command>& commands,
                             const std::function<void(const std::string&)>& warn) override
    {
        d_follower.reset();
        d_follower = std::make_unique<plan_follower>(d_settings, commands, warn);
        d_has_moved = true;
        return {};
    }

    std::optional<direction> pointing_at(utc_ns time, const patience& caller) override
    {
        caller.pause(to_seconds(time - host_time()));
        // A follower that has only just started needs a moment for its first reading.
        for (const deadline end(0.3);
             d_follower && !d_follower->reading() && !end.has_passed();)
            caller.pause(0.02);
        const auto reading = d_follower ? d_follower->reading() : std::nullopt;
        return reading
                   ? std::optional(from_rotator(*reading, d_settings.north_offset_deg))
                   : std::nullopt;
    }

    arrival point(const direction& target, utc_ns, const patience& caller) override
    {
        d_follower.reset();
        persist(caller, [&] { refresh(caller); });
        const direction goal = to_rotator(target,
                                          d_limits,
                                          d_settings.north_offset_deg,
                                          d_reading.value_or(direction{}).azimuth_deg,
                                          d_settings.tolerance_deg);
        d_has_moved = true;
        direction reading =
            d_settings.feedback ? approach(goal, caller) : wait_out(goal, caller);
        if (!d_limits.has_elevation())
            reading.elevation_deg = target.elevation_deg;
        return { from_rotator(reading, d_settings.north_offset_deg) };
    }

    void halt() override
    {
        d_follower.reset();
        const deadline end(3);
        // Twice, because the first try may only show that the connection is stale.
        for (int attempt = 0; attempt < 2 && d_has_moved; ++attempt) {
            try {
                d_client.stop({ [&] { return end.has_passed(); } });
                d_has_moved = false;
            } catch (const std::exception&) {
                continue;
            }
        }
    }

private:
    void refresh(const patience& caller)
    {
        if (!d_client.is_connected())
            d_limits = with_settings(d_client.limits(caller), d_settings);
        if (d_settings.feedback)
            d_reading = d_client.position(caller);
    }

    /// Repeats `action` through lost connections and controller errors. Returns whether
    /// it had to.
    template <typename Action>
    bool persist(const patience& caller, Action&& action)
    {
        const deadline end(d_settings.reconnect_timeout_s);
        for (bool is_retry = false;; is_retry = true) {
            try {
                action();
                return is_retry;
            } catch (const device_error& error) {
                const auto* refusal = dynamic_cast<const rotctld_refusal*>(&error);
                if (end.has_passed() || (refusal && refusal->is_final()))
                    throw;
                if (!is_retry)
                    caller.warn(fmt::format("{}; trying again for up to {:g} s",
                                            error.what(),
                                            d_settings.reconnect_timeout_s));
            }
            caller.pause(0.5);
        }
    }

    /// Without feedback, the time that the move must take stands in for it.
    direction wait_out(const direction& goal, const patience& caller)
    {
        persist(caller, [&] { d_client.set_position(goal, caller); });
        const auto from = [&](double azimuth_deg, double elevation_deg) {
            return travel_s(d_reading.value_or(direction{ azimuth_deg, elevation_deg }),
                            goal,
                            d_settings.speed_deg_per_s);
        };
        const double longest_s =
            std::max(from(d_limits.min_azimuth_deg, d_limits.min_elevation_deg),
                     from(d_limits.max_azimuth_deg, d_limits.max_elevation_deg));
        d_reading.reset(); // unknown, should the wait be cut short
        caller.pause(1.2 * longest_s);
        d_reading = goal;
        return goal;
    }

    direction approach(const direction& goal, const patience& caller)
    {
        direction last_progress = d_reading.value_or(goal);
        const double allowed_s = 60 + 2 * d_settings.stall_timeout_s +
                                 travel_s(last_progress, goal, slowest_deg_per_s);
        deadline overall(allowed_s + d_settings.reconnect_timeout_s);
        deadline stall(d_settings.stall_timeout_s);
        deadline resend(0);
        for (recent_readings readings;; caller.pause(poll_interval_s)) {
            direction reading;
            const bool was_lost = persist(caller, [&] {
                // A daemon that was restarted has forgotten its target.
                const bool must_send = resend.has_passed() || !d_client.is_connected();
                reading = d_client.position(caller);
                if (must_send) {
                    d_client.set_position(goal, caller);
                    resend = deadline(
                        std::min(resend_interval_s, d_settings.stall_timeout_s / 2));
                }
            });
            readings.add({ reading.azimuth_deg,
                           d_limits.has_elevation() ? reading.elevation_deg
                                                    : goal.elevation_deg });
            const direction typical = readings.typical();
            if (readings.rests_on(goal, d_settings.tolerance_deg))
                return typical;

            if (was_lost ||
                axis_error_deg(typical, last_progress) > d_settings.tolerance_deg / 2) {
                last_progress = typical;
                stall = deadline(d_settings.stall_timeout_s);
                resend =
                    deadline(std::min(resend_interval_s, d_settings.stall_timeout_s / 2));
            }
            if (stall.has_passed() || overall.has_passed()) {
                halt();
                throw device_error(fmt::format(
                    "stalled at azimuth {:.1f}, elevation {:.1f} on its way to {:.1f}, "
                    "{:.1f}; look for a snagged cable, or raise tolerance_deg",
                    typical.azimuth_deg,
                    typical.elevation_deg,
                    goal.azimuth_deg,
                    goal.elevation_deg));
            }
        }
    }

    rotator_settings d_settings;
    rotctld_client d_client;
    rotator_limits d_limits;
    std::optional<direction> d_reading;
    bool d_has_moved = false;
    std::unique_ptr<plan_follower> d_follower;
};

} // namespace

std::unique_ptr<rotator_driver> make_rotctld_rotator(const rotator_settings& settings)
{
    return std::make_unique<rotctld_rotator>(settings);
}

} // namespace gr::emscan
