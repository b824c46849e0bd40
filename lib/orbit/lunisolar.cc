// SPDX-License-Identifier: GPL-3.0-or-later
#include "deep_space.h"

namespace gr::emscan::theory {
namespace {

enum element : size_t { eccentricity, inclination, anomaly, apse, sideways };

constexpr double sin_obliquity = 0.39785416;
constexpr double cos_obliquity = 0.91744867;

/// A body's orbit about the Earth, against the equator.
struct body_orbit {
    double strength; ///< of its tide
    double sin_i;
    double cos_i;
    double node;
    /// Of the perigee. The Sun's are used as printed, a hair off the unit circle.
    double sin_w;
    double cos_w;
    lunisolar::body path;
};

body_orbit sun_at(double days)
{
    return { 2.9864797e-6,
             sin_obliquity,
             cos_obliquity,
             0,
             -0.98088458,
             0.1945905,
             { 6.2565837 + 0.017201977 * days, 1.19459e-5, 0.01675 } };
}

/// The Moon's node goes round the ecliptic in 18.6 years, which tilts it to the equator.
body_orbit moon_at(double days)
{
    const double ecliptic_node = 4.5236020 - 9.2422029e-4 * days;
    const double perigee_longitude = 5.8351514 + 0.0019443680 * days;
    const double cos_i = 0.91375164 - 0.03568096 * std::cos(ecliptic_node);
    const double sin_i = std::sqrt(1 - cos_i * cos_i);
    const double node = std::asin(0.089683511 * std::sin(ecliptic_node) / sin_i);
    const double equator_to_ecliptic =
        std::atan2(sin_obliquity * std::sin(ecliptic_node) / sin_i,
                   std::cos(node) * std::cos(ecliptic_node) +
                       cos_obliquity * std::sin(node) * std::sin(ecliptic_node));
    const double perigee = perigee_longitude + equator_to_ecliptic - ecliptic_node;
    return {
        4.7968065e-7,
        sin_i,
        cos_i,
        node,
        std::sin(perigee),
        std::cos(perigee),
        { 4.7199672 + 0.22997150 * days - perigee_longitude, 1.5835218e-4, 0.05490 }
    };
}

/// The direction to the body at true anomaly f, along the satellite's line of nodes,
/// across it in the orbit, and along the orbit's pole.
vector3 direction_to(const body_orbit& body, double f, const orbit& satellite)
{
    const double along = body.cos_w * std::cos(f) - body.sin_w * std::sin(f);
    const double across = body.sin_w * std::cos(f) + body.cos_w * std::sin(f);
    const double turn = satellite.node - body.node;
    const double east = across * body.cos_i * std::cos(turn) - along * std::sin(turn);
    const double north = across * body.sin_i;
    const double sin_i = std::sin(satellite.inclination);
    const double cos_i = std::cos(satellite.inclination);
    return { along * std::cos(turn) + across * body.cos_i * std::sin(turn),
             cos_i * east + sin_i * north,
             cos_i * north - sin_i * east };
}

/// The rate of each element with the body in this direction, averaged over one revolution
/// of the satellite, for a tide of unit strength.
std::array<double, 5> tidal_rates(const vector3& towards, const orbit& satellite)
{
    const auto [node_part, cross_part, pole_part] = towards;
    const double e2 = satellite.eccentricity * satellite.eccentricity;
    const double roundness = std::sqrt(1 - e2);
    const double sin_w = std::sin(satellite.perigee);
    const double cos_w = std::cos(satellite.perigee);
    const double major = node_part * cos_w + cross_part * sin_w;
    const double minor = cross_part * cos_w - node_part * sin_w;
    const double stretch = 12 * major * major - 3 * minor * minor;

    std::array<double, 5> rates{};
    rates[eccentricity] = -15 * satellite.eccentricity * roundness * major * minor;
    rates[inclination] = 3 * pole_part *
                         (node_part + e2 * (4 * major * cos_w + minor * sin_w)) /
                         roundness;
    rates[sideways] = 3 * pole_part *
                      (cross_part + e2 * (4 * major * sin_w - minor * cos_w)) / roundness;
    rates[apse] = roundness * (stretch - 3);
    rates[anomaly] =
        7 + 3 * e2 - 6 * (major * major + minor * minor) - (1 + e2) * stretch;
    return rates;
}

/// Each rate is quadratic in the direction, so three directions give its harmonics in f.
lunisolar::body respond_to(const body_orbit& body, const orbit& satellite)
{
    const auto rates_at = [&](double f) {
        return tidal_rates(direction_to(body, f, satellite), satellite);
    };
    const auto at_0 = rates_at(0);
    const auto at_45 = rates_at(pi / 4);
    const auto at_90 = rates_at(pi / 2);
    const auto isotropic = tidal_rates({}, satellite);
    const double scale = body.strength / satellite.motion;
    lunisolar::body result = body.path;
    for (size_t i = 0; i < result.responses.size(); ++i) {
        const double mean = (at_0[i] + at_90[i]) / 2;
        result.responses[i] = { 2 * scale * mean * result.motion,
                                -scale * (at_45[i] - mean),
                                scale * (at_0[i] - mean),
                                6 * scale * isotropic[i] * result.eccentricity };
    }
    return result;
}

/// Near the equator the node is ill defined, so the pole is moved in its place (Lyddane,
/// 1963).
void tilt_near_equator(orbit& mean, const std::array<double, 5>& shifts)
{
    const double sin_i = std::sin(mean.inclination);
    const double cos_i = std::cos(mean.inclination);
    const double turn = std::atan2(shifts[sideways], sin_i + shifts[inclination] * cos_i);
    // The published theory's result depends on which turn of the circle the node is in.
    const double node = std::fmod(mean.node, 2 * pi);
    mean.node = node + turn;
    mean.perigee += shifts[apse] - cos_i * turn - shifts[inclination] * node * sin_i;
}

} // namespace

lunisolar::lunisolar(const orbit& epoch, double days)
    : d_bodies{ respond_to(sun_at(days), epoch), respond_to(moon_at(days), epoch) }
{
    const auto rate_of = [&](element which) {
        return d_bodies[0].responses[which].rate + d_bodies[1].responses[which].rate;
    };
    const bool is_equatorial =
        std::min(epoch.inclination, pi - epoch.inclination) < to_rad(3);
    const double node_rate =
        is_equatorial ? 0 : rate_of(sideways) / std::sin(epoch.inclination);
    d_secular = { rate_of(eccentricity),
                  rate_of(inclination),
                  node_rate,
                  rate_of(apse) - std::cos(epoch.inclination) * node_rate,
                  rate_of(anomaly) };
}

void lunisolar::add_periodics(orbit& mean, double minutes) const
{
    std::array<double, 5> shifts{};
    for (const body& each : d_bodies) {
        const double mean_anomaly = each.anomaly + each.motion * minutes;
        const double f = mean_anomaly + 2 * each.eccentricity * std::sin(mean_anomaly);
        const double sine = std::sin(f);
        const double cosine = std::cos(f);
        for (size_t i = 0; i < shifts.size(); ++i) {
            const response& by = each.responses[i];
            shifts[i] += by.by_cos_2f * (1 - 2 * sine * sine) +
                         by.by_sin_2f * 2 * sine * cosine + by.by_sin_f * sine;
        }
    }
    mean.eccentricity += shifts[eccentricity];
    mean.inclination += shifts[inclination];
    mean.anomaly += shifts[anomaly];
    if (mean.inclination < 0.2) {
        tilt_near_equator(mean, shifts);
    } else {
        const double turn = shifts[sideways] / std::sin(mean.inclination);
        mean.node += turn;
        mean.perigee += shifts[apse] - std::cos(mean.inclination) * turn;
    }
    if (mean.inclination < 0) {
        mean.inclination = -mean.inclination;
        mean.node += pi;
        mean.perigee -= pi;
    }
    if (!(mean.eccentricity >= 0 && mean.eccentricity <= 1))
        throw breakdown(orbit_fault::perturbed_eccentricity);
}

} // namespace gr::emscan::theory
