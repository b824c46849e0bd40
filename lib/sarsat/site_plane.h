// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/geodesy.h>
#include <Eigen/Geometry>

namespace gr::emscan {

inline constexpr double earth_radius_km = 6371.0088;

/// A place on a sphere, from its centre. Chords between near places are their distances,
/// to 0.5 %.
inline Eigen::Vector3d on_sphere_km(const geo_position& place)
{
    const double lat_rad = to_rad(place.lat_deg);
    const double lon_rad = to_rad(place.lon_deg);
    return earth_radius_km * Eigen::Vector3d(std::cos(lat_rad) * std::cos(lon_rad),
                                             std::cos(lat_rad) * std::sin(lon_rad),
                                             std::sin(lat_rad));
}

inline geo_position place_under(const Eigen::Vector3d& point)
{
    return { to_deg(std::atan2(point.z(), point.head<2>().norm())),
             to_deg(std::atan2(point.y(), point.x())) };
}

/// East and north of one place, in km. It works at the poles and across the date line.
class local_plane
{
public:
    explicit local_plane(const geo_position& origin) : d_origin_km(on_sphere_km(origin))
    {
        d_axes.col(0) << -std::sin(to_rad(origin.lon_deg)),
            std::cos(to_rad(origin.lon_deg)), 0;
        d_axes.col(1) = d_origin_km.normalized().cross(d_axes.col(0));
    }
    Eigen::Vector2d offset_km(const geo_position& place) const
    {
        return d_axes.transpose() * on_sphere_km(place);
    }
    geo_position place(const Eigen::Vector2d& offset_km) const
    {
        return place_under(
            d_origin_km *
                std::sqrt(std::max(
                    0.0, 1 - offset_km.squaredNorm() / d_origin_km.squaredNorm())) +
            d_axes * offset_km);
    }

private:
    Eigen::Vector3d d_origin_km;
    Eigen::Matrix<double, 3, 2> d_axes;
};

} // namespace gr::emscan
