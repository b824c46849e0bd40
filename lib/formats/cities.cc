// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/formats/cities.h>
#include <fmt/format.h>
#include <geonames.h>
#include <algorithm>
#include <array>

namespace gr::emscan {
namespace {

/// The largest first.
const std::vector<city>& all_cities()
{
    static const auto cities = [] {
        std::vector<city> list;
        for (int i = 0; i < geonames_get_n_cities(); ++i) {
            GeonamesCity* each = geonames_get_city(i);
            list.push_back(
                { geonames_city_get_name(each),
                  geonames_city_get_country(each),
                  { geonames_city_get_latitude(each), geonames_city_get_longitude(each) },
                  static_cast<double>(geonames_city_get_population(each)) });
            geonames_city_free(each);
        }
        std::stable_sort(list.begin(), list.end(), [](const auto& a, const auto& b) {
            return a.population > b.population;
        });
        return list;
    }();
    return cities;
}

/// On a sphere, or infinite if the latitudes alone are over `most_km` apart.
double rough_km(const geo_position& one, const geo_position& other, double most_km)
{
    constexpr double km_per_deg = 111.2;
    return std::abs(one.lat_deg - other.lat_deg) * km_per_deg > most_km
               ? INFINITY
               : km_per_deg * separation_deg({ one.lon_deg, one.lat_deg },
                                             { other.lon_deg, other.lat_deg });
}

} // namespace

city nearest_city(const geo_position& place)
{
    const city* nearest = &all_cities().at(0);
    double least_km = INFINITY;
    for (const auto& each : all_cities())
        if (const double apart_km = rough_km(place, each.place, least_km);
            apart_km < least_km) {
            least_km = apart_km;
            nearest = &each;
        }
    return *nearest;
}

std::vector<city> cities_around(const geo_position& place, double reach_km, size_t most)
{
    std::vector<city> found;
    for (const auto& each : all_cities())
        if (found.size() < most && rough_km(place, each.place, reach_km) < reach_km &&
            std::none_of(found.begin(), found.end(), [&](const city& other) {
                return rough_km(other.place, each.place, reach_km) < reach_km / 6;
            }))
            found.push_back(each);
    return found;
}

std::string compass_point(double azimuth_deg)
{
    return std::array{ "N", "NE", "E", "SE", "S", "SW", "W", "NW" }.at(
        static_cast<size_t>(wrap_360(azimuth_deg + 22.5) / 45));
}

std::string describe_place(const geo_position& place)
{
    const city town = nearest_city(place);
    const course way = course_between(town.place, place);
    return fmt::format("{:.0f} km {} of {}, {}",
                       way.distance_km,
                       compass_point(way.azimuth_deg),
                       town.name,
                       town.country);
}

} // namespace gr::emscan
