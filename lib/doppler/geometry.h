// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/doppler/curve.h>
#include <gnuradio/emscan/orbit/sgp4.h>
#include <Eigen/Geometry>

namespace gr::emscan {

/// A place, with its Earth-fixed position and its east, north and up as columns.
struct ground_point {
    explicit ground_point(const geo_position& where);
    /// The place at `height_m` under or over an Earth-fixed point.
    static ground_point under(const Eigen::Vector3d& point_m, double height_m);

    /// Steps are east and north, in km.
    ground_point moved(const Eigen::Vector2d& step_km) const;
    Eigen::Vector2d step_to_km(const ground_point& other) const;

    geo_position place;
    Eigen::Vector3d position_m;
    Eigen::Matrix3d axes;
};

/// A satellite in the Earth-fixed frame.
struct satellite_state {
    /// Throws orbit_error.
    satellite_state(const sgp4& orbit, utc_ns time);

    /// Received over sent frequency, less one.
    double shift(const ground_point& ground) const;
    /// How that changes as the place moves east and north.
    Eigen::Vector2d shift_per_km(const ground_point& ground) const;
    double elevation_deg(const ground_point& ground) const;
    Eigen::Vector3d left() const { return position_m.cross(velocity_mps).normalized(); }

    Eigen::Vector3d position_m;
    Eigen::Vector3d velocity_mps;
};

struct observation {
    utc_ns time;
    double freq_hz;
    satellite_state satellite;
    double count = 1; ///< of the points that it stands for
};

/// How far the satellite is under the horizon at the worse end of a curve, beyond what
/// refraction and a hilltop allow.
double hidden_deg(const std::vector<observation>& seen, const ground_point& ground);

/// The closest approach nearest to `near`.
utc_ns closest_approach(const sgp4& orbit, const ground_point& ground, utc_ns near);

} // namespace gr::emscan
