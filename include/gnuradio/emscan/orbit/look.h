// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/base/units.h>
#include <gnuradio/emscan/orbit/sgp4.h>

namespace gr::emscan {

/// Geometric: without refraction or the time that light takes.
struct look_angle {
    direction towards;
    double range_m = 0;
    double range_rate_mps = 0; ///< positive when receding

    /// The shift of a carrier, to first order.
    double doppler_hz(double freq_hz) const
    {
        return -freq_hz * range_rate_mps / speed_of_light_mps;
    }
};

/// A satellite as one place on the Earth sees it. One object serves one thread at a time.
class satellite_view
{
public:
    /// UT1 - UTC is looked up for the elements' epoch, unless it is given. A missing
    /// height is zero. Throws input_error.
    satellite_view(const element_set& elements,
                   const geo_position& site,
                   double ut1_minus_utc_s = missing);

    const sgp4& orbit() const { return d_orbit; }

    /// All of these throw orbit_error.
    look_angle at(utc_ns time) const;

    struct outlook {
        double elevation_deg;
        double hidden_s; ///< it cannot reach the elevation asked about sooner than this
        double turn_s;   ///< the least time in which it goes one radian round the Earth
    };
    outlook outlook_at(utc_ns time, double elevation_deg) const;
    double elevation_deg(utc_ns time) const;

private:
    /// East, north and up from the site.
    state_vector to_local(const state_vector& inertial, utc_ns time) const;

    sgp4 d_orbit;
    int64_t d_ut1_offset_ns;
    std::array<vector3, 3> d_axes{};
    vector3 d_site_m{}; ///< from the Earth's centre, along those axes
};

} // namespace gr::emscan
