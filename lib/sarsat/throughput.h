// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/reception.h>

namespace gr::emscan {

/// Fills in the lost bursts, the pass's throughput and that during each curve. A beacon
/// is expected between its first and last bursts, and a reference beacon whenever the
/// satellite is 5 degrees above it.
void count_bursts(reception& pass, const std::vector<reference_beacon>& references);

} // namespace gr::emscan
