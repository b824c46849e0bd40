// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/orbit/earth_rotation.h>
#include <gnuradio/emscan/orbit/look.h>
#include <GeographicLib/Geocentric.hpp>
#include <algorithm>

namespace gr::emscan {
namespace {

double dot(const vector3& a, const vector3& b)
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
double length(const vector3& a) { return std::sqrt(dot(a, a)); }
double elevation_of(const vector3& local)
{
    return to_deg(
        std::atan2(local[2], std::sqrt(local[0] * local[0] + local[1] * local[1])));
}

} // namespace

satellite_view::satellite_view(const element_set& elements,
                               const geo_position& site,
                               double ut1_offset_s)
    : d_orbit(elements),
      d_ut1_offset_ns(to_ns(std::isnan(ut1_offset_s) ? ut1_minus_utc_s(elements.epoch)
                                                     : ut1_offset_s))
{
    require_range("the latitude", site.lat_deg, -90, 90);
    require_range("the longitude", site.lon_deg, -180, 360);
    vector3 place{};
    std::vector<double> rotation(9);
    GeographicLib::Geocentric::WGS84().Forward(site.lat_deg,
                                               site.lon_deg,
                                               std::isnan(site.height_m) ? 0
                                                                         : site.height_m,
                                               place[0],
                                               place[1],
                                               place[2],
                                               rotation);
    for (size_t axis = 0; axis < 3; ++axis) {
        d_axes[axis] = { rotation[axis], rotation[3 + axis], rotation[6 + axis] };
        d_site_m[axis] = dot(d_axes[axis], place);
    }
}

state_vector satellite_view::to_local(const state_vector& inertial, utc_ns time) const
{
    const state_vector fixed = to_earth_fixed(inertial, time + d_ut1_offset_ns);
    state_vector local{};
    for (size_t axis = 0; axis < 3; ++axis) {
        local.position_m[axis] = dot(d_axes[axis], fixed.position_m) - d_site_m[axis];
        local.velocity_mps[axis] = dot(d_axes[axis], fixed.velocity_mps);
    }
    return local;
}

look_angle satellite_view::at(utc_ns time) const
{
    const auto [offset, over_ground] = to_local(d_orbit.at(time), time);
    return { { wrap_360(to_deg(std::atan2(offset[0], offset[1]))), elevation_of(offset) },
             length(offset),
             dot(offset, over_ground) / length(offset) };
}

double satellite_view::elevation_deg(utc_ns time) const
{
    return elevation_of(to_local(d_orbit.at(time), time).position_m);
}

satellite_view::outlook satellite_view::outlook_at(utc_ns time,
                                                   double elevation_deg) const
{
    // The ellipse that it is on now bounds its height and its speed for the next half
    // turn.
    constexpr double mu = 3.986008e14;
    const state_vector state = d_orbit.at(time);
    const double radius_m = length(state.position_m);
    const double speed2 = dot(state.velocity_mps, state.velocity_mps);
    const double momentum2 = radius_m * radius_m * speed2 -
                             std::pow(dot(state.position_m, state.velocity_mps), 2);
    const double eccentricity =
        std::min(0.999,
                 std::sqrt(std::max(
                     0.0, 1 + momentum2 * (speed2 - 2 * mu / radius_m) / (mu * mu))));
    const double highest_m =
        1.01 * std::max(radius_m, momentum2 / mu / (1 - eccentricity));
    const double lowest_m = std::max(6.3e6, momentum2 / mu / (1 + eccentricity));
    const double turn_s =
        1 / (1.02 * std::sqrt(momentum2) / (lowest_m * lowest_m) + earth_turn_rad_per_s);

    // It can be seen only within this angle at the Earth's centre. The plumb line misses
    // that centre by up to 0.2 degrees.
    const double lowest_rad = to_rad(elevation_deg - 0.25);
    const double site_m = length(d_site_m);
    const double reach_rad =
        std::acos(std::min(1.0, site_m / highest_m * std::cos(lowest_rad))) - lowest_rad;
    const vector3 offset = to_local(state, time).position_m;
    const double apart_rad = std::acos(std::clamp(
        (dot(offset, d_site_m) + site_m * site_m) / (radius_m * site_m), -1.0, 1.0));
    return { elevation_of(offset),
             std::max(0.0, apart_rad - reach_rad) * turn_s,
             turn_s };
}

} // namespace gr::emscan
