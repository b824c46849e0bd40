// SPDX-License-Identifier: GPL-3.0-or-later
#include "deep_space.h"

namespace gr::emscan::theory {
namespace {

constexpr double earth_turn_per_minute = 4.37526908801129966e-3;
constexpr double step_minutes = 720;

/// A tesseral harmonic of the Earth's field.
struct harmonic {
    int degree;
    double size;
    double phase;

    /// `shape` is the product of Kaula's functions of inclination and eccentricity.
    resonance::term
    term(const orbit& epoch, double perigees, double longitudes, double shape) const
    {
        return { 3 * longitudes * epoch.motion * epoch.motion * size * shape /
                     std::pow(epoch.semimajor_axis(), degree),
                 perigees,
                 longitudes,
                 phase };
    }
};

std::vector<resonance::term> daily_terms(const orbit& epoch)
{
    const double c = std::cos(epoch.inclination);
    const double e2 = epoch.eccentricity * epoch.eccentricity;
    return {
        harmonic{ 3, 2.1460748e-6, 0.13130908 }.term(
            epoch,
            0,
            1,
            (0.9375 * (1 - c * c) * (1 + 3 * c) - 0.75 * (1 + c)) * (1 + 2 * e2)),
        harmonic{ 2, 1.7891679e-6, 2 * 2.8843198 }.term(
            epoch, 0, 2, 0.75 * std::pow(1 + c, 2) * polynomial(e2, { 1, -2.5, 0.8125 })),
        harmonic{ 3, 2.2123015e-7, 3 * 0.37448087 }.term(
            epoch, 0, 3, 1.875 * std::pow(1 + c, 3) * polynomial(e2, { 1, -6, 6.60937 })),
    };
}

/// The theory's piecewise fits to the functions of eccentricity, G with its indices.
struct eccentricity_functions {
    double g201, g211, g310, g322, g410, g422, g520, g521, g532, g533;

