// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/doppler/curve_finder.h>
#include <gnuradio/emscan/stream_timing.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Finds and follows Doppler curves (doppler/curve_finder.h).
///
/// In: IQ. Out: `curve`, for each curve of a pass once that is over, with `last` on the
/// final one; `row`, the waterfall; `report`, also with the lines that were set aside.
class curve_extractor : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<curve_extractor>;
    /// Throws input_error.
    static sptr make(const stream_timing& timing, const curve_search& search = {});

    /// As an rx_freq tag would. Thread-safe. Throws input_error.
    virtual void set_center_hz(double center_hz) = 0;
};

} // namespace gr::emscan
