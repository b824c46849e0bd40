// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "findings.h"
#include "map_json.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/survey_json.h>
#include <gnuradio/emscan/store/campaign.h>
#include <fmt/format.h>
#include <filesystem>

namespace gr::emscan::app {
namespace {

using text_table = std::vector<std::vector<std::string>>;

/// In the survey's own file the baseline is the survey before it; elsewhere, the newest.
survey_data load_baseline(const findings_request& request, int64_t current_id)
{
    const campaign source(request.baseline, campaign::access::read);
    if (request.baseline_survey ||
        !std::filesystem::equivalent(request.baseline, request.campaign))
        return source.load(request.baseline_survey);
    int64_t earlier = current_id;
    for (const auto& each : source.surveys())
        if (each.info.id < current_id && each.measurements > 0)
            earlier = each.info.id;
    if (earlier == current_id)
        warn("the baseline holds no earlier survey, so the survey is compared with "
             "itself");
    return source.load(earlier);
}

std::string class_of(emission_class kind)
{
    return kind == emission_class::unknown ? "-" : to_string(kind);
}

void print_bearings(const survey_analysis& analysis)
{
    if (analysis.bearings.empty())
        print("No bearing: no direction stands out.");
    text_table rows{ { "bearing",
                       "azimuth",
                       "sigma",
                       "elevation",
                       "excess dB",
                       "level",
                       "MHz",
                       "width kHz",
                       "class",
                       "" } };
    for (const auto& each : analysis.bearings)
        rows.push_back(
            { std::to_string(rows.size()),
              fixed(each.towards.azimuth_deg, 1),
              fixed(each.sigma_deg, 1),
              fixed(std::isnan(each.elevation_sigma_deg) ? missing
                                                         : each.towards.elevation_deg,
                    1),
              fixed(each.excess_db(), 1),
              fixed(each.level_db, 1),
              fixed(each.freq_hz / 1e6, 4),
              fixed(each.band ? each.band->width_hz() / 1e3 : missing, 1),
              class_of(each.kind),
              each.caution });
    if (rows.size() > 1)
        print_table(rows);
    if (analysis.undirected.empty())
        return;
    std::vector<std::string> lines;
    for (const auto& each : analysis.undirected)
        if (lines.size() < 10)
            lines.push_back(format_frequency(each.freq_hz));
    print(fmt::format("Heard alike in every direction: {}{}",
                      join(lines, ", "),
                      analysis.undirected.size() > lines.size() ? ", ..." : ""));
}

void print_pass(const tracked_pass& pass,
                const pass_findings& found,
                const survey_analysis& analysis)
{
    print(fmt::format("{} was followed within {:.1f} degrees.",
                      pass.satellite.label(),
                      found.worst_error_deg));
    if (!std::isnan(pass.freq_hz))
        print(fmt::format("On {} it was heard at {} of {} points{}.",
                          format_frequency(pass.freq_hz, 9),
                          found.heard,
                          found.points.size(),
                          found.heard > 0 ? fmt::format(", typically at {:.1f} {}",
                                                        found.signal_db,
                                                        to_string(analysis.unit))
                                          : ""));
    text_table rows{ { "other emission MHz",
                       "width kHz",
                       "power",
                       "loudest at azimuth",
                       "elevation",
                       "% of the pass",
                       "" } };
    for (const auto& each : found.emissions) {
        const direction way =
            analysis.scan[each.strongest]->context.pointing.value_or(direction{});
        rows.push_back({ fixed(each.band.center_hz() / 1e6, 4),
                         fixed(each.band.width_hz() / 1e3, 1),
                         fixed(each.power_db, 1),
                         fixed(way.azimuth_deg, 1),
                         fixed(way.elevation_deg, 1),
                         fixed(100 * each.share, 0),
                         each.is_from_ground ? "from the ground" : "" });
    }
    if (rows.size() > 1)
        print_table(rows);
}

void print_changes(const survey_changes& changes)
{
    print(fmt::format("\nSince the baseline the noise floor has {}: {:+.1f} dB",
                      changes.noise_raised ? "RISEN" : "not risen",
                      changes.noise_db));
    text_table emitters{ { "emitter", "azimuth", "MHz", "level", "change dB" } };
    for (const auto& each : changes.emitters)
        emitters.push_back({ to_string(each.what),
                             fixed(each.emitter.towards.azimuth_deg, 1),
                             fixed(each.emitter.freq_hz / 1e6, 4),
                             fixed(each.emitter.level_db, 1),
                             fixed(each.change_db, 1) });
    text_table ways{
        { "changed at azimuth", "elevation", "peak dB", "mean dB", "noise dB", "" }
    };
    for (const auto& each : changes.directions)
        if (each.changed)
            ways.push_back({ fixed(each.pointing.azimuth_deg, 1),
                             fixed(each.pointing.elevation_deg, 1),
                             fixed(each.peak_db, 1),
                             fixed(each.mean_db, 1),
                             fixed(each.noise_db, 1),
                             each.noise_raised ? "noise raised" : "" });
    for (const auto* rows : { &emitters, &ways })
        if (rows->size() > 1)
            print_table(*rows);
    if (emitters.size() == 1 && ways.size() == 1)
        print("Nothing else has changed.");
}

void print_summary(const survey_analysis& analysis)
{
    text_table rows{ { to_string(analysis.unit), "peak", "mean", "noise", "corrected" } };
    const auto add = [&](const std::string& name,
                         const level_summary& levels,
                         double level_range::*figure) {
        rows.push_back({ name,
                         fixed(levels.peak.*figure, 1),
                         fixed(levels.mean.*figure, 1),
                         fixed(levels.noise.*figure, 1),
                         fixed(levels.noise_corrected.*figure, 1) });
    };
    add("average", analysis.summary, &level_range::average_db);
    add("max", analysis.summary, &level_range::max_db);
    add("min", analysis.summary, &level_range::min_db);
    if (analysis.ground.directions > 0 && analysis.sky.directions > 0) {
        add("ground average", analysis.ground, &level_range::average_db);
        add("sky average", analysis.sky, &level_range::average_db);
    }
    for (const auto role : { antenna_role::omni, antenna_role::terminator }) {
        std::vector<const measurement*> references;
        for (const auto& each : analysis.survey->measurements)
            if (each.context.role == role)
                references.push_back(&each);
        if (!references.empty())
            add(to_string(role), summarize(references), &level_range::average_db);
    }
    print("");
    print_table(rows);
}

} // namespace

void findings_request::declare(flags& flags)
{
    flags.required("--db", "FILE", campaign, "The campaign");
    flags.whole("--survey", survey, 1, 1e15, "Which of its surveys (the newest)");
    flags.number("--threshold",
                 "DB",
                 options.threshold_db,
                 -300,
                 300,
                 "Flag peaks above this level, in the survey's unit");
    flags.number("--beamwidth",
                 "DEG",
                 options.beamwidth_deg,
                 0.01,
                 360,
                 "The antenna's beamwidth, in place of the stored one");
    flags.number("--min-excess",
                 "DB",
                 options.min_excess_db,
                 0.01,
                 200,
                 "The least rise that gives a bearing (3)");
    norms.declare(flags);
}

void findings_request::declare_baseline(flags& flags)
{
    flags.optional("--baseline",
                   "FILE",
                   baseline,
                   "Show what changed since a survey in this campaign");
    flags.whole("--baseline-survey",
                baseline_survey,
                1,
                1e15,
                "Which of the baseline's surveys (the newest earlier one)");
}

survey_data findings_request::load() const
{
    const emscan::campaign source(campaign, campaign::access::read);
    survey_data data = source.load(survey);
    if (const size_t count = source.surveys().size(); count > 1 && !survey)
        tell(fmt::format(
            "{} holds {} surveys, and this is number {}; pick another with --survey",
            campaign,
            count,
            data.info.id));
    return data;
}

findings::findings(const findings_request& request)
    : d_survey(request.load()),
      d_analysis(analyze(d_survey, request.options)),
      d_spatial(d_analysis, request.norms, request.campaign, request.options),
      d_tiles(request.tiles)
{
    if (request.baseline.empty() && request.baseline_survey)
        throw input_error("--baseline-survey needs --baseline");
    if (!request.baseline.empty()) {
        const survey_data before = load_baseline(request, d_survey.info.id);
        const survey_changes changes = with_context(request.baseline, [&] {
            return compare(d_analysis, analyze(before, request.options));
        });
        d_analysis.warnings.insert(
            d_analysis.warnings.end(), changes.warnings.begin(), changes.warnings.end());
        d_changes = changes;
    }
    for (const auto& warning : d_analysis.warnings)
        warn(warning);
}

json findings::document(bool for_page) const
{
    json whole = json::parse(analysis_json(d_analysis, d_changes, for_page));
    d_spatial.add_to(whole);
    if (const auto features =
            for_page ? d_spatial.features() : std::vector<map_feature>();
        !features.empty())
        whole["map"] = map_json(features, features.back().places, d_tiles);
    return whole;
}

void findings::print_overview() const
{
    const survey_info& info = d_survey.info;
    print(fmt::format("Survey {}{}: {} directions{}\n",
                      info.id,
                      info.site.empty() ? "" : " at " + in_quotes(info.site),
                      d_analysis.scan.size(),
                      info.simulated ? ", simulated" : ""));
    if (d_analysis.pass && d_survey.pass)
        print_pass(*d_survey.pass, *d_analysis.pass, d_analysis);
    else
        print_bearings(d_analysis);
    if (d_changes)
        print_changes(*d_changes);
    print_summary(d_analysis);
    d_spatial.print();
}

void findings::print_directions() const
{
    text_table rows{ { "azimuth",
                       "elevation",
                       "peak",
                       "mean",
                       "noise",
                       "corrected",
                       "peak MHz",
                       "class",
                       "" } };
    for (const auto* each : d_analysis.scan) {
        const direction way = each->context.pointing.value_or(direction{});
        const aggregates& levels = each->levels;
        rows.push_back(
            { fixed(way.azimuth_deg, 1),
              fixed(way.elevation_deg, 1),
              fixed(levels.peak_db, 1),
              fixed(levels.mean_db, 1),
              fixed(levels.noise_db, 1),
              fixed(levels.noise_corrected_db, 1),
              fixed(levels.peak_hz / 1e6, 4),
              class_of(levels.kind),
              levels.peak_db > d_analysis.threshold_db ? "above the threshold" : "" });
    }
    print("");
    print_table(rows);
}

} // namespace gr::emscan::app
