// SPDX-License-Identifier: GPL-3.0-or-later
#include "site_plane.h"
#include <gnuradio/emscan/sarsat/site.h>

namespace gr::emscan {
namespace {

constexpr double wanted_shrink = 0.18;
constexpr double km_per_deg = earth_radius_km * pi / 180;

} // namespace

place_estimate mean_estimate(const std::vector<geo_position>& places)
{
    const geo_position& first = places.at(0);
    const bool is_polar = std::abs(first.lat_deg) > 86;
    const local_plane plane(first);
    const auto count = static_cast<double>(places.size());
    Eigen::Array2d sum = Eigen::Array2d::Zero();
    Eigen::Array2d squares = Eigen::Array2d::Zero();
    for (const auto& place : places) {
        const Eigen::Array2d offset =
            is_polar ? Eigen::Array2d(plane.offset_km(place))
                     : Eigen::Array2d(wrap_180(place.lon_deg - first.lon_deg),
                                      place.lat_deg - first.lat_deg);
        sum += offset;
        squares += offset.square();
    }
    const Eigen::Array2d mean = sum / count;
    const Eigen::Array2d sd =
        ((squares - count * mean.square()).max(0) / std::max(1.0, count - 1)).sqrt();
    if (is_polar)
        return { plane.place(mean), std::hypot(sd.x(), sd.y()) };
    const double lat_deg = first.lat_deg + mean.y();
    return { { lat_deg, wrap_180(first.lon_deg + mean.x()) },
             km_per_deg * std::hypot(sd.y(), sd.x() * std::cos(to_rad(lat_deg))) };
}

std::vector<trim_step> trim_steps(std::vector<geo_position> places)
{
    std::vector<trim_step> steps{ { places.size(), mean_estimate(places) } };
    for (double shrink = 1; shrink >= wanted_shrink;) {
        const place_estimate last = steps.back().estimate;
        const size_t kept = (9 * places.size() + 5) / 10;
        if (kept == places.size() || last.radius_km == 0)
            break;
        const Eigen::Vector3d centre_km = on_sphere_km(last.place);
        std::vector<std::pair<double, size_t>> order;
        for (size_t i = 0; i < places.size(); ++i)
            order.emplace_back((on_sphere_km(places[i]) - centre_km).norm(), i);
        std::sort(order.begin(), order.end());
        std::vector<geo_position> nearer;
        for (size_t i = 0; i < kept; ++i)
            nearer.push_back(places[order[i].second]);
        places = std::move(nearer);
        shrink = 1 - steps.emplace_back(trim_step{ kept, mean_estimate(places) })
                             .estimate.radius_km /
                         last.radius_km;
    }
    return steps;
}

size_t chosen_step(const std::vector<double>& radii_km)
{
    size_t best = 0;
    double least = INFINITY;
    for (size_t step = 1; step < radii_km.size(); ++step) {
        const double shrink = 1 - radii_km[step] / radii_km[step - 1];
        if (std::abs(shrink - wanted_shrink) < least) {
            least = std::abs(shrink - wanted_shrink);
            best = step;
        }
        if (shrink < wanted_shrink)
            break;
    }
    return best;
}

place_estimate iterated_estimate(std::vector<geo_position> places)
{
    const std::vector<trim_step> steps = trim_steps(std::move(places));
    std::vector<double> radii_km;
    for (const auto& step : steps)
        radii_km.push_back(step.estimate.radius_km);
    return steps[chosen_step(radii_km)].estimate;
}

} // namespace gr::emscan
