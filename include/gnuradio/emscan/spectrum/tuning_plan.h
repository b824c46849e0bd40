// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <vector>

namespace gr::emscan {

/// One setting of the radio, and the part of the band that is taken from it.
struct tuning {
    double center_hz = 0;
    frequency_band keep;
    bool is_patch = false; ///< replaces the bins under an earlier tuning's DC spike
};

struct tuning_limits {
    double rate_hz = 0;
    double bin_hz = 0;
    double usable_fraction = 0.75; ///< the share of the rate that is clear of the skirts
    bool avoid_dc = true;
};

/// Covers the band with equal hops whose bins all lie on one grid, so that both sides of
/// a seam are equally far into the filter. To avoid the DC spike, a narrow band is put to
/// one side of the centre; otherwise each hop is followed by a patch, tuned a little
/// higher, that measures the hop's centre again. A real carrier there is thus kept.
/// Throws input_error past 2000 hops or 4 million bins.
std::vector<tuning> plan_tunings(const frequency_band& band, const tuning_limits& limits);

} // namespace gr::emscan
