// SPDX-License-Identifier: GPL-3.0-or-later
#include "channels.h"
#include <gnuradio/emscan/base/statistics.h>
#include <algorithm>

namespace gr::emscan {
namespace {

using bin_range = std::pair<size_t, size_t>;

/// The scan's spectra, and under each a baseline that lines do not lift: the median of
/// five cells' medians.
class scan_grid
{
public:
    explicit scan_grid(const std::vector<const measurement*>& scan)
        : d_scan(scan), d_cell(std::clamp<size_t>(axis().size() / 128, 3, 32))
    {
        std::vector<double> averages;
        for (const auto* each : scan)
            averages.push_back(std::isnan(each->data.effective_averages)
                                   ? apparent_averages(each->data.average)
                                   : each->data.effective_averages);
        d_averages = std::max(1.0, quantile(averages, 0.25));
        const double median_to_mean = 1 / noise_excursion(d_averages, 0.5);
        for (const auto* each : scan)
            d_baselines.push_back(baseline_of(each->data.average, median_to_mean));
        for (size_t cell = 0; cell < cells(); ++cell) {
            std::vector<double> across;
            for (const auto& baseline : d_baselines)
                across.push_back(baseline[cell]);
            d_floor.push_back(quantile(across, 0.25));
        }
    }

    const spectrum& axis() const { return d_scan.front()->data; }
    size_t directions() const { return d_scan.size(); }
    size_t cell_bins() const { return d_cell; }
    size_t cells() const { return (axis().size() + d_cell - 1) / d_cell; }
    double averages() const { return d_averages; }
    double power(size_t way, size_t bin) const { return d_scan[way]->data.average[bin]; }
    double baseline(size_t way, size_t bin) const
    {
        return d_baselines[way][bin / d_cell];
    }
    double floor(size_t bin) const { return d_floor[bin / d_cell]; }
    /// The baseline's own relative error.
    double baseline_error() const
    {
        return 1 / std::sqrt(d_averages * 1.5 * static_cast<double>(d_cell));
    }

private:
    std::vector<double> baseline_of(const std::vector<float>& power, double scale) const
    {
        const auto middle_of = [](const auto& values, size_t first, size_t end) {
            return median(
                { values.data() + first, values.data() + std::min(end, values.size()) });
        };
        std::vector<double> medians(cells());
        for (size_t cell = 0; cell < cells(); ++cell)
            medians[cell] = middle_of(power, cell * d_cell, (cell + 1) * d_cell);
        std::vector<double> smooth(cells());
        for (size_t cell = 0; cell < cells(); ++cell) {
            const size_t first = std::min(cell - std::min<size_t>(cell, 2),
                                          cells() - std::min<size_t>(cells(), 5));
            smooth[cell] = scale * middle_of(medians, first, first + 5);
        }
        return smooth;
    }

