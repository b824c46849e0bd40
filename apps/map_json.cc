// SPDX-License-Identifier: GPL-3.0-or-later
#include "map_json.h"
#include <gnuradio/emscan/formats/cities.h>
#include <set>

namespace gr::emscan::app {

json map_json(const std::vector<map_feature>& features,
              const std::vector<geo_position>& centres,
              const std::string& tiles)
{
    json towns = json::array();
    std::set<std::pair<double, double>> known;
    for (const auto& centre : centres)
        for (const double reach_km : { 2500, 500, 120, 30 })
            for (const auto& each : cities_around(centre, reach_km, 25))
                if (known.emplace(each.place.lat_deg, each.place.lon_deg).second)
                    towns.push_back({ each.name,
                                      each.place.lat_deg,
                                      each.place.lon_deg,
                                      each.population });
    return { { "features", json::parse(to_geojson(features, false)) },
             { "tiles", tiles },
             { "towns", towns } };
}

} // namespace gr::emscan::app