    explicit eccentricity_functions(double e)
    {
        using cubic = std::initializer_list<double>;
        const auto split_at = [e](double edge, cubic below, cubic above) {
            return polynomial(e, e <= edge ? below : above);
        };
        const double under_07 = std::nextafter(0.7, 0.0);
        g201 = -0.306 - 0.44 * (e - 0.64);
        g211 = split_at(
            0.65, { 3.616, -13.247, 16.29 }, { -72.099, 331.819, -508.738, 266.724 });
        g310 = split_at(0.65,
                        { -19.302, 117.39, -228.419, 156.591 },
                        { -346.844, 1582.851, -2415.925, 1246.113 });
        g322 = split_at(0.65,
                        { -18.9068, 109.7927, -214.6334, 146.5816 },
                        { -342.585, 1554.908, -2366.899, 1215.972 });
        g410 = split_at(0.65,
                        { -41.122, 242.694, -471.094, 313.953 },
                        { -1052.797, 4758.686, -7193.992, 3651.957 });
        g422 = split_at(0.65,
                        { -146.407, 841.88, -1629.014, 1083.435 },
                        { -3581.69, 16178.11, -24462.77, 12422.52 });
        g520 = e > 0.715 ? polynomial(e, { -5149.66, 29936.92, -54087.36, 31324.56 })
                         : split_at(0.65,
                                    { -532.114, 3017.977, -5740.032, 3708.276 },
                                    { 1464.74, -4664.75, 3763.64 });
        g521 = split_at(under_07,
                        { -822.71072, 4568.6173, -8491.4146, 5337.524 },
                        { -51752.104, 218913.95, -309468.16, 146349.42 });
        g532 = split_at(under_07,
                        { -853.666, 4690.25, -8624.77, 5341.4 },
                        { -40023.88, 170470.89, -242699.48, 115605.82 });
        g533 = split_at(under_07,
                        { -919.2277, 4988.61, -9064.77, 5542.21 },
                        { -37995.78, 161616.52, -229838.2, 109377.94 });
    }
};

std::vector<resonance::term> half_daily_terms(const orbit& epoch)
{
    constexpr harmonic j22{ 2, 1.7891679e-6, 5.7686396 };
    constexpr harmonic j32{ 3, 3.7393792e-7, 0.95240898 };
    constexpr harmonic j44{ 4, 7.3636953e-9, 1.8014998 };
    constexpr harmonic j52{ 5, 1.1428639e-7, 1.0508330 };
    constexpr harmonic j54{ 5, 2.1765803e-9, 4.4108898 };
    const eccentricity_functions g(epoch.eccentricity);
    const double s = std::sin(epoch.inclination);
    const double s2 = s * s;
    const auto in_cos =
        [c = std::cos(epoch.inclination)](std::initializer_list<double> terms) {
            return polynomial(c, terms);
        };
    return {
        j22.term(epoch, 2, 1, g.g201 * 0.75 * in_cos({ 1, 2, 1 })),
        j22.term(epoch, 0, 1, g.g211 * 1.5 * s2),
        j32.term(epoch, 1, 1, g.g310 * 1.875 * s * in_cos({ 1, -2, -3 })),
        j32.term(epoch, -1, 1, g.g322 * -1.875 * s * in_cos({ 1, 2, -3 })),
        j44.term(epoch, 2, 2, g.g410 * 26.25 * s2 * in_cos({ 1, 2, 1 })),
        j44.term(epoch, 0, 2, g.g422 * 39.375 * s2 * s2),
        j52.term(epoch,
                 1,
                 1,
                 g.g520 * 9.84375 * s *
                     (s2 * in_cos({ 1, -2, -5 }) + 0.33333333 * in_cos({ -2, 4, 6 }))),
        j52.term(epoch,
                 -1,
                 1,
                 g.g532 * s *
                     (4.92187512 * s2 * in_cos({ -2, -4, 10 }) +
                      6.56250012 * in_cos({ 1, 2, -3 }))),
        j54.term(epoch, 1, 2, g.g521 * 29.53125 * s * in_cos({ 2, -8, -12, 8, 10 })),
        j54.term(epoch, -1, 2, g.g533 * 29.53125 * s * in_cos({ -2, -8, 12, 8, -10 })),
    };
}

} // namespace

resonance::resonance(const orbit& epoch,
                     double sidereal_angle,
                     const drift& zonal,
                     const drift& tidal)
    : d_is_daily(epoch.motion > 0.0034906585 && epoch.motion < 0.0052359877),
      d_sidereal_angle(sidereal_angle),
      d_perigee(epoch.perigee),
      d_perigee_rate(zonal.perigee)
{
    if (d_is_daily)
        d_terms = daily_terms(epoch);
    else if (epoch.motion >= 8.26e-3 && epoch.motion <= 9.24e-3 &&
             epoch.eccentricity >= 0.5)
        d_terms = half_daily_terms(epoch);
    const double node_rate = zonal.node + tidal.node - earth_turn_per_minute;
    d_extra_rate = zonal.anomaly + tidal.anomaly - epoch.motion + node_rate +
                   (d_is_daily ? zonal.perigee + tidal.perigee : node_rate);
    d_last = d_start = { 0, epoch.anomaly + longitude_offset(epoch, 0), epoch.motion };
}

double resonance::longitude_offset(const orbit& mean, double minutes) const
{
    const double node_longitude =
        mean.node - d_sidereal_angle - earth_turn_per_minute * minutes;
    return node_longitude + (d_is_daily ? mean.perigee : node_longitude);
}

/// One second-order Taylor step.
resonance::state resonance::advanced(const state& from, double minutes) const
{
    const double perigee = d_perigee + d_perigee_rate * from.minutes;
    const double longitude_rate = from.motion + d_extra_rate;
    double quickening = 0;
    double its_rate = 0;
    for (const term& each : d_terms) {
        const double angle =
            each.perigees * perigee + each.longitudes * from.longitude - each.phase;
        quickening += each.amplitude * std::sin(angle);
        its_rate += each.amplitude * std::cos(angle) * each.longitudes * longitude_rate;
    }
    return { from.minutes + minutes,
             polynomial(minutes, { from.longitude, longitude_rate, quickening / 2 }),
             polynomial(minutes, { from.motion, quickening, its_rate / 2 }) };
}

void resonance::apply(orbit& mean, double minutes) const
{
    if (d_terms.empty())
        return;
    // Steps always lead away from the epoch, so the answer does not depend on earlier
    // calls.
    if (minutes * d_last.minutes <= 0 || std::abs(minutes) < std::abs(d_last.minutes))
        d_last = d_start;
    while (std::abs(minutes - d_last.minutes) >= step_minutes)
        d_last = advanced(d_last, std::copysign(step_minutes, minutes));
    const state now = advanced(d_last, minutes - d_last.minutes);
    mean.motion = now.motion;
    mean.anomaly = now.longitude - longitude_offset(mean, minutes);
}

} // namespace gr::emscan::theory
