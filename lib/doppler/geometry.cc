// SPDX-License-Identifier: GPL-3.0-or-later
#include "geometry.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/geodesy.h>
#include <gnuradio/emscan/base/units.h>
#include <gnuradio/emscan/orbit/earth_rotation.h>
#include <GeographicLib/Geocentric.hpp>
#include <boost/math/tools/minima.hpp>

namespace gr::emscan {

ground_point::ground_point(const geo_position& where) : place(where)
{
    std::vector<double> rotation(9);
    GeographicLib::Geocentric::WGS84().Forward(where.lat_deg,
                                               where.lon_deg,
                                               where.height_m,
                                               position_m.x(),
                                               position_m.y(),
                                               position_m.z(),
                                               rotation);
    axes = Eigen::Matrix3d(rotation.data()).transpose();
}

ground_point ground_point::under(const Eigen::Vector3d& point_m, double height_m)
{
    geo_position where;
    GeographicLib::Geocentric::WGS84().Reverse(point_m.x(),
                                               point_m.y(),
                                               point_m.z(),
                                               where.lat_deg,
                                               where.lon_deg,
                                               where.height_m);
    return ground_point({ where.lat_deg, where.lon_deg, height_m });
}

ground_point ground_point::moved(const Eigen::Vector2d& step_km) const
{
    return ground_point(destination(
        place, { step_km.norm(), to_deg(std::atan2(step_km.x(), step_km.y())) }));
}

Eigen::Vector2d ground_point::step_to_km(const ground_point& other) const
{
    const Eigen::Vector3d chord_km =
        axes.transpose() * (other.position_m - position_m) / 1e3;
    return chord_km.head<2>().normalized() * chord_km.norm();
}

satellite_state::satellite_state(const sgp4& orbit, utc_ns time)
{
    const state_vector fixed = to_earth_fixed(
        orbit.at(time), time + to_ns(ut1_minus_utc_s(orbit.elements().epoch)));
    position_m = Eigen::Vector3d(fixed.position_m.data());
    velocity_mps = Eigen::Vector3d(fixed.velocity_mps.data());
}

double satellite_state::shift(const ground_point& ground) const
{
    return (ground.position_m - position_m).normalized().dot(velocity_mps) /
           speed_of_light_mps;
}

Eigen::Vector2d satellite_state::shift_per_km(const ground_point& ground) const
{
    const Eigen::Vector3d sight_m = ground.position_m - position_m;
    const Eigen::Vector3d way = sight_m.normalized();
    const Eigen::Vector3d sideways_mps = velocity_mps - way.dot(velocity_mps) * way;
    return ground.axes.leftCols<2>().transpose() * sideways_mps *
           (1e3 / (sight_m.norm() * speed_of_light_mps));
}

double satellite_state::elevation_deg(const ground_point& ground) const
{
    return to_deg(std::asin(std::min(
        1.0, (position_m - ground.position_m).normalized().dot(ground.axes.col(2)))));
}

double hidden_deg(const std::vector<observation>& seen, const ground_point& ground)
{
    constexpr double lowest_deg = -3;
    return std::max({ 0.0,
                      lowest_deg - seen.front().satellite.elevation_deg(ground),
                      lowest_deg - seen.back().satellite.elevation_deg(ground) });
}

utc_ns closest_approach(const sgp4& orbit, const ground_point& ground, utc_ns near)
{
    const auto range_m = [&](double after_s) {
        return (satellite_state(orbit, near + to_ns(after_s)).position_m -
                ground.position_m)
            .norm();
    };
    const double reach_s = orbit.elements().period_s() / 3;
    std::uintmax_t most_steps = 100;
    return near + to_ns(boost::math::tools::brent_find_minima(
                            range_m, -reach_s, reach_s, 24, most_steps)
                            .first);
}

} // namespace gr::emscan
