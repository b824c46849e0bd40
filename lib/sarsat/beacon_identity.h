// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/beacon_message.h>

namespace gr::emscan {

/// Fills in the protocol's name and the details, from as much of the message as is sound:
/// bits up to 85, 112 or 132.
void read_identity(const beacon_bits& bits, int sound_until, beacon_message& message);

} // namespace gr::emscan
