// SPDX-License-Identifier: GPL-3.0-or-later
#include "lobe_fit.h"
#include "peak_search.h"
#include <gnuradio/emscan/base/error.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr double usual_scatter_db = 0.5;
constexpr double unknown_beamwidth_spread = 0.5;
// A more complex model must lower the misfit by this much.
constexpr double clear_gain = 20;

/// A scan at one elevation is put on one exact ring, and false is returned.
bool spans_elevation(std::vector<level_sample>& samples)
{
    const auto [low, high] = std::minmax_element(
        samples.begin(), samples.end(), [](const auto& a, const auto& b) {
            return a.pointing.elevation_deg < b.pointing.elevation_deg;
        });
    if (high->pointing.elevation_deg - low->pointing.elevation_deg > 3)
        return true;
    const double ring_deg =
        (high->pointing.elevation_deg + low->pointing.elevation_deg) / 2;
    for (auto& sample : samples)
        sample.pointing.elevation_deg = ring_deg;
    return false;
}

/// The state of one search.
struct beam_search {
    const std::vector<level_sample>& samples;
    const beam_options& options;
    scan_outline outline;
    lobe_prior prior;
    std::vector<std::string> cautions;
    lobe_fit fit;

    void fit_peaks(const std::vector<peak>& peaks)
    {
        lobe_model start;
        start.floor_db = outline.background_db;
        for (const auto& each : peaks) {
            start.lobes.push_back({ each.top.pointing, each.top.level_db });
            cautions.push_back(each.caution);
        }
        fit = fit_lobes(samples, start, prior);
    }

    double gain_of(const lobe_fit& trial, const lobe_fit& over) const
    {
        return misfit(over.model, samples, trial.sigmas_db) -
               misfit(trial.model, samples, trial.sigmas_db);
    }

    /// Whether the last lobe is a second emitter, not a side lobe or a dent in the first.
    bool is_distinct(const lobe_model& model) const
    {
        const lobe& added = model.lobes.back();
        return added.level_db > model.floor_db + options.min_excess_db &&
               std::all_of(
                   model.lobes.begin(), model.lobes.end() - 1, [&](const lobe& other) {
                       const double apart_deg = separation_deg(added.axis, other.axis);
                       return apart_deg > 0.8 * model.beamwidth_deg &&
                              std::abs(added.level_db - other.level_db) <
                                  -side_lobe_limit_db(apart_deg, outline, options);
                   });
    }

    /// Scatter can put two peaks on one lobe.
    void drop_needless_lobes()
    {
        for (auto i = static_cast<ptrdiff_t>(fit.model.lobes.size()) - 1; i > 0; --i) {
            lobe_model without = fit.model;
            without.lobes.erase(without.lobes.begin() + i);
            const auto is_near = [&](const lobe& other) {
                return separation_deg(other.axis, fit.model.lobes[i].axis) <
                       2 * fit.model.beamwidth_deg;
            };
            if (std::none_of(without.lobes.begin(), without.lobes.end(), is_near))
                continue;
            if (lobe_fit simpler = fit_lobes(samples, without, prior);
                gain_of(fit, simpler) < clear_gain) {
                fit = std::move(simpler);
                cautions.erase(cautions.begin() + i);
            }
        }
    }

    /// Two emitters about a beamwidth apart make one peak with a shoulder.
    void resolve_shoulder()
    {
        lobe_prior loose = prior;
        loose.beamwidth_spread = unknown_beamwidth_spread;
        const lobe_fit wider = fit_lobes(samples, fit.model, loose);

        const level_sample* shoulder = nullptr;
        double most_unexplained = 0;
        lobe_model nominal = fit.model;
        nominal.beamwidth_deg = std::min(prior.beamwidth_deg, nominal.beamwidth_deg);
        for (const auto& sample : samples) {
            const double unexplained = from_db(sample.level_db) -
                                       1.4 * from_db(nominal.level_db(sample.pointing));
            if (unexplained > most_unexplained) {
                most_unexplained = unexplained;
                shoulder = &sample;
            }
        }
        if (shoulder && samples.size() >= 12) {
            lobe_model start = fit.model;
            start.lobes.push_back({ shoulder->pointing, shoulder->level_db - 1 });
            lobe_fit split = fit_lobes(samples, start, prior);
            if (is_distinct(split.model) && gain_of(split, wider) > clear_gain) {
                fit = std::move(split);
                cautions.emplace_back();
                return;
            }
        }
        if (gain_of(wider, fit) > clear_gain)
            fit = wider;
    }

