// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/patience.h>
#include <gnuradio/emscan/survey/devices.h>
#include <memory>

namespace gr::emscan {

class line_link;

/// An antenna switch that takes a line of text over TCP or a serial port.
class relay
{
public:
    /// Does not connect yet. Throws input_error.
    explicit relay(switch_settings settings);
    ~relay();

    /// Sends the line, and waits for the reply if the settings name one. Tries three
    /// times, then throws device_error.
    void send(const std::string& line, const patience& caller);

private:
    void try_once(const std::string& line, const patience& caller);

    switch_settings d_settings;
    std::unique_ptr<line_link> d_serial;
};

} // namespace gr::emscan
