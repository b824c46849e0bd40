// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "line_tracker.h"
#include <gnuradio/emscan/doppler/curve_finder.h>

namespace gr::emscan {

/// Turns whole lines into curves: sets aside what has no Doppler and what is a product of
/// others, groups sidebands, and gives each its kind. Ids count on from `last_id`, and
/// times from `origin`.
std::vector<doppler_curve> sort_out_sources(std::vector<fragment> lines,
                                            double max_slope_hz_per_s,
                                            utc_ns origin,
                                            int64_t last_id,
                                            set_aside& others);

} // namespace gr::emscan
