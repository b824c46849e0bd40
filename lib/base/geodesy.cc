// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/geodesy.h>
#include <GeographicLib/Geodesic.hpp>

namespace gr::emscan {

course course_between(const geo_position& from, const geo_position& to)
{
    double distance_m = 0;
    double azimuth_deg = 0;
    double arrival_deg = 0;
    GeographicLib::Geodesic::WGS84().Inverse(from.lat_deg,
                                             from.lon_deg,
                                             to.lat_deg,
                                             to.lon_deg,
                                             distance_m,
                                             azimuth_deg,
                                             arrival_deg);
    return { distance_m / 1e3, wrap_360(azimuth_deg) };
}

geo_position destination(const geo_position& from, const course& way)
{
    geo_position there = from;
    GeographicLib::Geodesic::WGS84().Direct(from.lat_deg,
                                            from.lon_deg,
                                            way.azimuth_deg,
                                            1e3 * way.distance_km,
                                            there.lat_deg,
                                            there.lon_deg);
    return there;
}

error_ellipse error_ellipse::of_covariance(double east, double north, double cross)
{
    const double scale = -2 * std::log(0.05);
    const double mean = (east + north) / 2;
    const double half_gap = std::hypot((north - east) / 2, cross);
    return { std::sqrt(scale * (mean + half_gap)),
             std::sqrt(scale * std::fmax(0, mean - half_gap)),
             wrap_360(to_deg(std::atan2(2 * cross, north - east))) / 2 };
}

double error_ellipse::circle_km() const
{
    // From 1.96 sigmas for a line to 2.45 for a circle.
    return major_km * (0.801 + 0.199 * std::pow(minor_km / major_km, 3));
}

bool error_ellipse::holds(const course& way) const
{
    const double angle_rad = to_rad(way.azimuth_deg - azimuth_deg);
    return way.distance_km * std::hypot(std::cos(angle_rad) / major_km,
                                        std::sin(angle_rad) / minor_km) <=
           1;
}

std::vector<geo_position> outline(const geo_position& centre,
                                  const error_ellipse& ellipse)
{
    constexpr int steps = 48;
    std::vector<geo_position> ring;
    for (int step = 0; step <= steps; ++step) {
        const double along_km =
            ellipse.major_km * std::cos(2 * pi * (step % steps) / steps);
        const double across_km =
            -ellipse.minor_km * std::sin(2 * pi * (step % steps) / steps);
        geo_position& place = ring.emplace_back(destination(
            centre,
            { std::hypot(along_km, across_km),
              ellipse.azimuth_deg + to_deg(std::atan2(across_km, along_km)) }));
        place.lon_deg = centre.lon_deg + wrap_180(place.lon_deg - centre.lon_deg);
    }
    return ring;
}

} // namespace gr::emscan
