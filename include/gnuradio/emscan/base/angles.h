// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>

namespace gr::emscan {

inline constexpr double pi = 3.14159265358979323846;

inline double to_rad(double angle_deg) { return angle_deg * (pi / 180); }
inline double to_deg(double angle_rad) { return angle_rad * (180 / pi); }

/// The same angle in [-180, 180].
inline double wrap_180(double angle_deg) { return std::remainder(angle_deg, 360.0); }

/// The same angle in [0, 360).
inline double wrap_360(double angle_deg)
{
    const double wrapped = angle_deg - 360 * std::floor(angle_deg / 360);
    return wrapped >= 360 || wrapped < 0 ? 0 : wrapped;
}

/// Azimuth runs clockwise from true north, and elevation up from the horizon.
struct direction {
    double azimuth_deg = 0;
    double elevation_deg = 0;
};

/// The angle on the sky between two directions, 0 to 180.
inline double separation_deg(const direction& a, const direction& b)
{
    if (a.elevation_deg == 0 && b.elevation_deg == 0)
        return std::abs(wrap_180(b.azimuth_deg - a.azimuth_deg));
    const double rise = std::sin(to_rad(b.elevation_deg - a.elevation_deg) / 2);
    const double turn = std::sin(to_rad(b.azimuth_deg - a.azimuth_deg) / 2);
    const double haversine = rise * rise + std::cos(to_rad(a.elevation_deg)) *
                                               std::cos(to_rad(b.elevation_deg)) * turn *
                                               turn;
    return to_deg(2 * std::asin(std::sqrt(std::fmin(1.0, std::fmax(0.0, haversine)))));
}

} // namespace gr::emscan
