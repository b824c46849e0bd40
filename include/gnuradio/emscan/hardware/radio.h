// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/patience.h>
#include <gnuradio/emscan/survey/devices.h>
#include <memory>
#include <stdexcept>

namespace gr {
class basic_block;
}

namespace gr::emscan {

/// What a radio is really set to, which need not be what was asked.
struct radio_state {
    std::string name;
    double rate_hz = missing;
    double center_hz = missing;
    double gain_db = missing;
    std::vector<std::string> ports;
    bool can_tune = false;
};

/// One of GNU Radio's source blocks, and direct control of its device. Calls throw
/// std::exception in the caller's thread; as messages, the same faults would end the
/// source's thread without a word.
class radio
{
public:
    virtual ~radio() = default;

    virtual std::shared_ptr<gr::basic_block> source() const = 0;
    virtual radio_state state() const = 0;
    /// Returns the frequency read back.
    virtual double tune(double center_hz) = 0;
    virtual void select_port(const std::string& port) = 0;
    virtual void set_gain(double /*gain_db*/)
    {
        throw std::runtime_error("its gain cannot be set");
    }
    /// `attribute` is UHD's: CTRL, DDR or OUT.
    virtual void write_gpio(const std::string& bank,
                            const std::string& attribute,
                            uint32_t value,
                            uint32_t mask) = 0;
};

/// Opens a uhd, soapy or zmq radio. Throws input_error or device_error.
std::unique_ptr<radio> open_radio(const radio_settings& settings);

} // namespace gr::emscan