    bool is_at_edge(const direction& axis) const
    {
        const auto has_sample_on = [&](double side) {
            return std::any_of(
                samples.begin(), samples.end(), [&](const level_sample& sample) {
                    const double turn_deg =
                        side * wrap_180(sample.pointing.azimuth_deg - axis.azimuth_deg);
                    return turn_deg > 0 && turn_deg < std::max(2 * outline.step_deg,
                                                               outline.beamwidth_deg);
                });
        };
        return !prior.fits_elevation && !(has_sample_on(1) && has_sample_on(-1));
    }

    beam describe(size_t index) const
    {
        const lobe& found = fit.model.lobes[index];
        const double width_deg = fit.model.beamwidth_deg;
        beam result{ found.axis,
                     found.sigma_deg,
                     found.elevation_sigma_deg,
                     to_db(from_db(found.level_db) + from_db(fit.model.floor_db)),
                     outline.background_db,
                     width_deg,
                     cautions[index] };
        const auto widen = [&](double sigma_deg, const char* why) {
            result.sigma_deg = std::max(result.sigma_deg, sigma_deg);
            result.caution = result.caution.empty() ? why : result.caution;
        };
        if (is_at_edge(found.axis))
            widen(width_deg / 4,
                  "at the edge of the scan, so the emitter may lie further out");
        if (width_deg > 1.2 * options.beamwidth_deg)
            widen(std::sqrt(width_deg * width_deg - std::pow(options.beamwidth_deg, 2)) /
                      3,
                  "the lobe is wider than the antenna's beam, so it may be two emitters");
        // With one sample in the lobe, the emitter may be anywhere in that step.
        const auto in_lobe = std::count_if(
            samples.begin(), samples.end(), [&](const level_sample& sample) {
                return separation_deg(sample.pointing, found.axis) <
                           std::max(width_deg, 1.2 * outline.step_deg) &&
                       sample.level_db > result.level_db - 12;
            });
        if (in_lobe < 2 || width_deg < 0.8 * outline.step_deg ||
            width_deg < 0.65 * options.beamwidth_deg)
            widen(outline.step_deg / std::sqrt(12.0),
                  "seen in hardly more than one direction: a brief emitter, or too "
                  "coarse a step");
        if (result.towards.elevation_deg > 90)
            result.towards = { result.towards.azimuth_deg + 180,
                               180 - result.towards.elevation_deg };
        result.towards.azimuth_deg = wrap_360(result.towards.azimuth_deg);
        result.sigma_deg = std::min(result.sigma_deg, 360 / std::sqrt(12.0));
        return result;
    }
};

} // namespace

std::vector<beam> find_beams(std::vector<level_sample> samples,
                             const beam_options& options)
{
    if (!std::isnan(options.beamwidth_deg))
        require_range("the beamwidth in degrees", options.beamwidth_deg, 0.01, 360);
    require_range("the least excess in dB", options.min_excess_db, 0.01, 200);
    samples.erase(std::remove_if(
                      samples.begin(),
                      samples.end(),
                      [](const auto& sample) { return !std::isfinite(sample.level_db); }),
                  samples.end());
    std::stable_sort(samples.begin(), samples.end(), [](const auto& a, const auto& b) {
        return a.level_db > b.level_db;
    });
    if (samples.size() < 3 ||
        samples.front().level_db - samples.back().level_db < options.min_excess_db)
        return {};
    const bool fits_elevation = spans_elevation(samples);
    const scan_outline outline = outline_of(samples, options);
    const double excess_db = samples.front().level_db - outline.background_db;
    if (std::isnan(outline.step_deg) || excess_db < options.min_excess_db)
        return {};

    const double scatter_db = std::max(usual_scatter_db, options.scatter_db);
    const bool knows_width = !std::isnan(options.beamwidth_deg);
    beam_search search{ samples,
                        options,
                        outline,
                        { outline.beamwidth_deg,
                          knows_width ? 0.1 : unknown_beamwidth_spread,
                          scatter_db,
                          fits_elevation } };
    if (const auto peaks = find_peaks(samples, outline, options); !peaks.empty()) {
        search.fit_peaks(peaks);
        search.drop_needless_lobes();
        search.resolve_shoulder();
    } else {
        // A scan of little more than one lobe has steep flanks that look like scatter.

        search.fit_peaks({ { samples.front(), "" } });
        if (excess_db < 8 * std::max(search.fit.residual_db, search.prior.scatter_db))
            return {};
    }

    std::vector<beam> beams;
    for (size_t i = 0; i < search.fit.model.lobes.size(); ++i)
        if (beam found = search.describe(i);
            found.level_db - found.background_db >= options.min_excess_db)
            beams.push_back(std::move(found));
    std::sort(beams.begin(), beams.end(), [](const auto& a, const auto& b) {
        return a.level_db > b.level_db;
    });
    return beams;
}

} // namespace gr::emscan