    const std::vector<const measurement*>& d_scan;
    size_t d_cell;
    double d_averages = 1;
    std::vector<std::vector<double>> d_baselines;
    std::vector<double> d_floor;
};

/// Runs of bins where `profile` is above zero, bridging gaps of two.
std::vector<bin_range> runs_of(const std::vector<double>& profile)
{
    std::vector<bin_range> runs;
    for (size_t bin = 0; bin < profile.size(); ++bin) {
        if (!(profile[bin] > 0))
            continue;
        if (runs.empty() || bin > runs.back().second + 2)
            runs.emplace_back(bin, bin);
        runs.back().second = bin + 1;
    }
    return runs;
}

/// Parts two lines whose skirts meet, at a dip 6 dB below both.
std::vector<bin_range> split_at_dips(const std::vector<double>& profile, bin_range run)
{
    std::vector<bin_range> parts{ run };
    double top = 0;
    size_t dip = run.first;
    for (size_t bin = run.first; bin < run.second; ++bin) {
        if (top > 4 * profile[dip] && profile[bin] > 4 * profile[dip]) {
            parts.back().second = dip;
            parts.emplace_back(dip, run.second);
            top = 0;
        }
        if (profile[bin] > top || profile[bin] < profile[dip])
            dip = bin;
        top = std::max(top, profile[bin]);
    }
    return parts;
}

/// A line's level in one direction, without any wide signal under it.
double line_level(const scan_grid& grid, size_t way, size_t bin)
{
    const double baseline = grid.baseline(way, bin);
    if (baseline < 2 * grid.floor(bin))
        return grid.power(way, bin);
    const double excess = grid.power(way, bin) - baseline;
    return grid.floor(bin) +
           (excess > 4 * baseline / std::sqrt(grid.averages()) ? excess : 0);
}

/// `profile` is the signal's excess power in its strongest direction.
channel measure(const scan_grid& grid,
                const std::vector<double>& profile,
                bin_range run,
                bool is_line)
{
    const spectrum& axis = grid.axis();
    const auto band_of = [&](size_t first, size_t last) {
        return frequency_band{ axis.freq_hz(first) - axis.bin_hz / 2,
                               axis.freq_hz(last) + axis.bin_hz / 2 };
    };
    const double* top =
        std::max_element(profile.data() + run.first, profile.data() + run.second);
    std::vector<size_t> core;
    double core_sum = 0;
    double floor_sum = 0;
    for (size_t bin = run.first; bin < run.second; ++bin)
        if (profile[bin] >= *top / 10) {
            core.push_back(bin);
            core_sum += profile[bin];
            floor_sum += grid.floor(bin);
        }
    const auto count = static_cast<double>(core.size());
    const double bins_per_rbw = axis.rbw_hz > axis.bin_hz ? axis.rbw_hz / axis.bin_hz : 1;

    channel found;
    found.is_line = is_line;
    found.extent = band_of(run.first, run.second - 1);
    found.core = band_of(core.front(), core.back());
    found.peak_hz = is_line ? axis.freq_hz(static_cast<size_t>(top - profile.data()))
                            : found.core.center_hz();
    found.floor_db = to_db(floor_sum / count);
    found.scatter_db =
        to_db(std::exp(1.0)) / std::sqrt(grid.averages() * std::max(1.0, count / 3));
    found.top_db = is_line ? to_db(*top * count / core_sum) : 0;
    found.total_db = to_db(count / bins_per_rbw);
    for (size_t way = 0; way < grid.directions(); ++way) {
        double sum = 0;
        for (const size_t bin : core)
            sum += is_line ? line_level(grid, way, bin) : grid.baseline(way, bin);
        found.levels_db.push_back(to_db(sum / count));
    }
    return found;
}

void add_lines(const scan_grid& grid, double min_ratio, std::vector<channel>& channels)
{
    const double chance =
        1e-3 / static_cast<double>(grid.axis().size() * grid.directions());
    const double ratio = std::max(min_ratio,
                                  1.15 * noise_excursion(grid.averages(), chance) *
                                      (1 + 2 * grid.baseline_error()));
    std::vector<double> profile(grid.axis().size());
    for (size_t way = 0; way < grid.directions(); ++way)
        for (size_t bin = 0; bin < profile.size(); ++bin)
            if (grid.power(way, bin) > ratio * grid.baseline(way, bin))
                profile[bin] = std::max(profile[bin],
                                        grid.power(way, bin) - grid.baseline(way, bin));
    for (const auto& run : runs_of(profile))
        for (const auto& part : split_at_dips(profile, run))
            channels.push_back(measure(grid, profile, part, true));
}

void add_wide_signals(const scan_grid& grid,
                      double min_ratio,
                      std::vector<channel>& channels)
{
    const double ratio = std::max(min_ratio, std::exp(7 * grid.baseline_error()));
    std::vector<double> profile(grid.axis().size());
    std::vector<bin_range> runs;
    size_t leader = 0;
    for (size_t bin = 0; bin < profile.size(); bin += grid.cell_bins()) {
        size_t best = 0;
        for (size_t way = 1; way < grid.directions(); ++way)
            best = grid.baseline(way, bin) > grid.baseline(best, bin) ? way : best;
        const double level = grid.baseline(best, bin);
        if (!(level > ratio * grid.floor(bin)))
            continue;
        // A neighbour in frequency that comes from elsewhere is another emitter.
        if (runs.empty() || runs.back().second != bin ||
            level > 2 * grid.baseline(leader, bin)) {
            runs.emplace_back(bin, bin);
            leader = best;
        }
        runs.back().second = std::min(bin + grid.cell_bins(), profile.size());
        std::fill(profile.data() + bin,
                  profile.data() + runs.back().second,
                  level - grid.floor(bin));
    }
    for (const auto& run : runs)
        channels.push_back(measure(grid, profile, run, false));
}

} // namespace

std::vector<channel> find_channels(const std::vector<const measurement*>& scan,
                                   double min_excess_db)
{
    const scan_grid grid(scan);
    std::vector<channel> channels;
    add_lines(grid, from_db(min_excess_db), channels);
    add_wide_signals(grid, from_db(min_excess_db), channels);
    return channels;
}

} // namespace gr::emscan
