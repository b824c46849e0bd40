// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/hardware/rotator_driver.h>
#include <gnuradio/emscan/rotator.h>

namespace gr::emscan {
namespace {

class rotator_impl : public rotator, guarded_block
{
public:
    explicit rotator_impl(const rotator_settings& settings)
        : gr::block("rotator", no_streams(), no_streams()),
          d_settings(settings),
          d_driver(make_rotator_driver(settings))
    {
        offer({ "report", "motion" });
        listen("command", [this](const message::view& command) {
            const size_t action = choose("action",
                                         command.value_or<std::string>("action", "point"),
                                         { "point", "follow", "read" });
            if (action == 0)
                point(command);
            else if (action == 1)
                follow(message::to_commands(command));
            else
                read(command);
        });
    }

    void set_north_offset_deg(double offset_deg) override
    {
        require_range("north_offset_deg", offset_deg, -360, 360);
        rotator_settings changed = d_settings;
        changed.north_offset_deg = offset_deg;
        defer("north offset", [=] {
            d_driver->halt();
            d_driver = make_rotator_driver(changed);
        });
    }

    bool stop() override
    {
        d_driver->halt();
        return true;
    }

private:
    void point(const message::view& command)
    {
        const auto target = command.value_or("", std::optional<direction>());
        if (!target)
            throw input_error("a command needs azimuth_deg");
        const auto now = command.value_or("time_ns", std::optional<utc_ns>());
        perform(device_kind::rotator,
                command,
                [&](device_report& report, const patience& caller) {
                    const arrival result =
                        d_driver->point(*target, now.value_or(d_last_arrival), caller);
                    report.pointing = result.pointing;
                    if (result.motion) {
                        d_last_arrival = result.motion->end;
                        report.time = now ? std::optional(d_last_arrival) : std::nullopt;
                        announce(*result.motion, now.has_value());
                    } else {
                        announce({ result.pointing, result.pointing }, false);
                    }
                });
    }

    void follow(const std::vector<rotator_command>& commands)
    {
        const auto moves = d_driver->follow(commands, [this](const std::string& text) {
            report_trouble("warning", "rotator: " + text);
        });
        d_has_announced_plan = !moves.empty();
        for (const slew& move : moves)
            announce(move, true);
    }

    void read(const message::view& command)
    {
        const auto time = command.value_or<utc_ns>("time_ns", 0);
        perform(device_kind::rotator,
                command,
                [&](device_report& report, const patience& caller) {
                    report.pointing = d_driver->pointing_at(time, caller);
                    if (report.pointing && !d_has_announced_plan)
                        announce({ *report.pointing, *report.pointing }, false);
                });
    }

    void announce(const slew& move, bool is_timed)
    {
        message::builder motion;
        motion("", std::optional(move.to))("from_", std::optional(move.from))(
            "duration_s", to_seconds(move.end - move.start));
        send("motion",
             motion("time_ns", is_timed ? std::optional(move.start) : std::nullopt)
                 .dict());
    }

    const rotator_settings d_settings;
    std::unique_ptr<rotator_driver> d_driver;
    utc_ns d_last_arrival = 0;
    bool d_has_announced_plan = false;
};

} // namespace

rotator::sptr rotator::make(const rotator_settings& settings)
{
    return gnuradio::make_block_sptr<rotator_impl>(settings);
}

} // namespace gr::emscan
