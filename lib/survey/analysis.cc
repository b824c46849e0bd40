// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/survey/analysis.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

level_range range_of(const std::vector<const measurement*>& scan,
                     double aggregates::*level_db)
{
    level_range range;
    double sum = 0;
    double count = 0;
    for (const auto* each : scan) {
        const double value_db = each->levels.*level_db;
        if (std::isnan(value_db))
            continue;
        sum += from_db(value_db);
        ++count;
        range.max_db = std::fmax(range.max_db, value_db);
        range.min_db = std::fmin(range.min_db, value_db);
    }
    if (count > 0)
        range.average_db = to_db(sum / count);
    return range;
}

void warn_about_quality(const survey_data& survey, std::vector<std::string>& warnings)
{
    const auto& all = survey.measurements;
    if (static_cast<int64_t>(all.size()) < survey.info.planned_steps)
        warnings.push_back(fmt::format("the survey is unfinished, with {} of {} steps; "
                                       "go on with emscan survey --resume",
                                       all.size(),
                                       survey.info.planned_steps));
    const auto warn = [&](const char* what, auto&& test) {
        if (const auto count = std::count_if(all.begin(), all.end(), test))
            warnings.push_back(
                fmt::format("{} of {} measurements {}", count, all.size(), what));
    };
    warn("hold clipped samples, which make false signals; lower the gain",
         [](const auto& each) { return each.data.clipped_samples > 0; });
    warn("lost samples to overflows, so brief signals may be missing",
         [](const auto& each) { return each.data.gaps > 0; });
    warn("have no reading from the rotator, and are left out of the directions",
         [](const auto& each) {
             return each.context.commanded && !each.context.pointing;
         });
    warn("have bins that were not measured",
         [](const auto& each) { return each.levels.missing_bins > 0; });
}

} // namespace

level_summary summarize(const std::vector<const measurement*>& scan)
{
    return { scan.size(),
             range_of(scan, &aggregates::peak_db),
             range_of(scan, &aggregates::mean_db),
             range_of(scan, &aggregates::noise_db),
             range_of(scan, &aggregates::noise_corrected_db) };
}

survey_analysis analyze(const survey_data& survey, const analysis_options& options)
{
    if (survey.measurements.empty())
        throw input_error(fmt::format("survey {} holds no measurements", survey.info.id));
    survey_analysis result;
    result.survey = &survey;
    result.unit = survey.measurements.front().data.unit;
    for (const auto& each : survey.measurements)
        if (each.data.unit != result.unit)
            throw input_error(fmt::format("survey {} mixes levels in {} and {}",
                                          survey.info.id,
                                          to_string(result.unit),
                                          to_string(each.data.unit)));
    const auto given_or = [](double given, double stored) {
        return std::isnan(given) ? stored : given;
    };
    result.threshold_db = given_or(options.threshold_db, survey.info.threshold_db);

    result.scan = directional(survey);
    std::vector<const measurement*> ground;
    std::vector<const measurement*> sky;
    for (const auto* each : result.scan)
        (result.is_sky(each->context.pointing.value_or(direction{})) ? sky : ground)
            .push_back(each);
    result.summary = summarize(result.scan);
    result.ground = summarize(ground);
    result.sky = summarize(sky);

    if (survey.pass && !result.scan.empty())
        result.pass = analyze_pass(*survey.pass, survey.info, result.scan);
    else
        static_cast<bearing_findings&>(result) =
            find_bearings(result.scan,
                          { given_or(options.beamwidth_deg, survey.info.beamwidth_deg),
                            survey.info.side_lobe_db,
                            options.min_excess_db });
    for (auto& each : result.bearings) {
        each.sigma_deg = std::hypot(each.sigma_deg, survey.info.pointing_sigma_deg);
        each.elevation_sigma_deg =
            std::hypot(each.elevation_sigma_deg, survey.info.pointing_sigma_deg);
    }
    warn_about_quality(survey, result.warnings);
    return result;
}

} // namespace gr::emscan
