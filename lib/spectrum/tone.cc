// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <gnuradio/emscan/spectrum/tone.h>
#include <algorithm>

namespace gr::emscan {

double noise_density_db(const spectrum& data)
{
    const double middle = median({ data.average.begin(), data.average.end() });
    const double median_to_mean = std::isnan(data.effective_averages)
                                      ? 1
                                      : 1 / noise_excursion(data.effective_averages, 0.5);
    return to_db(middle * median_to_mean / data.rbw_hz);
}

tone_reading measure_tone(const spectrum& data)
{
    const aggregates levels = aggregate(data);
    if (levels.bins == 0)
        throw input_error("the spectrum has no bins");
    const double noise = from_db(noise_density_db(data)) * data.rbw_hz;
    const double reach_hz = 6 * data.rbw_hz;
    const auto [first, end] =
        bins_within(data, { levels.peak_hz - reach_hz, levels.peak_hz + reach_hz });
    double power = 0;
    double moment_hz = 0;
    for (size_t bin = first; bin < end; ++bin) {
        const double excess =
            std::isfinite(data.average[bin]) ? data.average[bin] - noise : 0;
        power += excess;
        moment_hz += excess * (data.freq_hz(bin) - levels.peak_hz);
    }
    return { levels.peak_hz + (power > 0 ? moment_hz / power : 0),
             to_db(power * data.bin_hz / data.rbw_hz),
             levels.peak_db - to_db(noise) };
}

} // namespace gr::emscan
