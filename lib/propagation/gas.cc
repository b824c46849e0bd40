// SPDX-License-Identifier: GPL-3.0-or-later
#include "gas_lines.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/parallel.h>
#include <gnuradio/emscan/propagation/gas.h>
#include <boost/math/tools/roots.hpp>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr double earth_km = 6371;

/// Kelvin and total pressure in hPa.
std::pair<double, double> dry_profile(double km)
{
    if (km >= 86)
        return {
            km <= 91
                ? 186.8673
                : 263.1905 - 76.3232 * std::sqrt(1 - std::pow((km - 91) / 19.9429, 2)),
            std::exp(95.571899 +
                     km * (-4.011801 +
                           km * (6.424731e-2 + km * (-4.789660e-4 + km * 1.340543e-6))))
        };
    struct layer {
        double base_km, kelvin, lapse, hpa;
    };
    static constexpr std::array<layer, 7> layers{ { { 0, 288.15, -6.5, 1013.25 },
                                                    { 11, 216.65, 0, 226.3226 },
                                                    { 20, 216.65, 1, 54.74980 },
                                                    { 32, 228.65, 2.8, 8.680422 },
                                                    { 47, 270.65, 0, 1.109106 },
                                                    { 51, 270.65, -2.8, 0.6694167 },
                                                    { 71, 214.65, -2, 0.03956649 } } };
    const double geopotential_km = 6356.766 * km / (6356.766 + km);
    const layer& own = *(std::partition_point(layers.begin() + 1,
                                              layers.end(),
                                              [&](const layer& each) {
                                                  return each.base_km <= geopotential_km;
                                              }) -
                         1);
    const double kelvin = own.kelvin + own.lapse * (geopotential_km - own.base_km);
    return { kelvin,
             own.hpa *
                 (own.lapse == 0
                      ? std::exp(-34.1632 * (geopotential_km - own.base_km) / own.kelvin)
                      : std::pow(own.kelvin / kelvin, 34.1632 / own.lapse)) };
}

/// Both wings of each line over one division, which is most of a spectrum's time.
double sum_lines(const std::vector<gas_lines::line>& lines, double ghz)
{
    double sum = 0;
    for (const auto& each : lines) {
        const double near = each.ghz - ghz;
        const double far = each.ghz + ghz;
        const double near_square = near * near + each.width_ghz * each.width_ghz;
        const double far_square = far * far + each.width_ghz * each.width_ghz;
        sum += each.strength *
               ((each.width_ghz - each.mixing * near) * far_square +
                (each.width_ghz - each.mixing * far) * near_square) /
               (near_square * far_square);
    }
    return 0.182 * ghz * ghz * sum;
}

} // namespace

double air_state::index() const
{
    return 1 + 1e-6 * (77.6 * dry_hpa + 72 * vapour_hpa + 3.75e5 * vapour_hpa / kelvin) /
                   kelvin;
}

air_state reference_air(double height_m, double humidity_g_per_m3)
{
    require_range("the height in m", height_m, -500, 100e3);
    require_range("the humidity in g/m3", humidity_g_per_m3, 0, 100);
    const auto [kelvin, hpa] = dry_profile(height_m / 1e3);
    const double vapour_hpa = std::max(
        humidity_g_per_m3 * std::exp(-height_m / 2e3) * kelvin / 216.7, 2e-6 * hpa);
    return { hpa - vapour_hpa, vapour_hpa, kelvin };
}

gas_lines::gas_lines(const air_state& air) : d_air(air)
{
    require_range("the dry air's pressure in hPa", air.dry_hpa, 0, 1e4);
    require_range("the vapour's pressure in hPa", air.vapour_hpa, 0, 1e3);
    require_range("the temperature in K", air.kelvin, 100, 400);
    const double theta = 300 / air.kelvin;
    const double p = air.dry_hpa;
    const double e = air.vapour_hpa;
    const double theta_08 = std::pow(theta, 0.8);
    for (const auto& each : oxygen_lines)
        d_oxygen.push_back(
            { each.ghz,
              each.a1 * 1e-7 * p * theta * theta * theta *
                  std::exp(each.a2 * (1 - theta)) / each.ghz,
              std::hypot(each.a3 * 1e-4 * (p * theta_08 + 1.1 * e * theta), 1.5e-3),
              (each.a5 + each.a6 * theta) * 1e-4 * (p + e) * theta_08 });
    for (const auto& each : water_lines) {
        const double width =
            each.b3 * 1e-4 *
            (p * std::pow(theta, each.b4) + each.b5 * e * std::pow(theta, each.b6));
        d_water.push_back(
            { each.ghz,
              each.b1 * 0.1 * e * std::pow(theta, 3.5) * std::exp(each.b2 * (1 - theta)) /
                  each.ghz,
              0.535 * width + std::sqrt(0.217 * width * width +
                                        2.1316e-12 * each.ghz * each.ghz / theta),
              0 });
    }
    d_debye_ghz = 5.6e-4 * (p + e) * theta_08;
}

