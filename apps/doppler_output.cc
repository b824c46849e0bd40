// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/map_features.h>
#include <gnuradio/emscan/formats/solution_table.h>
#include <gnuradio/emscan/store/receptions.h>
#include <gnuradio/emscan/store/sites.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

std::string map_text(const std::vector<map_feature>& features,
                     export_format format,
                     const std::string& title)
{
    if (format == export_format::cef)
        throw input_error("CEF holds spectra, not places; use csv, geojson or kml");
    return format == export_format::kml ? to_kml(features, title) : to_geojson(features);
}

} // namespace

void print_solutions(
    const std::vector<std::pair<std::string, doppler_solution>>& solutions)
{
    std::vector<std::vector<std::string>> rows{ { "input",
                                                  "latitude",
                                                  "longitude",
                                                  "probability",
                                                  "95 % ellipse km",
                                                  "along",
                                                  "MHz",
                                                  "closest approach",
                                                  "quality" } };
    for (const auto& [name, solution] : solutions)
        for (const auto& each : solution.candidates) {
            const bool is_first = &each == &solution.candidates.front();
            rows.push_back({ is_first ? name : "  or",
                             fixed(each.place.lat_deg, 4),
                             fixed(each.place.lon_deg, 4),
                             fixed(each.probability, 2),
                             fmt::format("{:.1f} x {:.1f}",
                                         each.ellipse95.major_km,
                                         each.ellipse95.minor_km),
                             fixed(each.ellipse95.azimuth_deg, 0),
                             fixed(each.freq_hz / 1e6, 6),
                             each.tca ? to_second(*each.tca) : "-",
                             is_first ? solution.quality() : "" });
        }
    print_table(rows);
}

void print_sites(const std::vector<interference_site>& sites, const site_rules& rules)
{
    std::vector<std::vector<std::string>> rows{ { "site",
                                                  "passes",
                                                  "latitude",
                                                  "longitude",
                                                  "95 % km",
                                                  "iterated km",
                                                  "MHz",
                                                  "last heard",
                                                  "state" } };
    for (const auto& each : sites)
        rows.push_back({ std::to_string(each.id),
                         std::to_string(each.passes),
                         fixed(each.best.place.lat_deg, 4),
                         fixed(each.best.place.lon_deg, 4),
                         fixed(each.best.radius_km, 1),
                         fixed(each.iterated.radius_km, 1),
                         fixed(each.mean_hz / 1e6, 4),
                         each.last == 0 ? "-" : to_second(each.last),
                         !each.is_open()     ? "closed"
                         : each.meets(rules) ? "ALERT"
                         : each.mirror       ? fmt::format("or at {:.2f}, {:.2f}",
                                                     each.mirror->lat_deg,
                                                     each.mirror->lon_deg)
                                             : "" });
    print_table(rows);
}

export_format parse_export_format(const std::string& name)
{
    return static_cast<export_format>(
        choose("format", name, { "csv", "cef", "geojson", "kml" }));
}

export_format format_by_suffix(const std::string& path)
{
    const std::string lower = to_lower(path);
    return ends_with(lower, ".cef")   ? export_format::cef
           : ends_with(lower, "json") ? export_format::geojson
           : ends_with(lower, ".kml") ? export_format::kml
                                      : export_format::csv;
}

std::string solutions_text(const std::vector<pass_solution>& solutions,
                           export_format format)
{
    if (format == export_format::csv)
        return solutions_csv(solutions);
    std::vector<map_feature> features;
    for (const auto& each : solutions)
        add_features(features,
                     each,
                     each.hex_id.empty() ? fmt::format("Solution {}", each.id)
                                         : "Beacon " + each.hex_id);
    return map_text(features, format, "Doppler solutions");
}

std::string sites_text(const std::vector<interference_site>& sites, export_format format)
{
    if (format == export_format::csv)
        return sites_csv(sites);
    std::vector<map_feature> features;
    for (const auto& each : sites)
        add_features(features, each);
    return map_text(features, format, "Interference sites");
}

std::unique_ptr<campaign> open_with_sites(const std::string& path)
{
    auto opened = std::make_unique<campaign>(path, campaign::access::read);
    if (are_sites_behind(*opened)) {
        opened = std::make_unique<campaign>(path, campaign::access::write);
        update_sites(*opened, load_site_rules(*opened), false);
    }
    return opened;
}

bool prefers_surveys(const std::string& path)
{
    const campaign source(path, campaign::access::read);
    if (count_receptions(source) + count_solutions(source) == 0)
        return true;
    // A tracked pass leaves a survey of its levels beside its solutions.
    const auto surveys = source.surveys();
    return !surveys.empty() && surveys.back().measurements > 0 &&
           !source.load(surveys.back().info.id, false).pass;
}

} // namespace gr::emscan::app
