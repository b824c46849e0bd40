// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/propagation/clutter.h>
#include <boost/math/distributions/normal.hpp>

namespace gr::emscan {
namespace {

double deviate(double freq_hz, double percent)
{
    require_range("the frequency in Hz", freq_hz, 1e6, 1e13);
    require_range("the percentage", percent, 1e-12, 100 - 1e-12);
    return boost::math::quantile(boost::math::normal(), percent / 100);
}

} // namespace

model_loss
terrestrial_clutter_loss(double freq_hz, double distance_m, double percent, int edition)
{
    const double z = deviate(freq_hz, percent);
    require_range("the distance in m", distance_m, 1e-3, 2.1e7);
    require_range("P.2108's edition", edition, 0, 1);
    const double lg_f = std::log10(freq_hz / 1e9);
    const double long_db =
        edition == 0
            ? 23.5 + 9.6 * lg_f
            : -2 * std::log10(std::pow(10, -5 * lg_f - 12.5) + std::pow(10, -16.5));
    const auto loss_db = [&](double km) {
        const double u = std::pow(10, -0.2 * long_db);
        const double v = std::pow(10, -0.2 * (32.98 + 23.9 * std::log10(km) + 3 * lg_f));
        return -5 * std::log10(u + v) +
               z * (edition == 0 ? 6 : std::sqrt((16 * u + 36 * v) / (u + v)));
    };
    return { edition == 0 ? loss_db(distance_m / 1e3)
                          : std::min(loss_db(distance_m / 1e3), loss_db(2)),
             distance_m < 250 ? "P.2108 is stated for paths from 250 m"
             : freq_hz <= 67e9 && freq_hz >= (edition == 0 ? 2e9 : 0.5e9) ? nullptr
             : edition == 0 ? "P.2108-0 is stated for 2 to 67 GHz over land"
                            : "P.2108-1 is stated for 0.5 to 67 GHz over land" };
}

model_loss slant_clutter_loss(double freq_hz, double elevation_deg, double percent)
{
    const double z = deviate(freq_hz, percent);
    require_range("the elevation in degrees", elevation_deg, 0, 90);
    const double base = -93 * std::pow(freq_hz / 1e9, 0.175) *
                        std::log1p(-percent / 100) /
                        std::tan(0.05 * (1 - elevation_deg / 90) + to_rad(elevation_deg));
    return { std::pow(std::abs(base), (90 - elevation_deg) / 180) - 1 + 0.6 * z,
             freq_hz < 10e9 || freq_hz > 100e9
                 ? "P.2108 is stated for 10 to 100 GHz towards space"
                 : nullptr };
}

model_loss building_entry_loss(double freq_hz,
                               double elevation_deg,
                               double percent,
                               bool is_efficient)
{
    const double z = deviate(freq_hz, percent);
    require_range("the elevation in degrees", elevation_deg, -90, 90);
    const double x = std::log10(freq_hz / 1e9);
    const double one_db =
        0.212 * std::abs(elevation_deg) +
        (is_efficient ? 28.19 - 3 * x + 8.48 * x * x + (13.5 + 3.8 * x) * z
                      : 12.64 + 3.72 * x + 0.96 * x * x + (9.6 + 2 * x) * z);
    const double other_db = is_efficient ? 27.8 - 2.9 * x + (9.4 - 2.1 * x) * z
                                         : 9.1 - 3 * x + (4.5 - 2 * x) * z;
    return { to_db(from_db(one_db) + from_db(other_db) + from_db(-3)),
             freq_hz < 80e6 || freq_hz > 100e9 ? "P.2109 is stated for 0.08 to 100 GHz"
                                               : nullptr };
}

} // namespace gr::emscan
