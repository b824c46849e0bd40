// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/spectrum.h>

namespace gr::emscan {

/// A stretch of one spectrum that stands above its noise.
struct emission {
    frequency_band band;
    double peak_hz = 0;
    double power_db = 0;  ///< over the band, without the noise
    double excess_db = 0; ///< of its highest part, over the noise
};

/// Lines, and wide signals down to 2 dB over the noise, which is taken from the median
/// bin.
std::vector<emission> find_emissions(const spectrum& data);

/// The power in a band without the noise. NaN if that is no more than scatter could give.
double signal_power_db(const spectrum& data, const frequency_band& band);

} // namespace gr::emscan
