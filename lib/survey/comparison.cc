// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/survey/comparison.h>
#include <fmt/format.h>
#include <algorithm>
#include <array>

namespace gr::emscan {
namespace {

// Interference 6 dB under the noise, the usual limit for navigation receivers, adds 1 dB.
constexpr double notable_noise_db = 1;
constexpr double notable_level_db = 3;

direction pointing_of(const measurement* entry)
{
    return entry->context.pointing.value_or(direction{});
}

/// The survey's nearest measurement, if it looked that way at all.
class coverage
{
public:
    explicit coverage(const survey_analysis& survey) : d_scan(survey.scan)
    {
        std::vector<direction> pointings;
        std::transform(
            d_scan.begin(), d_scan.end(), std::back_inserter(pointings), pointing_of);
        d_step_deg = std::fmax(3, typical_step_deg(pointings));
    }

    const measurement* nearest(const direction& way, double within_steps) const
    {
        const auto found = std::min_element(
            d_scan.begin(), d_scan.end(), [&](const auto* a, const auto* b) {
                return separation_deg(pointing_of(a), way) <
                       separation_deg(pointing_of(b), way);
            });
        return found != d_scan.end() && separation_deg(pointing_of(*found), way) <=
                                            within_steps * d_step_deg
                   ? *found
                   : nullptr;
    }

    bool could_hear(const bearing& emitter) const
    {
        const measurement* entry = nearest(emitter.towards, 1);
        return entry &&
               (entry->data.size() == 0 || !(emitter.freq_hz < entry->data.low_hz ||
                                             emitter.freq_hz > entry->data.high_hz()));
    }

private:
    const std::vector<const measurement*>& d_scan;
    double d_step_deg = 0;
};

/// How much more noise a bin of `now` holds than one of `before`.
double bandwidth_gain_db(const spectrum& now, const spectrum& before)
{
    const double gain_db = to_db(now.rbw_hz / before.rbw_hz);
    return std::isnan(gain_db) ? 0 : gain_db;
}

direction_change change_between(const measurement& now, const measurement& before)
{
    aggregates later = now.levels;
    aggregates earlier = before.levels;
    if (now.data.size() > 0 && before.data.size() > 0 &&
        !same_axis(now.data, before.data)) {
        const frequency_band shared{ std::max(now.data.low_hz, before.data.low_hz),
                                     std::min(now.data.high_hz(),
                                              before.data.high_hz()) };
        if (shared.width_hz() <= 0)
            throw input_error("the baseline covers another band");
        later = aggregate(crop(now.data, shared));
        earlier = aggregate(crop(before.data, shared));
    }
    const double gain_db = bandwidth_gain_db(now.data, before.data);
    const double corrected_db = later.noise_corrected_db - earlier.noise_corrected_db;
    direction_change change{ pointing_of(&now),
                             later.peak_db - earlier.peak_db,
                             later.mean_db - earlier.mean_db - gain_db,
                             (std::isnan(corrected_db) ? later.noise_db - earlier.noise_db
                                                       : corrected_db) -
                                 gain_db };
    // A peak follows the bandwidth if it is noise, and does not if it is a carrier.
    const double peak_db =
        std::min(std::abs(change.peak_db), std::abs(change.peak_db - gain_db));
    change.noise_raised = change.noise_db >= notable_noise_db;
    change.changed = std::abs(change.noise_db) >= notable_noise_db ||
                     peak_db >= notable_level_db ||
                     std::abs(change.mean_db) >= notable_level_db;
    return change;
}

const bearing*
twin_of(const bearing& emitter, const std::vector<bearing>& others, double slack_hz)
{
    const auto found =
        std::find_if(others.begin(), others.end(), [&](const bearing& other) {
            const bool apart_in_frequency =
                emitter.band && other.band &&
                (emitter.band->low_hz > other.band->high_hz + slack_hz ||
                 other.band->low_hz > emitter.band->high_hz + slack_hz);
            return !apart_in_frequency && separation_deg(emitter.towards, other.towards) <
                                              emitter.beamwidth_deg / 2;
        });
    return found == others.end() ? nullptr : &*found;
}

void compare_emitters(const survey_analysis& now,
                      const survey_analysis& before,
                      survey_changes& changes)
{
    using kind = emitter_change::kind;
    // A cheap radio drifts by some parts per million between visits.
    const spectrum& axis = now.scan.front()->data;
    const double slack_hz = 2 * axis.bin_hz + 5e-6 * std::abs(axis.low_hz);
    const coverage earlier(before);
    const coverage later(now);
    for (const auto& emitter : now.bearings) {
        const bearing* twin = twin_of(emitter, before.bearings, slack_hz);
        if (!twin) {
            if (earlier.could_hear(emitter))
                changes.emitters.push_back({ kind::appeared, emitter });
            continue;
        }
        const double power_db = emitter.power_db - twin->power_db;
        const double change_db =
            std::isnan(power_db) ? emitter.level_db - twin->level_db : power_db;
        if (std::abs(change_db) >= notable_level_db)
            changes.emitters.push_back(
                { change_db > 0 ? kind::stronger : kind::weaker, emitter, change_db });
    }
    for (const auto& emitter : before.bearings)
        if (!twin_of(emitter, now.bearings, slack_hz) && later.could_hear(emitter))
            changes.emitters.push_back({ kind::gone, emitter });
}

std::string setting(const survey_analysis& survey, const std::string& name)
{
    for (const auto& [key, value] : survey.survey->info.settings)
        if (key == name)
            return value;
    return "";
}

} // namespace

std::string to_string(emitter_change::kind what)
{
    return std::array{ "new", "gone", "stronger", "weaker" }[static_cast<size_t>(what)];
}

survey_changes compare(const survey_analysis& now, const survey_analysis& before)
{
    if (now.unit != before.unit)
        throw input_error(fmt::format("the survey is in {} and the baseline in {}, so "
                                      "their levels cannot be compared",
                                      to_string(now.unit),
                                      to_string(before.unit)));
    survey_changes changes;
    const coverage earlier(before);
    std::vector<double> noise_changes_db;
    for (const auto* entry : now.scan)
        if (const measurement* twin = earlier.nearest(pointing_of(entry), 1.0 / 3)) {
            changes.directions.push_back(change_between(*entry, *twin));
            noise_changes_db.push_back(changes.directions.back().noise_db);
        }
    if (changes.directions.empty())
        throw input_error("the baseline has no direction in common with the survey");
    changes.noise_db = median(noise_changes_db);
    changes.noise_raised = changes.noise_db >= notable_noise_db;
    compare_emitters(now, before, changes);

    if (changes.directions.size() < now.scan.size())
        changes.warnings.push_back(
            fmt::format("the baseline covers only {} of the {} directions",
                        changes.directions.size(),
                        now.scan.size()));
    if (now.unit == level_unit::dbfs &&
        try_number(setting(now, "radio.gain_db")).value_or(0) !=
            try_number(setting(before, "radio.gain_db")).value_or(0))
        changes.warnings.emplace_back("the baseline was taken at another gain and is not "
                                      "calibrated, so every level differs by that");
    if (now.survey->info.site != before.survey->info.site)
        changes.warnings.emplace_back("the baseline names another site");
    return changes;
}

} // namespace gr::emscan
