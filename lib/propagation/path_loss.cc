// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/propagation/path_loss.h>
#include <algorithm>

namespace gr::emscan {
namespace {

double
hata_median_db(double mhz, double km, double high_m, double low_m, surroundings area)
{
    const double lg_f = std::log10(mhz);
    const double lg_h = std::log10(std::max(30.0, high_m));
    const double base_db =
        mhz <= 150    ? 69.6 + 26.2 * std::log10(150) - 20 * std::log10(150 / mhz)
        : mhz <= 1500 ? 69.6 + 26.2 * lg_f
        : mhz <= 2000 ? 46.3 + 33.9 * lg_f
                      : 46.3 + 33.9 * std::log10(2000) + 10 * std::log10(mhz / 2000);
    const double low_gain_db = (1.1 * lg_f - 0.7) * std::min(10.0, low_m) -
                               (1.56 * lg_f - 0.8) +
                               std::max(0.0, 20 * std::log10(low_m / 10));
    const double lg_d = km <= 20
                            ? std::log10(km)
                            : std::pow(std::log10(km),
                                       1 + (0.14 + 1.87e-4 * mhz + 1.07e-3 * high_m) *
                                               std::pow(std::log10(km / 20), 0.8));
    const double urban_db = base_db - 13.82 * lg_h + (44.9 - 6.55 * lg_h) * lg_d -
                            low_gain_db - std::min(0.0, 20 * std::log10(high_m / 30));
    const double lg_g = std::log10(std::clamp(mhz, 150.0, 2000.0));
    if (area == surroundings::suburban)
        return urban_db - 2 * std::pow(lg_g - std::log10(28), 2) - 5.4;
    if (area == surroundings::rural || area == surroundings::sea)
        return urban_db - (4.78 * lg_g * lg_g - 18.33 * lg_g + 40.94);
    return urban_db;
}

} // namespace

double free_space_loss_db(double freq_hz, double distance_m)
{
    return 20 * std::log10(4 * pi * distance_m * freq_hz / speed_of_light_mps);
}

double field_dbuv_per_m(double power_dbm, double freq_hz, double gain_dbi)
{
    const double area_m2 =
        from_db(gain_dbi) * std::pow(speed_of_light_mps / freq_hz, 2) / (4 * pi);
    return power_dbm + 90 + to_db(120 * pi / area_m2);
}

surroundings parse_surroundings(std::string_view name)
{
    std::string plain = to_lower(trim(name));
    std::replace_if(
        plain.begin(),
        plain.end(),
        [](char letter) { return letter == '_' || letter == ' '; },
        '-');
    return static_cast<surroundings>(
        choose("area",
               plain == "open" ? "rural" : plain,
               { "rural", "suburban", "urban", "dense-urban", "sea" }));
}

model_loss hata_loss(double freq_hz,
                     double distance_m,
                     double height_m,
                     double other_height_m,
                     surroundings area)
{
    require_range("the frequency in Hz", freq_hz, 1e3, 1e13);
    require_range("the distance in m", distance_m, 1e-3, 2.1e7);
    for (const double each_m : { height_m, other_height_m })
        require_range("a height in m", each_m, 0.01, 1e5);
    const double mhz = freq_hz / 1e6;
    const double km = distance_m / 1e3;
    const double high_m = std::max(height_m, other_height_m);
    const double low_m = std::min(height_m, other_height_m);
    const auto free_db = [&](double at_km) {
        return 32.4 + 20 * std::log10(mhz * std::hypot(at_km, (high_m - low_m) / 1e3));
    };
    double loss_db = hata_median_db(mhz, std::max(km, 0.1), high_m, low_m, area);
    if (km < 0.1)
        loss_db = km <= 0.04 ? free_db(km)
                             : free_db(0.04) + (loss_db - free_db(0.04)) *
                                                   std::log(km / 0.04) / std::log(2.5);
    return { std::max(loss_db, free_db(km)),
             mhz < 30 || mhz > 3000 ? "extended Hata is stated for 30 to 3000 MHz"
             : km > 100             ? "extended Hata is stated for up to 100 km"
             : high_m > 200         ? "extended Hata is stated for heights up to 200 m"
             : area == surroundings::sea
                 ? "extended Hata has no sea, so open land is taken"
                 : nullptr };
}

} // namespace gr::emscan
