// SPDX-License-Identifier: GPL-3.0-or-later
#include "time_structure.h"
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <algorithm>

namespace gr::emscan {
namespace {

using bin_list = std::vector<size_t>;

// With fewer frames the kurtosis of noise overlaps that of pulses.
constexpr uint64_t fewest_frames = 16;

/// One length of frame, and the bins of it that lie in the band.
struct time_scale {
    const frame_statistics& stats;
    double averages;
    double noise_bandwidth_bins;
    bin_list bins;
};

/// The bins from `first` to `end`, less a steady DC spike, which would outweigh the rest.
bin_list usable_bins(const frame_statistics& stats, size_t first, size_t end)
{
    const size_t center = stats.mean.size() / 2;
    const size_t reach = std::min<size_t>(5, stats.mean.size() / 32);
    const bool has_spike = stats.kurtosis[center] < 0.5;
    bin_list bins;
    for (size_t bin = first; bin < end; ++bin)
        if (!has_spike || bin + reach < center || bin > center + reach)
            bins.push_back(bin);
    return bins;
}

/// Whether the power in these bins comes and goes far more than Gaussian noise does.
bool is_intermittent(const time_scale& scale, const bin_list& bins)
{
    double power = 0;
    double power_squared = 0;
    double weighted = 0;
    for (const size_t bin : bins) {
        const double mean = scale.stats.mean[bin];
        power += mean;
        power_squared += mean * mean;
        weighted += mean * scale.stats.kurtosis[bin];
    }
    if (!(power > 0))
        return false;
    const double independent_bins =
        std::max(1.0, power * power / power_squared / (1.5 * scale.noise_bandwidth_bins));
    const double sigma = 2 / std::sqrt(scale.averages * independent_bins);
    return weighted / power > std::max(1.5, 1 + 6 * sigma);
}

bin_list signal_bins(const time_scale& scale)
{
    std::vector<float> power;
    for (const size_t bin : scale.bins)
        power.push_back(scale.stats.mean[bin]);
    const double limit = signal_limit(power, scale.averages);
    bin_list found;
    std::copy_if(scale.bins.begin(),
                 scale.bins.end(),
                 std::back_inserter(found),
                 [&](size_t bin) { return scale.stats.mean[bin] > limit; });
    return found;
}

/// Bins where max-hold shows a burst too rare to move the average. In noise, one of M
/// frames holds more than a share g of the sum with probability M (1 - g)^(M - 1)
/// (Fisher, 1929).
bin_list burst_bins(const time_scale& scale)
{
    const double chance =
        1e-5 / static_cast<double>(scale.bins.size() * scale.stats.frames);
    const double share = 1 - std::pow(chance, 1 / (scale.averages - 1));
    bin_list found;
    std::copy_if(
        scale.bins.begin(), scale.bins.end(), std::back_inserter(found), [&](size_t bin) {
            return scale.stats.maximum[bin] >
                   1.2 * share * scale.averages * scale.stats.mean[bin];
        });
    return found;
}

/// The bins of a pulse rise together, so their sum swings as far as they all do. Those
/// of a chirp take turns, and their sum stays put.
time_structure pulsed_or_chirp(const time_scale& scale, const bin_list& bins)
{
    const auto variance_of = [&](size_t bin) {
        return std::pow(static_cast<double>(scale.stats.mean[bin]), 2) *
               std::max(0.0F, scale.stats.kurtosis[bin]);
    };
    double others = 0;
    for (size_t bin = 0; bin < scale.stats.mean.size(); ++bin)
        others += variance_of(bin);
    double swing = 0;
    for (const size_t bin : bins) {
        swing += std::sqrt(variance_of(bin));
        others -= variance_of(bin);
    }
    const bool too_narrow_to_sweep =
        static_cast<double>(bins.size()) < 3 * scale.noise_bandwidth_bins;
    const double together =
        scale.stats.total_variance - 1.3 * scale.noise_bandwidth_bins * others;
    return too_narrow_to_sweep || together > 0.3 * swing * swing ? time_structure::pulsed
                                                                 : time_structure::chirp;
}

bin_list intermittent_bins(const time_scale& scale)
{
    if (scale.stats.frames < fewest_frames || scale.bins.empty())
        return {};
    if (bin_list signal = signal_bins(scale); is_intermittent(scale, signal))
        return signal;
    // A jammer that fills the band leaves no floor to stand out from.
    if (!is_intermittent(scale, scale.bins))
        return {};
    bin_list unsteady;
    std::copy_if(scale.bins.begin(),
                 scale.bins.end(),
                 std::back_inserter(unsteady),
                 [&](size_t bin) { return scale.stats.kurtosis[bin] > 1.5; });
    return unsteady;
}

} // namespace

void find_time_structure(spectrum& target,
                         const frequency_band& band,
                         const frame_statistics& bins,
                         const frame_statistics& probe)
{
    const auto [first, end] = bins_within(target, band);
    if (first >= end || std::max(bins.frames, probe.frames) < fewest_frames)
        return;
    const time_scale slow{ bins,
                           target.effective_averages,
                           target.rbw_hz / target.bin_hz,
                           usable_bins(bins, first, end) };
    // Only probe bins that lie inside the band, clear of what leaks in from outside.
    const size_t probes = probe.mean.size();
    const size_t probe_first = first == 0 ? 0 : first * probes / target.size() + 2;
    const size_t probe_end = end == target.size()
                                 ? probes
                                 : std::max<size_t>(1, end * probes / target.size()) - 1;
    const time_scale fast{ probe,
                           static_cast<double>(probe.frames),
                           1.5,
                           usable_bins(probe, probe_first, probe_end) };

    const auto settle_on = [&](const time_scale& scale, const bin_list& found) {
        if (found.empty())
            return false;
        const double width_hz = target.bin_hz * static_cast<double>(target.size()) /
                                static_cast<double>(scale.stats.mean.size());
        target.structure = pulsed_or_chirp(scale, found);
        target.unsteady_band = {
            target.low_hz + width_hz * (static_cast<double>(found.front()) - 0.5),
            target.low_hz + width_hz * (static_cast<double>(found.back()) + 0.5)
        };
        return true;
    };
    target.structure = time_structure::steady;
    // The short frames go first: long ones blur a fast chirp into steady lines.
    if (settle_on(fast, intermittent_bins(fast)) ||
        settle_on(slow, intermittent_bins(slow)))
        return;
    if (bins.frames >= fewest_frames && !slow.bins.empty() && signal_bins(slow).empty())
        settle_on(slow, burst_bins(slow));
}

} // namespace gr::emscan
