// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/downlink.h>
#include <gnuradio/emscan/stream_timing.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Demodulates a search-and-rescue satellite's 1544.5 MHz downlink (sarsat/downlink.h).
///
/// In: IQ. Out: the distress band as IQ, at 125 kS/s round 406.05 MHz, with rx_rate,
/// rx_freq and rx_time tags; optionally the processed data as soft bits, with rx_time
/// tags; `carrier`, once a second; `report`.
class sarsat_demod : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<sarsat_demod>;
    /// Throws input_error.
    static sptr make(const stream_timing& timing, const downlink_settings& settings);

    /// As an rx_freq tag would. Thread-safe. Throws input_error.
    virtual void set_center_hz(double center_hz) = 0;
};

} // namespace gr::emscan
