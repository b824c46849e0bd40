// SPDX-License-Identifier: GPL-3.0-or-later
#include "peak_search.h"
#include <gnuradio/emscan/base/statistics.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr size_t most_peaks = 12;
// Closer than this, two samples are repeats of one direction.
constexpr double same_direction_deg = 0.05;

/// The highest level at `nearest_deg` to `furthest_deg` from `centre` that passes `test`.
template <typename Test>
double highest_around(const std::vector<level_sample>& samples,
                      const direction& centre,
                      double nearest_deg,
                      double furthest_deg,
                      Test test)
{
    for (const auto& sample : samples) {
        const double apart_deg = separation_deg(sample.pointing, centre);
        if (apart_deg >= nearest_deg && apart_deg <= furthest_deg && test(sample))
            return sample.level_db;
    }
    return missing;
}

double neighbour_scatter_db(const std::vector<level_sample>& samples, double step_deg)
{
    std::vector<double> differences;
    // A few hundred samples settle it, and a fine hemisphere has thousands.
    for (size_t i = 0; i < samples.size(); i += samples.size() / 300 + 1)
        for (size_t j = 0; j < samples.size(); ++j)
            if (i != j &&
                separation_deg(samples[i].pointing, samples[j].pointing) < 1.3 * step_deg)
                differences.push_back(samples[i].level_db - samples[j].level_db);
    return differences.empty() ? 0 : robust_sigma(differences) / std::sqrt(2.0);
}

/// Extends a parabola from the top through the nearest samples that are clearly lower.
double rough_beamwidth_deg(const std::vector<level_sample>& samples,
                           const scan_outline& outline)
{
    const level_sample& top = samples.front();
    const double clear_db = std::min(6.0, (top.level_db - outline.background_db) / 2);
    std::vector<std::pair<double, double>> flank;
    for (const auto& sample : samples)
        if (top.level_db - sample.level_db > clear_db)
            flank.emplace_back(separation_deg(top.pointing, sample.pointing),
                               top.level_db - sample.level_db);
    std::sort(flank.begin(), flank.end());
    flank.resize(std::min<size_t>(2, flank.size()));
    double width_deg = 0;
    for (const auto& [angle_deg, down_db] : flank)
        width_deg +=
            2 * angle_deg * std::sqrt(3 / down_db) / static_cast<double>(flank.size());
    return std::min(180.0, std::max(width_deg, outline.step_deg));
}

/// Whether a local maximum is more than scatter. Sets the caution where only just.
bool stands_out(peak& candidate, double best_neighbour_db, const scan_outline& outline)
{
    constexpr double beyond_doubt_db = 15;
    const double excess_db = candidate.top.level_db - outline.background_db;
    if (excess_db >= std::min(5 * outline.scatter_db, beyond_doubt_db))
        return true;
    // In a rough scan, two high neighbours are far rarer than one high sample.
    const double pair_db =
        (candidate.top.level_db + best_neighbour_db) / 2 - outline.background_db;
    candidate.caution = "the scan is rough, so this may be an emitter that came and went";
    return pair_db >= std::max(6.0, 2.6 * outline.scatter_db);
}

/// Side lobes are weak and lie round the main lobe. Sets the caution for a peak that is
/// weak enough to be one but has no twin.
bool is_side_lobe(peak& candidate,
                  const level_sample& main,
                  const std::vector<level_sample>& samples,
                  const scan_outline& outline,
                  const beam_options& options)
{
    const double off_axis_deg = separation_deg(candidate.top.pointing, main.pointing);
    const double relative_db = candidate.top.level_db - main.level_db;
    const bool is_behind =
        off_axis_deg > 180 - std::max(0.6 * outline.beamwidth_deg, outline.step_deg);
    if (relative_db > side_lobe_limit_db(off_axis_deg, outline, options)) {
        if (is_behind && relative_db < -6)
            candidate.caution =
                "opposite a stronger emitter, so it may be the antenna's back lobe";
        return false;
    }
    const double twin_db =
        highest_around(samples,
                       main.pointing,
                       off_axis_deg - outline.step_deg,
                       off_axis_deg + outline.step_deg,
                       [&](const level_sample& other) {
                           return separation_deg(other.pointing, candidate.top.pointing) >
                                  1.3 * outline.beamwidth_deg;
                       });
    candidate.caution =
        "far weaker than another emitter here, so it may be a side lobe or a reflection";
    return is_behind || !(candidate.top.level_db > twin_db + 6);
}

} // namespace

double typical_step_deg(const std::vector<direction>& pointings)
{
    std::vector<double> distances;
    for (size_t i = 0; i < pointings.size(); i += pointings.size() / 300 + 1) {
        std::vector<double> apart_deg;
        for (const auto& other : pointings)
            if (const double angle_deg = separation_deg(pointings[i], other);
                angle_deg > same_direction_deg)
                apart_deg.push_back(angle_deg);
        if (!apart_deg.empty())
            distances.push_back(*std::min_element(apart_deg.begin(), apart_deg.end()));
    }
    return median(distances);
}

scan_outline outline_of(const std::vector<level_sample>& samples,
                        const beam_options& options)
{
    std::vector<direction> pointings;
    std::vector<double> levels_db;
    for (const auto& sample : samples) {
        pointings.push_back(sample.pointing);
        levels_db.push_back(sample.level_db);
    }
    scan_outline outline;
    outline.step_deg = typical_step_deg(pointings);
    // Below the median, because a few emitters can fill half the circle.
    outline.background_db = quantile(levels_db, 0.35);
    outline.scatter_db =
        std::max(options.scatter_db, neighbour_scatter_db(samples, outline.step_deg));
    outline.beamwidth_deg = std::isnan(options.beamwidth_deg)
                                ? rough_beamwidth_deg(samples, outline)
                                : options.beamwidth_deg;
    return outline;
}

double side_lobe_limit_db(double off_axis_deg,
                          const scan_outline& outline,
                          const beam_options& options)
{
    if (!std::isnan(options.side_lobe_db))
        return options.side_lobe_db + 4;
    // A uniform aperture's first two side lobes, with room for scatter.
    return off_axis_deg < 2.5 * outline.beamwidth_deg ? -10.5 : -14;
}

std::vector<peak> find_peaks(const std::vector<level_sample>& samples,
                             const scan_outline& outline,
                             const beam_options& options)
{
    std::vector<peak> peaks;
    const double reach_deg =
        std::max(1.5 * outline.step_deg, 0.7 * outline.beamwidth_deg);
    for (const auto& sample : samples) {
        if (sample.level_db - outline.background_db < options.min_excess_db ||
            peaks.size() == most_peaks)
            break;
        const auto is_other = [&](const level_sample& other) {
            return &other != &sample;
        };
        const auto is_earlier = [&](const level_sample& other) {
            return &other < &sample;
        };
        if (!std::isnan(
                highest_around(samples, sample.pointing, 0, reach_deg, is_earlier)))
            continue;
        peak candidate{ sample, "" };
        if (!stands_out(
                candidate,
                highest_around(
                    samples, sample.pointing, 0, 1.5 * outline.step_deg, is_other),
                outline))
            continue;
        if (std::none_of(peaks.begin(), peaks.end(), [&](const peak& stronger) {
                return is_side_lobe(candidate, stronger.top, samples, outline, options);
            }))
            peaks.push_back(candidate);
    }
    return peaks;
}

} // namespace gr::emscan
