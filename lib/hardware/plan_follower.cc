// SPDX-License-Identifier: GPL-3.0-or-later
#include "plan_follower.h"
#include "rotator_kinds.h"
#include <gnuradio/emscan/hardware/host_clock.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {

plan_follower::plan_follower(rotator_settings settings,
                             std::vector<rotator_command> commands,
                             std::function<void(const std::string&)> warn)
    : d_settings(std::move(settings)),
      d_commands(std::move(commands)),
      d_warn(std::move(warn)),
      d_client(parse_address(d_settings.address)),
      d_resend(resend_interval_s),
      d_stall(d_settings.stall_timeout_s),
      d_thread([this] { run(); })
{
}

plan_follower::~plan_follower()
{
    {
        const std::lock_guard lock(d_mutex);
        d_stopping = true;
    }
    d_thread.join();
}

std::optional<direction> plan_follower::reading()
{
    const std::lock_guard lock(d_mutex);
    return d_reading_expiry.has_passed() ? std::nullopt : std::optional(d_reading);
}

void plan_follower::run()
{
    const patience self{ [this] {
        const std::lock_guard lock(d_mutex);
        return d_stopping;
    } };
    deadline next_warning(0);
    for (double wait_s = 0;; wait_s = 0.1) {
        try {
            self.pause(wait_s);
            const auto next = std::upper_bound(
                d_commands.begin(),
                d_commands.end(),
                host_time(),
                [](utc_ns now, const auto& command) { return now < command.time; });
            // The first only brings it to the rise point, and may go early.
            serve(next == d_commands.begin() ? *next : *(next - 1), self);
        } catch (const interrupted&) {
            return;
        } catch (const std::exception& error) {
            if (next_warning.has_passed()) {
                next_warning = deadline(30);
                d_warn(std::string(error.what()) + "; the pass goes on");
            }
        }
    }
}

void plan_follower::serve(const rotator_command& due, const patience& self)
{
    // A daemon that was restarted has forgotten its target.
    if (!d_client.is_connected())
        d_sent = nullptr;
    std::optional<direction> reading = due.angles;
    std::exception_ptr failed_poll;
    try {
        if (d_settings.feedback)
            reading = d_client.position(self);
    } catch (const rotctld_refusal&) {
        reading.reset(); // the command must go out all the same
        failed_poll = std::current_exception();
    }

    const bool is_stuck =
        reading && axis_error_deg(*reading, due.angles) > d_settings.tolerance_deg &&
        axis_error_deg(*reading, d_last_progress) < d_settings.tolerance_deg / 2;
    if (!is_stuck) {
        d_last_progress = reading.value_or(d_last_progress);
        d_resend = deadline(resend_interval_s);
        d_stall = deadline(d_settings.stall_timeout_s);
    }
    if (reading) {
        const std::lock_guard lock(d_mutex);
        d_reading = *reading;
        d_reading_expiry = deadline(3);
    }
    if (d_sent != &due || d_resend.has_passed()) {
        d_client.set_position(due.angles, self);
        d_sent = &due;
        d_resend = deadline(resend_interval_s);
    }
    if (failed_poll)
        std::rethrow_exception(failed_poll);
    if (d_stall.has_passed())
        throw device_error(fmt::format("stalled at azimuth {:.1f}, elevation {:.1f}",
                                       d_last_progress.azimuth_deg,
                                       d_last_progress.elevation_deg));
}

} // namespace gr::emscan
