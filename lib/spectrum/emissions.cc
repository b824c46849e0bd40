// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <gnuradio/emscan/spectrum/emissions.h>
#include <gnuradio/emscan/spectrum/tone.h>
#include <algorithm>
#include <numeric>

namespace gr::emscan {
namespace {

constexpr size_t cell_bins = 16;

double noise_per_bin(const spectrum& data)
{
    return from_db(noise_density_db(data)) * data.rbw_hz;
}

/// The ratio that the mean of so many noise bins all but never reaches.
double scatter_limit(const spectrum& data, double bins)
{
    const double independent = std::max(1.0, bins * data.bin_hz / (1.4 * data.rbw_hz));
    return noise_excursion(std::fmax(1, data.effective_averages) * independent, 1e-9);
}

double sum_of(const spectrum& data, size_t first, size_t end)
{
    return std::accumulate(data.average.data() + first, data.average.data() + end, 0.0);
}

double excess_power_db(const spectrum& data, size_t first, size_t end, double noise)
{
    return to_db((sum_of(data, first, end) - noise * static_cast<double>(end - first)) *
                 data.bin_hz / data.rbw_hz);
}

} // namespace

std::vector<emission> find_emissions(const spectrum& data)
{
    const double noise = noise_per_bin(data);
    const double line_limit = noise * std::max(2.0, 1.15 * scatter_limit(data, 1));
    const double cell_limit =
        noise * std::max(from_db(2), scatter_limit(data, cell_bins));
    std::vector<std::pair<size_t, size_t>> runs;
    const auto mark = [&](size_t first, size_t end) {
        if (runs.empty() || first > runs.back().second + 2 * cell_bins)
            runs.emplace_back(first, end);
        runs.back().second = std::max(runs.back().second, end);
    };
    for (size_t cell = 0; cell < data.size(); cell += cell_bins) {
        const size_t end = std::min(cell + cell_bins, data.size());
        // A line would lift its whole cell, so it is judged alone.
        double rest = 0;
        for (size_t bin = cell; bin < end; ++bin) {
            rest += data.average[bin] > line_limit ? noise : data.average[bin];
            if (data.average[bin] > line_limit)
                mark(bin, bin + 1);
        }
        if (rest > cell_limit * cell_bins)
            mark(cell, end);
    }

    std::vector<emission> found;
    for (const auto& [first, end] : runs) {
        const float* top =
            std::max_element(data.average.data() + first, data.average.data() + end);
        found.push_back({ { data.freq_hz(first) - data.bin_hz / 2,
                            data.freq_hz(end - 1) + data.bin_hz / 2 },
                          data.freq_hz(static_cast<size_t>(top - data.average.data())),
                          excess_power_db(data, first, end, noise),
                          to_db(*top / noise) });
    }
    return found;
}

double signal_power_db(const spectrum& data, const frequency_band& band)
{
    const auto [first, end] = bins_within(data, band);
    if (first >= end)
        return missing;
    const double noise = noise_per_bin(data);
    const auto bins = static_cast<double>(end - first);
    return sum_of(data, first, end) > noise * bins * scatter_limit(data, bins)
               ? excess_power_db(data, first, end, noise)
               : missing;
}

} // namespace gr::emscan
