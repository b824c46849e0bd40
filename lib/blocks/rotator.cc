// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/hardware/rotator_driver.h>
#include <gnuradio/emscan/rotator.h>

namespace gr::emscan {
namespace {

class rotator_impl : public rotator, guarded_block
{
public:
    explicit rotator_impl(const rotator_settings& settings)
        : gr::block("rotator", no_streams(), no_streams()),
          d_driver(make_rotator_driver(settings))
    {
        offer({ "report", "motion" });
        listen("command", [this](const message::view& command) { point(command); });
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
                    message::builder motion;
                    motion("",
                           std::optional(result.motion ? result.motion->to
                                                       : result.pointing));
                    if (result.motion) {
                        d_last_arrival = result.motion->end;
                        motion("from_", std::optional(result.motion->from))("time_ns",
                                                                            now);
                        motion("duration_s",
                               to_seconds(result.motion->end - result.motion->start));
                        report.time = now ? std::optional(d_last_arrival) : std::nullopt;
                    }
                    send("motion", motion.dict());
                });
    }

    std::unique_ptr<rotator_driver> d_driver;
    utc_ns d_last_arrival = 0;
};

} // namespace

rotator::sptr rotator::make(const rotator_settings& settings)
{
    return gnuradio::make_block_sptr<rotator_impl>(settings);
}

} // namespace gr::emscan
