// SPDX-License-Identifier: GPL-3.0-or-later
#include "theory.h"
#include <algorithm>

namespace gr::emscan::theory {
namespace {

/// Density goes as ((q - s) / (r - s))^4, with q at a height of 120 km.
struct atmosphere {
    double base; ///< s: at 78 km, or lower for a perigee that comes close to that
    double scale;

    explicit atmosphere(double perigee_height_km)
    {
        const double base_km = std::clamp(perigee_height_km - 78, 20.0, 78.0);
        base = 1 + base_km / earth_radius_km;
        scale = std::pow((120 - base_km) / earth_radius_km, 4);
    }
};

double cube(double x) { return x * x * x; }

} // namespace

// The symbols xi, eta, C1 to C5 and D2 to D4 are those of Spacetrack Report No. 3.
drag::drag(const orbit& epoch, double bstar, bool is_deep_space) : d_epoch(epoch)
{
    const double e = epoch.eccentricity;
    const double n = epoch.motion;
    const double axis = epoch.semimajor_axis();
    const double semilatus = axis * (1 - e * e);
    const double cos_i = std::cos(epoch.inclination);
    const double sin_i = std::sin(epoch.inclination);
    const double perigee_height_km = (axis * (1 - e) - 1) * earth_radius_km;
    const atmosphere air(perigee_height_km);

    const double xi = 1 / (axis - air.base);
    const double eta = d_eta = axis * e * xi;
    const double eta2 = eta * eta;
    const double density = bstar * air.scale * std::pow(xi, 4);
    const double mean_density = density / std::pow(std::abs(1 - eta2), 3.5);
    const double by_j2 = j2 * xi / std::abs(1 - eta2);
    const double bulge = 3 * cos_i * cos_i - 1;

    d_c1 = mean_density * n *
           (axis * polynomial(eta, { 1, 4 * e, 1.5, e }) +
            0.375 * by_j2 * bulge * polynomial(eta2, { 8, 24, 3 }));
    d_node_per_minute2 = -5.25 * j2 * n * cos_i * d_c1 / (axis * semilatus);
    const double oblate_rounding =
        -3 * bulge * polynomial(eta, { 1, -2 * e, 1.5, -0.5 * e }) +
        0.75 * sin_i * sin_i * polynomial(eta, { 0, -e, 2, -e }) *
            std::cos(2 * epoch.perigee);
    d_rounding_per_minute = 2 * n * mean_density * semilatus *
                            (polynomial(eta, { 0.5 * e, 2, 2 * e, 0.5 }) -
                             by_j2 / axis * oblate_rounding); // C4

    // High up the further terms vanish, and very low down they diverge.
    d_is_truncated = is_deep_space || perigee_height_km < 220;
    if (d_is_truncated)
        return;
    d_rounding_by_anomaly =
        2 * mean_density * semilatus * polynomial(eta, { 1, 2.75 * e, 2.75, e }); // C5
    d_d2 = 4 * axis * xi * d_c1 * d_c1;
    d_d3 = d_d2 * xi * d_c1 * (17 * axis + air.base) / 3;
    d_d4 = d_d2 * axis * std::pow(xi * d_c1, 2) * (221 * axis + 31 * air.base) / 6;
    if (e > 1e-4) {
        d_perigee_per_minute =
            -2 * density * xi * (j3 / j2) * n * sin_i / e * std::cos(epoch.perigee); // C3
        d_anomaly_by_density = -2 * density / (3 * e * eta);
    }
}

void drag::turn(orbit& mean, double minutes) const
{
    mean.node += d_node_per_minute2 * minutes * minutes;
    if (d_is_truncated)
        return;
    const double shift =
        d_perigee_per_minute * minutes +
        d_anomaly_by_density * (cube(1 + d_eta * std::cos(mean.anomaly)) -
                                cube(1 + d_eta * std::cos(d_epoch.anomaly)));
    mean.anomaly += shift;
    mean.perigee -= shift;
}

double drag::size_factor(double minutes) const
{
    return polynomial(minutes, { 1, -d_c1, -d_d2, -d_d3, -d_d4 });
}

void drag::shrink(orbit& mean, double minutes) const
{
    if (!(mean.motion > 0))
        throw breakdown(orbit_fault::mean_motion);
    mean.motion /= std::abs(cube(size_factor(minutes)));

    mean.eccentricity -=
        d_rounding_per_minute * minutes +
        d_rounding_by_anomaly * (std::sin(mean.anomaly) - std::sin(d_epoch.anomaly));
    if (!(mean.eccentricity >= -0.001 && mean.eccentricity < 1))
        throw breakdown(orbit_fault::eccentricity);
    mean.eccentricity = std::max(mean.eccentricity, 1e-6);

    // The integral of the quickening motion, as a series in time.
    const double c2 = d_c1 * d_c1;
    double lead = 1.5 * d_c1;
    if (!d_is_truncated)
        lead += polynomial(minutes,
                           { 0,
                             d_d2 + 2 * c2,
                             (3 * d_d3 + d_c1 * (12 * d_d2 + 10 * c2)) / 4,
                             (3 * d_d4 + 12 * d_c1 * d_d3 + 6 * d_d2 * d_d2 +
                              15 * c2 * (2 * d_d2 + c2)) /
                                 5 });
    mean.anomaly += d_epoch.motion * lead * minutes * minutes;
}

} // namespace gr::emscan::theory
