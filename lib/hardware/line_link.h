// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/address.h>
#include <gnuradio/emscan/hardware/patience.h>
#include <memory>

namespace gr::emscan {

/// Lines of text over TCP or a serial port. Every call has a time limit, and throws
/// device_error or interrupted. After either the link must be thrown away, so that a late
/// reply is never taken for the answer to the next command.
class line_link
{
public:
    static std::unique_ptr<line_link>
    connect(const network_address& address, double timeout_s, const patience& caller);
    /// Eight bits, no parity, one stop bit.
    static std::unique_ptr<line_link> open_serial(const std::string& device, int baud);
    virtual ~line_link() = default;

    virtual void
    write(const std::string& text, double timeout_s, const patience& caller) = 0;
    /// The next line that is not empty, without its end. It may be 4 kB long.
    virtual std::string read_line(double timeout_s, const patience& caller) = 0;
};

} // namespace gr::emscan
