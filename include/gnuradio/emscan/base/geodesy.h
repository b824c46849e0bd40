// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/position.h>
#include <vector>

namespace gr::emscan {

/// The shortest way from one place to another on the WGS 84 ellipsoid.
struct course {
    double distance_km = 0;
    double azimuth_deg = 0; ///< at the start, from 0 to 360
};

course course_between(const geo_position& from, const geo_position& to);
inline double distance_km(const geo_position& from, const geo_position& to)
{
    return course_between(from, to).distance_km;
}
/// The height stays as it is.
geo_position destination(const geo_position& from, const course& way);

/// Semi-axes, and the major one's azimuth from 0 to 180.
struct error_ellipse {
    double major_km = 0;
    double minor_km = 0;
    double azimuth_deg = 0;

    /// The 95 % ellipse of a covariance in square km.
    static error_ellipse of_covariance(double east, double north, double cross);
    /// The radius of the circle that holds as much, to 1 %.
    double circle_km() const;
    /// Whether it holds a place that lies this way from its centre.
    bool holds(const course& way) const;
};

/// A closed ring, anticlockwise. Longitudes run on past the date line.
std::vector<geo_position> outline(const geo_position& centre,
                                  const error_ellipse& ellipse);

} // namespace gr::emscan
