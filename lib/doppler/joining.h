// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "line_tracker.h"

namespace gr::emscan {

/// The longest fade that is bridged.
inline constexpr double longest_gap_s = 200;

/// Joins fragments that lie on one S-curve, where no other pairing fits nearly as well.
std::vector<fragment> join_fragments(std::vector<fragment> fragments,
                                     double max_slope_hz_per_s);

} // namespace gr::emscan
