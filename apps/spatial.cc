// SPDX-License-Identifier: GPL-3.0-or-later
#include "spatial.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/transmitter_list.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <gnuradio/emscan/store/campaign.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

constexpr double least_base_km = 0.05;
constexpr size_t most_sites = 20;
constexpr size_t most_bearings_each = 300;
constexpr size_t most_printed = 20;

std::vector<std::string>
names_of(const std::vector<const licensed_transmitter*>& stations)
{
    std::vector<std::string> names;
    for (const auto* each : stations)
        names.push_back(each->name);
    return names;
}

bool is_of(const violation& found, const bearing& seen, const direction& pointing)
{
    return !(seen.freq_hz < found.band.low_hz || seen.freq_hz > found.band.high_hz) &&
           separation_deg(seen.towards, pointing) < seen.beamwidth_deg / 2;
}

} // namespace

void norm_request::declare(flags& flags)
{
    flags.optional("--transmitters",
                   "TABLE",
                   list_path,
                   "Judge the levels against this list of licensed transmitters");
    flags.optional(
        "--mapping", "FILE.toml", mapping_path, "What that list's columns mean");
    flags.optional(
        "--model",
        "free-space|hata|p1546",
        [this](const std::string& text) { options.model = parse_land_model(text); },
        "The path loss (hata, from 30 to 3000 MHz)");
    flags.optional(
        "--area",
        "NAME",
        [this](const std::string& text) { options.area = parse_surroundings(text); },
        "Round the station: rural, suburban (default), urban, dense-urban or sea");
    flags.optional("--p1546-table", "FILE", curves_path, "P.1546's curves");
    flags.number("--time",
                 "PERCENT",
                 options.time_percent,
                 1,
                 50,
                 "P.1546's share of the time (50)");
    flags.number("--sea",
                 "SHARE",
                 options.sea_share,
                 0,
                 1,
                 "P.1546's share of each path that is sea (0)");
    flags.number("--protection",
                 "DB",
                 options.protection_db,
                 -100,
                 100,
                 "For planning: the protection ratio, which is added to each norm");
    flags.number("--margin",
                 "DB",
                 options.margin_db,
                 0,
                 100,
                 "A violation passes its norm by this (3)");
    flags.number("--antenna-gain",
                 "DBI",
                 receiver.gain_dbi,
                 -50,
                 90,
                 "For levels in dBm, in place of the stored one");
    flags.number("--antenna-height",
                 "M",
                 receiver.height_m,
                 0.1,
                 1e4,
                 "In place of the stored one");
    flags.frequency("--rbw",
                    receiver.rbw_hz,
                    1e-3,
                    "The resolution bandwidth of levels that have no spectra");
    flags.optional(
        "--band",
        "LO:HI",
        [this](const std::string& text) { receiver.band = parse_band(text); },
        "The band of levels that have no spectra");
}

spatial_findings::spatial_findings(survey_analysis& analysis,
                                   const norm_request& request,
                                   const std::string& campaign_path,
                                   const analysis_options& options)
    : d_analysis(analysis)
{
    cross_bearings(campaign_path, options);
    if (request.list_path.empty())
        return;
    transmitter_list list = read_transmitters(request.list_path, request.mapping_path);
    norm_options chosen = request.options;
    if (!request.curves_path.empty()) {
        chosen.curves =
            std::make_shared<p1546_curves>(read_p1546_curves(request.curves_path));
        chosen.model =
            chosen.model == land_model::usual ? land_model::p1546 : chosen.model;
    }
    norm_receiver given = request.receiver;
    given.beamwidth_deg = options.beamwidth_deg;
    std::vector<std::string>& warnings = analysis.warnings;
    d_norms =
        apply_norms(analysis,
                    std::make_shared<norm_set>(std::move(list.transmitters),
                                               chosen,
                                               receiver_of(analysis, given, warnings)));
    for (const auto& more : { list.warnings, d_norms->norms->warnings() })
        warnings.insert(warnings.end(), more.begin(), more.end());
}

/// This survey stands for its site, and the newest for each other one.
void spatial_findings::cross_bearings(const std::string& campaign_path,
                                      const analysis_options& options)
{
    const auto own = position_of(*d_analysis.survey);
    if (!own || d_analysis.pass)
        return;
    std::vector<geo_position> sites;
    std::vector<sighting> sightings;
    const auto is_new = [&](const geo_position& place) {
        return std::none_of(sites.begin(), sites.end(), [&](const auto& each) {
            return distance_km(each, place) < least_base_km;
        });
    };
    const auto add = [&](const survey_analysis& found, const geo_position& place) {
        sites.push_back(place);
        for (size_t i = 0; i < std::min(found.bearings.size(), most_bearings_each); ++i)
            if (!found.is_sky(found.bearings[i].towards))
                sightings.push_back({ found.survey->info.id, place, found.bearings[i] });
    };
    add(d_analysis, *own);
    const campaign source(campaign_path, campaign::access::read);
    const std::vector<survey_listing> surveys = source.surveys();
    for (auto each = surveys.rbegin();
         each != surveys.rend() && sites.size() < most_sites;
         ++each) {
        if (each->measurements == 0 ||
            (each->info.position && !is_new(*each->info.position)))
            continue;
        const survey_data outline = source.load(each->info.id, false);
        if (const auto place = position_of(outline);
            place && !outline.pass && is_new(*place))
            add(analyze(source.load(each->info.id),
                        { missing, options.beamwidth_deg, options.min_excess_db }),
                *place);
    }
    fix_findings found = find_fixes(sightings);
    d_fixes = std::move(found.fixes);
    if (found.refusals.size() > 3)
        found.refusals = { fmt::format(
            "{} pairs of bearings are too near parallel to cross",
            found.refusals.size()) };
    d_analysis.warnings.insert(
        d_analysis.warnings.end(), found.refusals.begin(), found.refusals.end());
}