double gas_lines::oxygen_db_per_km(double freq_hz) const
{
    const double ghz = freq_hz / 1e9;
    const double theta = 300 / d_air.kelvin;
    const double continuum =
        6.14e-5 * d_debye_ghz / (d_debye_ghz * d_debye_ghz + ghz * ghz) +
        1.4e-12 * d_air.dry_hpa * theta * std::sqrt(theta) /
            (1 + 1.9e-5 * ghz * std::sqrt(ghz));
    return sum_lines(d_oxygen, ghz) +
           0.182 * ghz * ghz * d_air.dry_hpa * theta * theta * continuum;
}

double gas_lines::water_db_per_km(double freq_hz) const
{
    return sum_lines(d_water, freq_hz / 1e9);
}

gas_path::gas_path(const air_state& air, double distance_m)
    : d_shells{ { gas_lines(air), distance_m / 1e3 } }
{
    require_range("the distance in m", distance_m, 0, 1e8);
}

gas_path::gas_path(const gas_route& route)
{
    require_range("the elevation in degrees", route.elevation_deg, -90, 90);
    require_range("the height in m", route.height_m, 0, 99'999);
    require_range("the top of the path in m", route.top_m, route.height_m + 1e-3, 1e12);
    const double low_km = route.height_m / 1e3;
    const double high_km = std::min(route.top_m / 1e3, 100.0);
    if (route.elevation_deg >= 0) {
        add_ray(low_km, high_km, route.elevation_deg, route.humidity_g_per_m3);
        return;
    }
    // A ray that starts downwards is level at its lowest point.
    const auto invariant = [&](double km) {
        return reference_air(1e3 * km, route.humidity_g_per_m3).index() * (earth_km + km);
    };
    const double wanted = invariant(low_km) * std::cos(to_rad(route.elevation_deg));
    if (invariant(0) > wanted)
        throw input_error("a ray at that elevation meets the ground");
    const double lowest_km =
        boost::math::tools::bisect([&](double km) { return invariant(km) - wanted; },
                                   0.0,
                                   low_km,
                                   [](double a, double b) { return b - a < 1e-9; })
            .first;
    for (const double end_km : { low_km, high_km })
        add_ray(lowest_km, end_km, 0, route.humidity_g_per_m3);
}

/// Shells that thicken by 1 % each, from 10 cm at sea level.
void gas_path::add_ray(double low_km,
                       double high_km,
                       double elevation_deg,
                       double humidity_g_per_m3)
{
    const double growth = std::exp(0.01);
    const auto number_at = [&](double km) {
        return 100 * std::log1p(1e4 * km * (growth - 1)) + 1;
    };
    const double first = std::floor(number_at(low_km));
    const auto count =
        static_cast<int>(std::max(1.0, std::ceil(number_at(high_km)) - first));
    double thickness_km = (high_km - low_km) * (growth - 1) / std::expm1(0.01 * count);
    double invariant = missing;
    double leaving_rad = missing;
    double radius_km = earth_km + low_km;
    for (int i = 0; i < count; ++i, radius_km += thickness_km, thickness_km *= growth) {
        const air_state air = reference_air(
            1e3 * (radius_km - earth_km + thickness_km / 2), humidity_g_per_m3);
        if (i == 0)
            invariant = air.index() * radius_km * std::cos(to_rad(elevation_deg));
        const double sine = invariant / (air.index() * radius_km);
        if (sine > 1 + 1e-6)
            throw input_error("a ray that low is trapped in air that humid");
        const double entering_rad = std::asin(std::min(sine, 1.0));
        const double along_km = radius_km * std::cos(entering_rad);
        const double growing = thickness_km * (2 * radius_km + thickness_km);
        d_shells.emplace_back(gas_lines(air),
                              growing /
                                  (along_km + std::sqrt(along_km * along_km + growing)));
        d_bending_rad += i == 0 ? 0 : entering_rad - leaving_rad;
        leaving_rad =
            std::asin(std::min(sine * radius_km / (radius_km + thickness_km), 1.0));
    }
}

model_loss gas_path::at(double freq_hz) const
{
    require_range("the frequency in Hz", freq_hz, 1e3, 1e13);
    double loss_db = 0;
    for (const auto& [lines, length_km] : d_shells)
        loss_db += length_km * lines.db_per_km(freq_hz);
    return { loss_db,
             freq_hz < 1e9 || freq_hz > 1e12 ? "P.676 is stated for 1 to 1000 GHz"
                                             : nullptr };
}

std::vector<double> gas_path::losses_db(const std::vector<double>& freqs_hz) const
{
    std::vector<double> result(freqs_hz.size());
    for_each_index(freqs_hz.size(), d_shells.size() > 1 ? 0 : 1, [&](size_t i) {
        result[i] = at(freqs_hz[i]).loss_db;
    });
    return result;
}

} // namespace gr::emscan
