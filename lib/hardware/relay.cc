// SPDX-License-Identifier: GPL-3.0-or-later
#include "line_link.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/hardware/relay.h>

namespace gr::emscan {

relay::relay(switch_settings settings) : d_settings(std::move(settings))
{
    if (d_settings.driver == "tcp")
        parse_address(d_settings.address);
    else if (d_settings.address.empty())
        throw input_error("a serial relay needs a device, like /dev/ttyUSB0");
}

relay::~relay() = default;

void relay::try_once(const std::string& line, const patience& caller)
{
    constexpr double timeout_s = 3;
    // A write to a stale connection seems to succeed, so TCP starts afresh each time. A
    // serial port stays open, because opening it resets many boards.
    const bool is_tcp = d_settings.driver == "tcp";
    auto link = std::move(d_serial);
    if (!link)
        link =
            is_tcp
                ? line_link::connect(parse_address(d_settings.address), timeout_s, caller)
                : line_link::open_serial(d_settings.address, d_settings.baud);
    link->write(line + d_settings.line_end, timeout_s, caller);

    // An echo or a greeting may come before the reply.
    std::string last;
    const deadline end(timeout_s);
    try {
        while (!d_settings.reply.empty() &&
               last.find(d_settings.reply) == std::string::npos)
            last = link->read_line(end.seconds_left(), caller);
    } catch (const device_error&) {
        if (last.empty())
            throw;
        throw device_error(d_settings.address + " answered " + in_quotes(last) +
                           ", not " + in_quotes(d_settings.reply));
    }
    if (!is_tcp)
        d_serial = std::move(link);
}

void relay::send(const std::string& line, const patience& caller)
{
    for (int attempt = 1;; ++attempt) {
        try {
            try_once(line, caller);
            return;
        } catch (const device_error& error) {
            if (attempt == 3)
                throw;
            caller.warn(std::string(error.what()) + "; trying again");
        }
        caller.pause(0.5);
    }
}

} // namespace gr::emscan
