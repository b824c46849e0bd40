// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/spectrum.h>

namespace gr::emscan {

struct tone_reading {
    double freq_hz = 0;
    double power_db = 0;
    double over_noise_db = 0; ///< of its highest bin
};

/// The strongest line in a spectrum. Its bins are summed and the noise is taken off, so
/// the power is right wherever it falls between bins. Throws input_error with no bins.
tone_reading measure_tone(const spectrum& data);

/// The noise per hertz, from the median bin: spurs and narrow signals do not move it.
double noise_density_db(const spectrum& data);

} // namespace gr::emscan