const cross_fix* spatial_findings::fix_of(const violation& found) const
{
    for (const auto& fix : d_fixes)
        for (const auto& each : fix.sightings)
            if (each.survey == d_analysis.survey->info.id &&
                is_of(found,
                      each.seen,
                      d_analysis.scan[found.direction]->context.pointing.value()))
                return &fix;
    return nullptr;
}

std::pair<double, double> spatial_findings::azimuth_of(const violation& found) const
{
    const direction pointing = d_analysis.scan[found.direction]->context.pointing.value();
    for (const auto& each : d_analysis.bearings)
        if (is_of(found, each, pointing))
            return { each.towards.azimuth_deg, each.sigma_deg };
    return { pointing.azimuth_deg, d_norms.value().norms->receiver().sector_deg / 2 };
}

void spatial_findings::add_to(json& document) const
{
    for (const auto& fix : d_fixes) {
        json bearings;
        for (const auto& each : fix.sightings)
            bearings.push_back({ { "survey", each.survey },
                                 { "azimuth_deg", each.seen.towards.azimuth_deg },
                                 { "sigma_deg", each.seen.sigma_deg },
                                 { "distance_km", distance_km(each.from, fix.place) } });
        document["fixes"].push_back(
            { { "lat_deg", fix.place.lat_deg },
              { "lon_deg", fix.place.lon_deg },
              { "freq_hz", fix.freq_hz },
              { "ellipse95",
                { { "major_km", fix.ellipse95.major_km },
                  { "minor_km", fix.ellipse95.minor_km },
                  { "azimuth_deg", fix.ellipse95.azimuth_deg } } },
              { "crossing_deg", fix.crossing_deg },
              { "caution", fix.caution },
              { "bearings", bearings } });
    }
    if (!d_norms)
        return;
    for (size_t i = 0; i < d_norms->directions.size(); ++i) {
        const direction_norm& each = d_norms->directions[i];
        document["directions"][i].update(
            { { "norm_db", each.norm_db },
              { "sector_norm_db", each.sector_norm_db },
              { "deviation_db", each.deviation_db },
              { "verdict", each.verdict.empty() ? json() : json(each.verdict) },
              { "stations", names_of(each.stations) } });
    }
    document["violations"] = json::array();
    for (const auto& each : d_norms->violations) {
        const cross_fix* fix = fix_of(each);
        document["violations"].push_back(
            { { "kind", each.kind },
              { "azimuth_deg", azimuth_of(each).first },
              { "sigma_deg", azimuth_of(each).second },
              { "freq_hz", each.freq_hz },
              { "level_db", each.level_db },
              { "excess_db", each.excess_db },
              { "stations", names_of(each.stations) },
              { "direction", each.direction },
              { "fix", fix ? json(fix - d_fixes.data()) : json() } });
    }
    const norm_options& options = d_norms->norms->options();
    document["norms"] = { { "transmitters", d_norms->norms->signals().size() },
                          { "visibility_km", d_norms->visibility_km },
                          { "protection_db", options.protection_db },
                          { "margin_db", options.margin_db } };
}

void spatial_findings::print() const
{
    if (d_norms && !d_norms->directions.front().verdict.empty()) {
        std::vector<std::vector<std::string>> rows{
            { "violation", "azimuth", "MHz", "level", "dB over", "licensed there" }
        };
        for (const auto& each : d_norms->violations)
            rows.push_back({ each.kind,
                             fixed(azimuth_of(each).first, 1),
                             fixed(each.freq_hz / 1e6, 4),
                             fixed(each.level_db, 1),
                             fixed(each.excess_db, 1),
                             join(names_of(each.stations), ", ") });
        app::print(fmt::format("\n{} against {} licensed transmitters",
                               rows.size() > 1 ? "Violations" : "No violation",
                               d_norms->norms->signals().size()));
        if (rows.size() > 1)
            print_table(rows);
    }
    if (d_fixes.empty())
        return;
    std::vector<std::vector<std::string>> rows{
        { "fix", "latitude", "longitude", "95 % ellipse km", "MHz", "sites", "" }
    };
    for (size_t i = 0; i < std::min(d_fixes.size(), most_printed); ++i) {
        const cross_fix& fix = d_fixes[i];
        rows.push_back({ std::to_string(i + 1),
                         fixed(fix.place.lat_deg, 5),
                         fixed(fix.place.lon_deg, 5),
                         fmt::format("{:.2f} x {:.2f}",
                                     fix.ellipse95.major_km,
                                     fix.ellipse95.minor_km),
                         fixed(fix.freq_hz / 1e6, 4),
                         std::to_string(fix.sightings.size()),
                         fix.caution });
    }
    app::print("");
    print_table(rows);
    if (d_fixes.size() > most_printed)
        app::print(
            fmt::format("and {} more, with --json", d_fixes.size() - most_printed));
}

} // namespace gr::emscan::app
