// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/bursts.h>

namespace gr::emscan {

/// Demodulates the burst whose carrier is within 30 Hz of zero, and begins within 80 ms
/// of `onset_s`. Gives nothing if there is none.
std::optional<beacon_burst> demodulate_burst(const std::vector<iq_sample>& samples,
                                             const stream_origin& origin,
                                             double onset_s);

} // namespace gr::emscan
