// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/scan_controller.h>
#include <fmt/format.h>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace gr::emscan {
namespace {

class scan_controller_impl : public scan_controller, guarded_block, scan_outputs
{
public:
    scan_controller_impl(const scan_job& job, const controller_settings& settings)
        : gr::block("scan_controller", no_streams(), no_streams()),
          d_settings(settings),
          d_sequencer(job, *this)
    {
        require_range("silence_timeout_s", settings.silence_timeout_s, 0.1, 86400);
        require_range("device_timeout_s", settings.device_timeout_s, 0.1, 1e6);
        offer({ "rotator", "switch", "radio", "position", "dwell", "status" });
        listen("report", [this](const message::view& report) { receive(report); });
    }
    ~scan_controller_impl() override { stop_watchdog(); }

    bool start() override
    {
        try {
            stop_watchdog();
            d_watching = true;
            // A radio takes longer to deliver its first sample than any later one.
            d_deadline = deadline(2 * d_settings.silence_timeout_s);
            d_watchdog = std::thread([this] { watch(); });
        } catch (const std::exception& error) {
            d_logger->error("there will be no watchdog: {}", error.what());
        }
        return true;
    }

    bool stop() override
    {
        stop_watchdog();
        return true;
    }

    void abort(const std::string& reason) override
    {
        const std::lock_guard lock(d_mutex);
        d_sequencer.abort(reason.empty() ? "stopped" : reason);
    }

private:
    void receive(const message::view& report)
    {
        const std::lock_guard lock(d_mutex);
        const std::string event = report.text("event");
        const bool was_waiting_for_devices = !d_sequencer.awaited().empty();
        if (event == "clock")
            d_sequencer.begin(report.value_or<utc_ns>("time_ns", 0));
        else if (event == "dwell")
            d_sequencer.on_report(message::to_dwell_report(report));
        else if (event == "done")
            d_sequencer.on_report(message::to_device_report(report));
        else if (event == "warning")
            send("status", report.dict());
        else if (event == "fault")
            d_sequencer.abort(
                report.value_or<std::string>("text", "a block reported a fault"));
        else if (event == "end")
            d_sequencer.abort("the samples ended before the scan did");
        else
            throw input_error("a report needs a known event");

        if (d_sequencer.awaited().empty())
            d_deadline = deadline(d_settings.silence_timeout_s);
        else if (!was_waiting_for_devices)
            d_deadline = deadline(d_settings.device_timeout_s);
    }

    void watch()
    {
        std::unique_lock lock(d_mutex);
        // Two looks, so that waking from a suspended process is not taken for silence.
        int looks_overdue = 0;
        while (!d_wake.wait_for(
            lock, std::chrono::milliseconds(200), [this] { return !d_watching; })) {
            looks_overdue = d_deadline.has_passed() ? looks_overdue + 1 : 0;
            if (looks_overdue < 2 || d_sequencer.is_finished())
                continue;
            d_is_silent = d_sequencer.awaited().empty();
            d_sequencer.abort(
                d_is_silent ? fmt::format("radio: it sent no samples for {:g} s",
                                          d_settings.silence_timeout_s)
                            : to_string(*d_sequencer.awaited().begin()) +
                                  ": it never reported; is its report port connected?");
        }
    }

    void stop_watchdog()
    {
        {
            const std::lock_guard lock(d_mutex);
            d_watching = false;
        }
        d_wake.notify_all();
        if (d_watchdog.joinable())
            d_watchdog.join();
    }

    bool request(device_kind device, const device_request& request) override
    {
        const std::string port = to_string(device);
        // Stock sources log an error for any key that they do not know.
        const bool reports = device != device_kind::radio || d_settings.radio_reports;
        message::builder command;
        if (reports)
            command("id", request.id)("time_ns", request.time);
        if (device == device_kind::rotator)
            command("", request.target)("action", request.target ? "point" : "read");
        else if (device == device_kind::antenna_switch)
            command("port", request.port);
        else if (device == device_kind::radio)
            command("freq", request.center_hz);
        send(port, command.dict());
        return reports && has_listeners(port);
    }

    void dwell(const dwell_request& request) override
    {
        send("dwell", message::from(request));
    }

    void step_done(size_t steps_done) override
    {
        send("status",
             message::builder()("event", "step")("done", steps_done)("steps",
                                                                     d_sequencer.steps())
                 .dict());
    }

    void finish(const std::string& error) override
    {
        if (!error.empty() && !has_listeners("status"))
            d_logger->error("the scan failed: {}", error);
        send("status",
             message::builder()("event", error.empty() ? "finished" : "failed")(
                 "text", error)("radio_silent", d_is_silent)
                 .dict());
        send("dwell", message::builder()("action", "stop").dict());
    }

    controller_settings d_settings;
    std::mutex d_mutex;
    scan_sequencer d_sequencer;
    deadline d_deadline{ 0 };
    bool d_is_silent = false;
    bool d_watching = false;
    std::condition_variable d_wake;
    std::thread d_watchdog;
};

} // namespace

scan_controller::sptr scan_controller::make(const scan_job& job,
                                            const controller_settings& settings)
{
    return gnuradio::make_block_sptr<scan_controller_impl>(job, settings);
}

} // namespace gr::emscan
