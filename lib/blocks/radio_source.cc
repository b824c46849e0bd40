// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/radio_source.h>
#include <fmt/format.h>

namespace gr::emscan {
namespace {

/// Carries commands out, and keeps the device's exceptions from the source's thread.
class radio_control : public guarded_block
{
public:
    explicit radio_control(std::unique_ptr<radio> device)
        : gr::block("radio_control", no_streams(), no_streams()),
          d_radio(std::move(device)),
          d_state(d_radio->state())
    {
        offer({ "report" });
        listen("command", [this](const message::view& command) { obey(command); });
    }

    const radio_state& state() const { return d_state; }
    gr::basic_block_sptr source() const { return d_radio->source(); }

    void release() { d_radio.reset(); }

    void set(const char* key, double value)
    {
        require_range(key, value, -1e3, 1e12);
        defer(key, [=] { obey(message::view(message::builder()(key, value).dict())); });
    }

    void select_port(const std::string& port)
    {
        d_radio->select_port(d_state.ports[choose("antenna port", port, d_state.ports)]);
    }

private:
    void obey(const message::view& command)
    {
        if (!d_radio)
            throw input_error("the radio has been closed");
        const double center_hz = command.value_or("freq", missing);
        const std::string port = command.text("antenna");
        const auto pins = command.find("gpio");
        const auto directions = command.find("gpio_dir");
        const double gain_db = command.value_or("gain", missing);
        if (std::isnan(center_hz) && std::isnan(gain_db) && port.empty() && !pins &&
            !directions)
            throw input_error("a command needs freq, gain, antenna, gpio or gpio_dir");
        try {
            if (!port.empty())
                select_port(port);
            if (!std::isnan(gain_db))
                d_radio->set_gain(gain_db);
            if (directions)
                write_gpio(message::view(directions), "DDR");
            if (pins)
                write_gpio(message::view(pins), "OUT");
        } catch (const std::exception& error) {
            report_trouble("fault", std::string("radio: ") + error.what());
        }
        if (!std::isnan(center_hz))
            perform(
                device_kind::radio, command, [&](device_report& report, const patience&) {
                    report.center_hz = tune(center_hz);
                });
    }

    double tune(double center_hz)
    {
        const double actual_hz = d_radio->tune(center_hz);
        // Drivers clip a frequency to their range, and say nothing.
        if (!(std::abs(actual_hz - center_hz) <= 0.01 * d_state.rate_hz))
            throw device_error(
                fmt::format("asked for {}, it tuned to {}; is the band within its range?",
                            format_frequency(center_hz),
                            format_frequency(actual_hz)));
        return actual_hz;
    }

    void write_gpio(const message::view& write, const std::string& attribute)
    {
        d_radio->write_gpio(write.text("bank"),
                            write.value_or("attr", attribute),
                            write.value_or("value", write.value_or<uint32_t>("dir", 0)),
                            write.value_or<uint32_t>("mask", 0));
    }

    std::unique_ptr<radio> d_radio;
    radio_state d_state;
};

class radio_source_impl : public radio_source
{
public:
    explicit radio_source_impl(const std::shared_ptr<radio_control>& control)
        : gr::hier_block2("radio_source", no_streams(), one_iq_stream()),
          d_control(control),
          d_state(control->state())
    {
        // About 50 ms of room, so that a busy moment does not become an overflow.
        if (const auto source = std::dynamic_pointer_cast<gr::block>(control->source()))
            source->set_min_output_buffer(
                std::clamp(std::lround(0.05 * d_state.rate_hz), 1L << 14, 1L << 21));
        connect(control->source(), 0, self(), 0);
        message_port_register_hier_in(pmt::intern("command"));
        message_port_register_hier_out(pmt::intern("report"));
        msg_connect(self(), "command", control, "command");
        msg_connect(control, "report", self(), "report");
    }

    radio_state state() const override { return d_state; }
    void set_center_hz(double center_hz) override { d_control->set("freq", center_hz); }
    void set_gain_db(double gain_db) override { d_control->set("gain", gain_db); }

    void close() override
    {
        disconnect_all();
        d_control->release();
    }

private:
    std::shared_ptr<radio_control> d_control;
    radio_state d_state;
};

} // namespace

radio_source::sptr radio_source::make(const radio_settings& settings)
{
    const auto control = gnuradio::make_block_sptr<radio_control>(open_radio(settings));
    if (!settings.port.empty())
        control->select_port(settings.port);
    return gnuradio::make_block_sptr<radio_source_impl>(control);
}

} // namespace gr::emscan
