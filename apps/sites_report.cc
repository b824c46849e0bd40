// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include "doppler_report.h"
#include "drawing.h"
#include "map_json.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/formats/alert_text.h>
#include <gnuradio/emscan/formats/cities.h>
#include <gnuradio/emscan/store/receptions.h>
#include <gnuradio/emscan/store/sites.h>

namespace gr::emscan::app {
namespace {

constexpr size_t most_on_map = 2000;
constexpr size_t most_in_detail = 30;
constexpr size_t most_solutions_each = 1000;

/// East and north of a site's best estimate.
json offset_km(const interference_site& site, const geo_position& place)
{
    const course way = course_between(site.best.place, place);
    return { way.distance_km * std::sin(to_rad(way.azimuth_deg)),
             way.distance_km * std::cos(to_rad(way.azimuth_deg)) };
}

json details_of(const campaign& source,
                const interference_site& site,
                std::vector<map_feature>& features)
{
    json details{ { "near", describe_place(site.best.place) },
                  { "position", degrees_and_minutes(site.best.place) },
                  { "duration", duration_text(site.first, site.last) },
                  { "mean_km", offset_km(site, site.mean.place) },
                  { "iterated_km", offset_km(site, site.iterated.place) },
                  { "truth_km",
                    site.feedback.position ? offset_km(site, *site.feedback.position)
                                           : json() },
                  { "fixes", json::array() },
                  { "alerts", json::array() } };
    const std::vector<pass_solution> members = load_solutions(source, site.id);
    for (size_t i = 0; i < members.size();
         i += 1 + members.size() / most_solutions_each) {
        const pass_solution& each = members[i];
        details["fixes"].push_back(
            { { "time", each.time() == 0 ? json() : json(to_second(each.time())) },
              { "freq_hz", each.freq_hz() },
              { "real_km", offset_km(site, each.real().place) },
              { "distance_km", distance_km(site.best.place, each.real().place) },
              { "mirror_km",
                each.mirror().exists() ? offset_km(site, each.mirror().place)
                                       : json() } });
        if (!each.is_sideband)
            features.push_back({ map_feature::shape::point,
                                 "fix",
                                 each.time() == 0 ? each.sat : to_second(each.time()),
                                 { each.real().place } });
    }
    for (const auto& alert : load_alerts(source, site.id))
        details["alerts"].push_back(
            { { "reason", alert.reason },
              { "time",
                alert.site.last == 0 ? json() : json(to_second(alert.site.last)) },
              { "passes", alert.site.passes },
              { "radius_km", alert.site.best.radius_km } });
    return details;
}

} // namespace

std::string write_sites_report(const std::string& campaign_path,
                               const std::string& folder,
                               const std::string& tiles)
{
    const auto source = open_with_sites(campaign_path);
    const site_rules rules = load_site_rules(*source);
    const int64_t mid = load_mid(*source);
    std::vector<interference_site> sites = load_sites(*source);
    json document{ { "subject", "sites" },
                   { "simulated", has_simulated_receptions(*source) },
                   { "site_count", sites.size() },
                   { "pass_count", count_receptions(*source) },
                   { "solution_count", count_solutions(*source) },
                   { "rules",
                     { { "radius_km", rules.radius_km },
                       { "span_hz", rules.span_hz },
                       { "alert_passes", rules.alert_passes },
                       { "alert_radius_km", rules.alert_radius_km } } },
                   { "warnings", json::array() },
                   { "sites", json::array() } };
    sites.resize(std::min(sites.size(), most_on_map));
    std::vector<map_feature> features;
    std::vector<geo_position> centres;
    for (const auto& site : sites) {
        json& item = document["sites"].emplace_back(as_json(site, rules, mid));
        const bool has_details =
            centres.size() < most_in_detail && (site.passes > 1 || sites.size() <= 5);
        item["details"] = has_details ? details_of(*source, site, features) : json();
        const size_t first = features.size();
        if (has_details) {
            centres.push_back(site.best.place);
            add_features(features, site);
        } else {
            features.push_back({ map_feature::shape::point,
                                 "lone",
                                 "Site " + std::to_string(site.id),
                                 { site.best.place } });
        }
        for (size_t i = first; i < features.size(); ++i)
            features[i].properties.emplace_back("key", static_cast<double>(site.id));
    }
    if (centres.empty() && !sites.empty())
        centres.push_back(sites.front().best.place);
    document["map"] = map_json(features, centres, tiles);
    return draw_report(folder, dump(document));
}

} // namespace gr::emscan::app
