// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <optional>

namespace gr::emscan {

/// What a block is told of its IQ. The tags rx_rate, rx_freq and rx_time override it.
struct stream_timing {
    double rate_hz = 1;
    double center_hz = 0;
    std::optional<utc_ns> start; ///< the present, if not given
    /// Take the time from the computer's clock, at the start and at each tag.
    bool is_live = false;
};

} // namespace gr::emscan
