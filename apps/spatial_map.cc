// SPDX-License-Identifier: GPL-3.0-or-later
#include "spatial.h"
#include <fmt/format.h>
#include <set>

namespace gr::emscan::app {
namespace {

using shape = map_feature::shape;

constexpr size_t most_bearings = 12;
constexpr size_t most_masts = 500;
constexpr size_t most_fixes = 30;

void add_bearing(std::vector<map_feature>& features,
                 const std::string& role,
                 const std::string& name,
                 const geo_position& from,
                 const course& way,
                 double sigma_deg)
{
    std::vector<geo_position> wedge{ from };
    for (int step = 4; step >= -4; --step)
        wedge.push_back(destination(
            from,
            { way.distance_km, way.azimuth_deg + std::min(sigma_deg, 45.0) * step / 2 }));
    wedge.push_back(from);
    const decltype(map_feature::properties) facts{ { "azimuth_deg", way.azimuth_deg },
                                                   { "sigma_deg", sigma_deg } };
    features.push_back({ shape::area, "spread", name + ", two sigma", wedge, facts });
    features.push_back(
        { shape::line, role, name, { from, destination(from, way) }, facts });
}

/// The polar diagram: the lowest ring's levels and norms, as distances from the station.
void add_diagram(std::vector<map_feature>& features,
                 const survey_analysis& analysis,
                 const std::optional<norm_findings>& norms,
                 const geo_position& station,
                 double reach_km)
{
    std::vector<std::array<double, 3>> ring;
    double low_db = INFINITY;
    double high_db = -INFINITY;
    for (size_t i = 0; i < analysis.scan.size(); ++i) {
        const measurement& each = *analysis.scan[i];
        const double level_db =
            std::isnan(each.levels.peak_db) ? each.levels.mean_db : each.levels.peak_db;
        if (const direction way = each.context.pointing.value();
            std::abs(way.elevation_deg) <= 3 && !std::isnan(level_db)) {
            const double norm_db = norms ? norms->directions[i].norm_db : missing;
            ring.push_back({ wrap_360(way.azimuth_deg), level_db, norm_db });
            low_db = std::fmin(low_db, std::fmin(level_db, norm_db));
            high_db = std::fmax(high_db, std::fmax(level_db, norm_db));
        }
    }
    std::sort(ring.begin(), ring.end(), [](const auto& a, const auto& b) {
        return a[0] < b[0];
    });
    const double span_db = 1.25 * std::max(high_db - low_db, 10.0);
    for (const size_t part : { 1, 2 }) {
        map_feature line{ shape::line,
                          part == 1 ? "level" : "norm",
                          part == 1 ? "Peak level" : "Norm",
                          {},
                          { { "centre_db", high_db - span_db },
                            { "db_per_km", span_db / reach_km },
                            { "unit", to_string(analysis.unit) } } };
        for (size_t i = 0; ring.size() > 2 && i <= ring.size() &&
                           !std::isnan(ring[i % ring.size()].at(part));
             ++i)
            line.places.push_back(destination(
                station,
                { reach_km * (1 + (ring[i % ring.size()].at(part) - high_db) / span_db),
                  ring[i % ring.size()][0] }));
        if (line.places.size() > 2)
            features.push_back(line);
    }
}

void add_masts(std::vector<map_feature>& features,
               const norm_findings& norms,
               const geo_position& station,
               double reach_km)
{
    std::set<const licensed_transmitter*> behind;
    for (const auto& each : norms.directions)
        behind.insert(each.stations.begin(), each.stations.end());
    std::set<std::pair<double, double>> drawn;
    for (const auto& [source, way, level_db] : norms.norms->signals()) {
        const bool sets_norm = behind.count(source) > 0;
        if (drawn.size() >= most_masts ||
            (way.distance_km > 1.5 * reach_km && !sets_norm) ||
            !drawn.emplace(source->place.lat_deg, source->place.lon_deg).second)
            continue;
        if (sets_norm)
            features.push_back(
                { shape::line, "link", source->name, { station, source->place } });
        features.push_back({ shape::point,
                             "licensed",
                             source->name,
                             { source->place },
                             { { "freq_hz", source->freq_hz },
                               { "eirp_dbw", source->eirp_dbw },
                               { "expected_db", level_db } } });
    }
}

} // namespace

std::vector<map_feature> spatial_findings::features() const
{
    const auto station = position_of(*d_analysis.survey);
    if (!station || d_analysis.pass)
        return {};
    const std::vector<violation> violations =
        d_norms ? d_norms->violations : std::vector<violation>();
    // Among many, only those of violations matter.
    std::vector<const cross_fix*> shown;
    for (const auto& each : violations)
        if (const cross_fix* fix = fix_of(each))
            shown.push_back(fix);
    for (size_t i = 0; !d_norms && i < std::min(d_fixes.size(), most_fixes); ++i)
        shown.push_back(&d_fixes[i]);
    double reach_km = d_norms && d_norms->visibility_km > 0.1 ? d_norms->visibility_km
                      : shown.empty()                         ? 10
                                                              : 0.1;
    for (const cross_fix* fix : shown)
        reach_km = std::max(reach_km, 1.2 * distance_km(*station, fix->place));

    std::vector<map_feature> features;
    if (d_norms && d_norms->visibility_km > 0)
        features.push_back(
            { shape::area,
              "horizon",
              "Visibility of a typical transmitter",
              outline(*station, { d_norms->visibility_km, d_norms->visibility_km }),
              { { "radius_km", d_norms->visibility_km } } });
    if (d_norms)
        add_masts(features, *d_norms, *station, reach_km);
    add_diagram(features, d_analysis, d_norms, *station, 0.6 * reach_km);
    for (size_t i = 0;
         i < std::min(d_analysis.bearings.size(), d_norms ? 0 : most_bearings);
         ++i)
        if (const bearing& each = d_analysis.bearings[i];
            !d_analysis.is_sky(each.towards))
            add_bearing(features,
                        "bearing",
                        fmt::format("Bearing {}", i + 1),
                        *station,
                        { reach_km, each.towards.azimuth_deg },
                        each.sigma_deg);
    for (const auto& each : violations) {
        add_bearing(features,
                    "violation",
                    fmt::format("{}, {:.0f} dB over", each.kind, each.excess_db),
                    *station,
                    { reach_km, azimuth_of(each).first },
                    azimuth_of(each).second);
        if (!each.stations.empty())
            features.push_back({ shape::point,
                                 "candidate",
                                 each.stations.front()->name + ", overpowered",
                                 { each.stations.front()->place },
                                 { { "excess_db", each.excess_db } } });
    }
    for (const cross_fix* fix : shown) {
        const auto number = static_cast<double>(fix - d_fixes.data() + 1);
        const decltype(map_feature::properties) facts{ { "key", number },
                                                       { "freq_hz", fix->freq_hz },
                                                       { "major_km",
                                                         fix->ellipse95.major_km },
                                                       { "caution", fix->caution } };
        for (const auto& each : fix->sightings)
            if (each.survey != d_analysis.survey->info.id) {
                add_bearing(features,
                            "bearing",
                            fmt::format("From survey {}", each.survey),
                            each.from,
                            { 1.15 * distance_km(each.from, fix->place),
                              each.seen.towards.azimuth_deg },
                            each.seen.sigma_deg);
                features.push_back({ shape::point,
                                     "station",
                                     fmt::format("Survey {}", each.survey),
                                     { each.from } });
            }
        features.push_back({ shape::area,
                             "candidate",
                             fmt::format("Fix {}, 95 %", number),
                             outline(fix->place, fix->ellipse95),
                             facts });
        features.push_back({ shape::point,
                             "candidate",
                             fmt::format("Fix {}", number),
                             { fix->place },
                             facts });
    }
    const std::string& name = d_analysis.survey->info.site;
    features.push_back(
        { shape::point, "station", name.empty() ? "Station" : name, { *station } });
    return features;
}

} // namespace gr::emscan::app
