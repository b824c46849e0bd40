// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/formats/cities.h>
#include <fmt/format.h>
#include <geonames.h>
#include <algorithm>
#include <array>

namespace gr::emscan {
namespace {

constexpr double km_per_deg = 111.2;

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

    return std::abs(one.lat_deg - other.lat_deg) * km_per_deg > most_km
               ? INFINITY
               : km_per_deg * separation_deg({ one.lon_deg, one.lat_deg },
                                             { other.lon_deg, other.lat_deg });
}

} // namespace

city nearest_city(const geo_position& place)
{
    static const auto by_latitude = [] {
        std::vector<city> list = all_cities();
        std::stable_sort(list.begin(), list.end(), [](const auto& a, const auto& b) {
            return a.place.lat_deg < b.place.lat_deg;
        });
        return list;
    }();
    const city* nearest = &by_latitude.at(0);
    const double km_east = km_per_deg * std::cos(to_rad(place.lat_deg));
    double least_km = INFINITY;
    const auto search = [&](auto next, auto end) {
        for (double apart_km = 0;
             next != end && (std::isfinite(apart_km) || !std::isfinite(least_km));
             ++next)
            // The meridian of a town is at least this far, and the sum is slow.
            if (std::min(std::abs(wrap_180(next->place.lon_deg - place.lon_deg)), 90.0) *
                    km_east * 2 / pi >
                least_km)
                apart_km =
                    std::abs(next->place.lat_deg - place.lat_deg) * km_per_deg > least_km
                        ? INFINITY
                        : 0;
            else if (apart_km = rough_km(place, next->place, least_km);
                     apart_km < least_km) {
                least_km = apart_km;
                nearest = &*next;
            }
    };
    const auto level = std::partition_point(
        by_latitude.begin(), by_latitude.end(), [&](const city& each) {
            return each.place.lat_deg < place.lat_deg;
        });
    search(level, by_latitude.end());
    search(std::make_reverse_iterator(level), by_latitude.rend());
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
