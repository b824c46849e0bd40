// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/antenna_switch.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/hardware/relay.h>
#include <fmt/format.h>
#include <charconv>

namespace gr::emscan {
namespace {

enum class switch_kind { sim, radio, uhd_gpio, soapy_gpio, serial, tcp };

class antenna_switch_impl : public antenna_switch, guarded_block
{
public:
    explicit antenna_switch_impl(const switch_settings& settings)
        : gr::block("antenna_switch", no_streams(), no_streams()),
          d_settings(settings),
          d_kind(static_cast<switch_kind>(
              choose("switch driver",
                     settings.driver,
                     { "sim", "radio", "uhd-gpio", "soapy-gpio", "serial", "tcp" })))
    {
        d_settings.driver = to_lower(settings.driver);
        if (d_kind == switch_kind::serial || d_kind == switch_kind::tcp)
            d_relay = std::make_unique<relay>(d_settings);
        if (is_gpio() && settings.mask == 0)
            throw input_error("a GPIO switch needs a mask of the pins that it may drive");
        offer({ "report", "radio", "selected" });
        listen("command", [this](const message::view& command) {
            const std::string port = command.text("port");
            if (port.empty() && !command.find("id"))
                throw input_error("a command needs a port");
            perform(
                device_kind::antenna_switch,
                command,
                [&](device_report&, const patience& caller) { select(port, caller); });
        });
    }

private:
    bool is_gpio() const
    {
        return d_kind == switch_kind::uhd_gpio || d_kind == switch_kind::soapy_gpio;
    }

    void select(const std::string& port, const patience& caller)
    {
        if (port.empty())
            return; // a lone antenna, which is always connected
        const pmt::pmt_t choice = message::builder()("antenna", port).dict();
        if (d_relay)
            d_relay->send(port, caller);
        else if (is_gpio())
            drive_pins(parse_gpio_pins(port, d_settings.mask));
        else if (d_kind == switch_kind::radio)
            send("radio", choice);
        send("selected", choice);
    }

    /// One write to a message, which is all that the stock sources take.
    void write(const char* command,
               const std::string& attribute,
               const char* key,
               uint32_t bits)
    {
        const auto details = message::builder()("bank", d_settings.bank)(
                                 "attr", attribute)(key, bits)("mask", d_settings.mask)
                                 .dict();
        send("radio", message::builder()(command, details).dict());
    }

    void drive_pins(uint32_t pins)
    {
        const bool is_uhd = d_kind == switch_kind::uhd_gpio;
        if (!d_pins_are_outputs && is_uhd) {
            write("gpio", "CTRL", "value", 0); // by hand, not by the transmit state
            write("gpio", "DDR", "value", d_settings.mask);
        } else if (!d_pins_are_outputs) {
            write("gpio_dir", "", "dir", d_settings.mask);
        }
        d_pins_are_outputs = true;
        write("gpio", is_uhd ? "OUT" : "", "value", pins);
    }

    switch_settings d_settings;
    switch_kind d_kind;
    std::unique_ptr<relay> d_relay;
    bool d_pins_are_outputs = false;
};

} // namespace

uint32_t parse_gpio_pins(const std::string& port, uint32_t mask)
{
    const std::string text = to_lower(trim(port));
    const int base = starts_with(text, "0x") ? 16 : starts_with(text, "0b") ? 2 : 10;
    const char* end = text.data() + text.size();
    uint32_t pins = 0;
    const auto result =
        std::from_chars(text.data() + (base == 10 ? 0 : 2), end, pins, base);
    if (result.ec != std::errc() || result.ptr != end || (pins & ~mask) != 0)
        throw input_error(fmt::format(
            "the port {} must be a number whose bits lie in the GPIO mask {:#x}",
            in_quotes(port),
            mask));
    return pins;
}

antenna_switch::sptr antenna_switch::make(const switch_settings& settings)
{
    return gnuradio::make_block_sptr<antenna_switch_impl>(settings);
}

} // namespace gr::emscan
