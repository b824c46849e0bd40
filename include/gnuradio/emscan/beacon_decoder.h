// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/stream_timing.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Finds and decodes first-generation distress beacons (sarsat/bursts.h). It is no
/// certified alerting system.
///
/// In: IQ, direct or from sarsat_demod. Out: `beacon`, for each burst; `report`.
class beacon_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<beacon_decoder>;
    /// Throws input_error.
    static sptr make(const stream_timing& timing);

    /// As an rx_freq tag would. Thread-safe. Throws input_error.
    virtual void set_center_hz(double center_hz) = 0;
};

} // namespace gr::emscan
