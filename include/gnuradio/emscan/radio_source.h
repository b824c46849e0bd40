// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/radio.h>
#include <gnuradio/hier_block2.h>

namespace gr::emscan {

/// A UHD, SoapySDR or ZeroMQ source that reads its settings back and survives bad
/// commands.
///
/// In: `command`, with freq, gain, antenna, gpio or gpio_dir as the stock sources take
/// them. Out: IQ; `report`, with the frequency read back, or with a fault.
class radio_source : virtual public gr::hier_block2
{
public:
    using sptr = std::shared_ptr<radio_source>;

    /// Opens the device. Throws input_error or device_error.
    static sptr make(const radio_settings& settings);

    /// As it was read back on opening.
    virtual radio_state state() const = 0;
    /// These act as commands do, so a failure comes on `report`. Thread-safe.
    virtual void set_center_hz(double center_hz) = 0;
    virtual void set_gain_db(double gain_db) = 0;
    /// Lets go of the device once the flowgraph has ended, so that it can be opened
    /// again. GNU Radio never frees a hierarchical block with message ports by itself.
    virtual void close() = 0;
};

} // namespace gr::emscan
