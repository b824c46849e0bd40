// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/spectrum.h>
#include <string>

namespace gr::emscan {

enum class emission_class { unknown, quiet, narrowband, wideband, pulsed, chirp };

std::string to_string(emission_class kind);
emission_class parse_emission_class(std::string_view name);

/// The three levels of Report ITU-R SM.2454, in the spectrum's unit. All averaging is of
/// linear power, and bins that are not finite are left out.
struct aggregates {
    double noise_db = missing; ///< mean of the lowest max(1, floor(N / 5)) bins
    double mean_db = missing;
    double peak_db = missing;
    /// noise_db without its bias; NaN where the number of averages is unknown
    double noise_corrected_db = missing;
    double peak_hz = missing;     ///< the first of the highest bins
    double max_hold_db = missing; ///< the highest bin of any frame
    size_t bins = 0;
    size_t missing_bins = 0;
    emission_class kind = emission_class::unknown;
};

aggregates aggregate(const spectrum& input);

/// How far the lowest fifth of noise bins reads below the true level: 9.7 dB for one
/// frame, 0.6 dB for 100 independent ones.
double noise_bias_db(double effective_averages);

/// The ratio to its true level that a noise bin exceeds with probability `chance`.
double noise_excursion(double effective_averages, double chance);

/// The power above which a bin holds a signal: 3 dB over the noise, or more where noise
/// alone would get there in one spectrum of 10,000. With the averages unknown (NaN),
/// they are estimated from the scatter between neighbouring bins.
double signal_limit(const std::vector<float>& power, double effective_averages);

/// The number of averages that would give noise this much scatter from bin to bin.
double apparent_averages(const std::vector<float>& power);

} // namespace gr::emscan
