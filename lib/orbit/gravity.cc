// SPDX-License-Identifier: GPL-3.0-or-later
#include "theory.h"
#include <algorithm>

namespace gr::emscan::theory {
namespace {

/// Elements that stay regular as the eccentricity goes to zero.
struct regular_elements {
    double e_cos; ///< the eccentricity vector, along the line of nodes
    double e_sin;
    double mean_latitude; ///< the mean angle from the node
};

/// J3 shifts the eccentricity vector northwards, and the longitude with it.
regular_elements
with_long_periods(const orbit& mean, double axis, double sin_i, double cos_i)
{
    const double shift =
        -0.5 * (j3 / j2) * sin_i / (axis * (1 - mean.eccentricity * mean.eccentricity));
    const double e_cos = mean.eccentricity * std::cos(mean.perigee);
    const double longitude_shift =
        0.5 * shift * e_cos * (3 + 5 * cos_i) / std::max(1 + cos_i, 1.5e-12);
    return { e_cos,
             mean.eccentricity * std::sin(mean.perigee) + shift,
             std::fmod(mean.anomaly + mean.perigee + longitude_shift, 2 * pi) };
}

/// Kepler's equation for the eccentric anomaly plus the perigee, by Newton's method.
double eccentric_latitude(const regular_elements& elements)
{
    double angle = elements.mean_latitude;
    for (int round = 0; round < 10; ++round) {
        const double sine = std::sin(angle);
        const double cosine = std::cos(angle);
        const double step = (elements.mean_latitude - angle + elements.e_cos * sine -
                             elements.e_sin * cosine) /
                            (1 - elements.e_cos * cosine - elements.e_sin * sine);
        angle += std::clamp(step, -0.95, 0.95);
        if (std::abs(step) < 1e-8) // what is left is of the order of its square
            break;
    }
    return angle;
}

/// A place and a velocity in polar form, in a plane given by its node and inclination.
struct polar_state {
    double radius;
    double latitude; ///< the true angle from the node
    double radial_speed;
    double transverse_speed;
    double node;
    double inclination;
};

state_vector to_cartesian(const polar_state& polar)
{
    const double cos_i = std::cos(polar.inclination);
    const vector3 to_node{ std::cos(polar.node), std::sin(polar.node), 0 };
    const vector3 to_apex{ -to_node[1] * cos_i,
                           to_node[0] * cos_i,
                           std::sin(polar.inclination) };
    const double sine = std::sin(polar.latitude);
    const double cosine = std::cos(polar.latitude);
    constexpr double radius_m = 1e3 * earth_radius_km;
    state_vector state{};
    for (size_t i = 0; i < 3; ++i) {
        const double outward = to_node[i] * cosine + to_apex[i] * sine;
        const double forward = to_apex[i] * cosine - to_node[i] * sine;
        state.position_m[i] = radius_m * polar.radius * outward;
        state.velocity_mps[i] =
            radius_m / 60 *
            (polar.radial_speed * outward + polar.transverse_speed * forward);
    }
    return state;
}

} // namespace

double brouwer_motion(const orbit& kozai)
{
    const double oblateness = 0.75 * j2 *
                              (3 * std::pow(std::cos(kozai.inclination), 2) - 1) /
                              std::pow(1 - kozai.eccentricity * kozai.eccentricity, 1.5);
    const double rough_axis = kozai.semimajor_axis();
    const double axis = rough_axis * polynomial(oblateness / (rough_axis * rough_axis),
                                                { 1, -1.0 / 3, -1, -134.0 / 81 });
    return kozai.motion / (1 + oblateness / (axis * axis));
}

drift zonal_drift(const orbit& epoch)
{
    const double cos_i = std::cos(epoch.inclination);
    const double cos2 = cos_i * cos_i;
    const double roundness = std::sqrt(1 - epoch.eccentricity * epoch.eccentricity);
    const double semilatus2 = std::pow(epoch.semimajor_axis() * roundness * roundness, 2);
    const double by_j2 = 0.75 * j2 * epoch.motion / semilatus2;
    const double by_j2_squared = by_j2 * j2 / (16 * semilatus2);
    const double by_j4 = -15.0 / 32 * j4 * epoch.motion / (semilatus2 * semilatus2);

    drift rates;
    rates.anomaly =
        epoch.motion + roundness * (by_j2 * (3 * cos2 - 1) +
                                    by_j2_squared * polynomial(cos2, { 13, -78, 137 }));
    rates.perigee = by_j2 * (5 * cos2 - 1) +
                    by_j2_squared * polynomial(cos2, { 7, -114, 395 }) +
                    by_j4 * polynomial(cos2, { 3, -36, 49 });
    rates.node = cos_i * (-2 * by_j2 + 8 * by_j2_squared * (4 - 19 * cos2) +
                          2 * by_j4 * (3 - 7 * cos2));
    return rates;
}

state_vector osculating_state(const orbit& mean)
{
    const double axis = mean.semimajor_axis();
    const double sin_i = std::sin(mean.inclination);
    const double cos_i = std::cos(mean.inclination);
    const regular_elements elements = with_long_periods(mean, axis, sin_i, cos_i);
    const double roundness2 =
        1 - elements.e_cos * elements.e_cos - elements.e_sin * elements.e_sin;
    if (!(roundness2 > 0))
        throw breakdown(orbit_fault::semilatus_rectum);

    // The place on the Kepler ellipse.
    const double angle = eccentric_latitude(elements);
    const double sine = std::sin(angle);
    const double cosine = std::cos(angle);
    const double roundness = std::sqrt(roundness2);
    const double semilatus = axis * roundness2;
    const double e_sin_anomaly = elements.e_cos * sine - elements.e_sin * cosine;
    const double radius = axis * (1 - elements.e_cos * cosine - elements.e_sin * sine);
    const double skew = e_sin_anomaly / (1 + roundness);
    const double latitude = std::atan2(sine - elements.e_sin - elements.e_cos * skew,
                                       cosine - elements.e_cos + elements.e_sin * skew);

    // J2 disturbs it twice in each revolution.
    const double sin_2u = std::sin(2 * latitude);
    const double cos_2u = std::cos(2 * latitude);
    const double in_length = 0.5 * j2 / semilatus;
    const double in_angle = in_length / semilatus;
    const double bulge = 3 * cos_i * cos_i - 1;
    const double sin2_i = sin_i * sin_i;
    const polar_state polar{
        radius * (1 - 1.5 * in_angle * roundness * bulge) +
            0.5 * in_length * sin2_i * cos_2u,
        latitude - 0.25 * in_angle * (7 * cos_i * cos_i - 1) * sin_2u,
        root_mu * std::sqrt(axis) * e_sin_anomaly / radius -
            mean.motion * in_length * sin2_i * sin_2u,
        root_mu * std::sqrt(semilatus) / radius +
            mean.motion * in_length * (sin2_i * cos_2u + 1.5 * bulge),
        mean.node + 1.5 * in_angle * cos_i * sin_2u,
        mean.inclination + 1.5 * in_angle * cos_i * sin_i * cos_2u,
    };
    if (!(polar.radius >= 1))
        throw breakdown(orbit_fault::decayed);
    return to_cartesian(polar);
}

} // namespace gr::emscan::theory
