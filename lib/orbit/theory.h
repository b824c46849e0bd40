// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/orbit/sgp4.h>

/// The parts of SGP4. Lengths are in Earth radii, times in minutes from the epoch, and
/// angles in radians.
namespace gr::emscan::theory {

// WGS 72, with which the elements were fitted.
inline constexpr double earth_radius_km = 6378.135;
inline const double root_mu =
    60 * std::sqrt(398600.8 / (earth_radius_km * earth_radius_km * earth_radius_km));
inline constexpr double j2 = 0.001082616;
inline constexpr double j3 = -0.00000253881;
inline constexpr double j4 = -0.00000165597;

/// Thrown inside the theory, which does not know the date.
struct breakdown : std::exception {
    explicit breakdown(orbit_fault cause) : fault(cause) {}
    orbit_fault fault;
};

struct orbit {
    double motion = 0; ///< mean motion
    double eccentricity = 0;
    double inclination = 0;
    double node = 0;
    double perigee = 0;
    double anomaly = 0; ///< mean anomaly

    double semimajor_axis() const
    {
        return std::cbrt(root_mu * root_mu / (motion * motion));
    }
};

/// Steady rates of change, per minute.
struct drift {
    double eccentricity = 0;
    double inclination = 0;
    double node = 0;
    double perigee = 0;
    double anomaly = 0;

    void apply(orbit& target, double minutes) const
    {
        target.eccentricity += eccentricity * minutes;
        target.inclination += inclination * minutes;
        target.node += node * minutes;
        target.perigee += perigee * minutes;
        target.anomaly += anomaly * minutes;
    }
};

/// c[0] + c[1] x + c[2] x^2 + ...
inline double polynomial(double x, std::initializer_list<double> c)
{
    double sum = 0;
    for (const auto* term = c.end(); term != c.begin();)
        sum = sum * x + *--term;
    return sum;
}

// The Earth's shape: gravity.cc

/// Elements carry Kozai's mean motion, and the theory works with Brouwer's.
double brouwer_motion(const orbit& kozai);
/// The secular effect of J2 and J4. The anomaly's rate includes the mean motion.
drift zonal_drift(const orbit& epoch);
/// Adds the periodic effects of J3 and J2 to mean elements, and gives the state.
state_vector osculating_state(const orbit& mean);

/// Drag in an atmosphere whose density falls as a fourth power (Lane and Cranford, 1969).
class drag
{
public:
    drag(const orbit& epoch, double bstar, bool is_deep_space);

    /// The shifts of node, perigee and anomaly, which come before the deep-space terms.
    void turn(orbit& mean, double minutes) const;
    /// The shrinking and rounding of the orbit, and the lead along it that follows.
    void shrink(orbit& mean, double minutes) const;
    /// The share of its size that the orbit has left; at zero the theory is meaningless.
    double size_factor(double minutes) const;

private:
    orbit d_epoch;
    double d_eta = 0;
    double d_c1 = 0;
    double d_d2 = 0;
    double d_d3 = 0;
    double d_d4 = 0;
    double d_node_per_minute2 = 0;
    double d_rounding_per_minute = 0;
    double d_rounding_by_anomaly = 0;
    double d_perigee_per_minute = 0;
    double d_anomaly_by_density = 0;
    bool d_is_truncated = false;
};

} // namespace gr::emscan::theory
