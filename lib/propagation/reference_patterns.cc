// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/propagation/antenna_pattern.h>
#include <gnuradio/emscan/propagation/reference_patterns.h>
#include <algorithm>

namespace gr::emscan {
namespace {

const std::vector<std::string> pattern_names{ "f699",        "f1245",    "rs1813",
                                              "rs1813-peak", "gaussian", "isotropic" };

// A Gaussian beam has no side lobes of its own, so it is held up this far under its axis.
constexpr double gaussian_depth_db = 60;

} // namespace

std::string to_string(pattern_kind kind)
{
    return pattern_names[static_cast<size_t>(kind)];
}

pattern_kind parse_pattern(std::string_view name)
{
    std::string plain(name);
    plain.erase(std::remove(plain.begin(), plain.end(), '.'), plain.end());
    return static_cast<pattern_kind>(choose("pattern", plain, pattern_names));
}

reference_pattern::reference_pattern(const pattern_settings& settings)
    : d_kind(settings.kind),
      d_peak_dbi(settings.gain_dbi),
      d_floor_dbi(settings.gain_dbi),
      d_falls_to_120(settings.falls_to_120)
{
    require_range("the gain in dBi", d_peak_dbi, -50, 120);
    if (!std::isnan(settings.size_wavelengths))
        require_range("the diameter in wavelengths", settings.size_wavelengths, 0.5, 1e6);
    if (d_kind == pattern_kind::gaussian) {
        const double beamwidth_deg =
            std::isnan(settings.beamwidth_deg)
                ? std::min(360.0, std::sqrt(36400 / from_db(d_peak_dbi)))
                : settings.beamwidth_deg;
        require_range("the beamwidth in degrees", beamwidth_deg, 1e-4, 360);
        d_curvature = -main_lobe_db(1, beamwidth_deg);
        d_lobe_deg = d_floor_deg = std::sqrt(gaussian_depth_db / d_curvature);
        d_floor_dbi = d_peak_dbi - gaussian_depth_db;
    } else if (d_kind == pattern_kind::rs1813 || d_kind == pattern_kind::rs1813_peak) {
        const double size = std::isnan(settings.size_wavelengths)
                                ? std::sqrt(from_db(d_peak_dbi) / 0.6) / pi
                                : settings.size_wavelengths;
        require_range("RS.1813's diameter in wavelengths", size, 2, 1e6);
        const double lift_db = d_kind == pattern_kind::rs1813_peak ? 7 : 0;
        d_curvature = 0.0018 * size * size;
        d_lobe_deg = 22 / size * std::sqrt(5.5 + 5 * std::log10(0.36 * size));
        d_slope_dbi = 33 + lift_db - 5 * std::log10(size);
        d_floor_deg = std::nextafter(69, 70);
        d_floor_dbi = std::max(-23.0, d_slope_dbi - 46);
    } else if (d_kind != pattern_kind::isotropic) {
        shape_link(settings);
    }
}

void reference_pattern::shape_link(const pattern_settings& settings)
{
    const double size = std::isnan(settings.size_wavelengths)
                            ? std::pow(10, (d_peak_dbi - 7.7) / 20)
                            : settings.size_wavelengths;
    const double lg_size = std::log10(size);
    const bool is_peak = d_kind == pattern_kind::f699;
    const bool is_low = is_peak && settings.freq_hz < 1e9;
    const bool is_large = size > 100 && !is_low;
    d_shelf_dbi = 2 + 15 * lg_size;
    if (d_peak_dbi <= d_shelf_dbi)
        throw input_error("that gain is too low for " + to_string(d_kind) +
                          ": it must exceed the first side lobe");
    d_curvature = 0.0025 * size * size;
    d_lobe_deg = 20 / size * std::sqrt(d_peak_dbi - d_shelf_dbi);
    d_shelf_deg = is_large  ? (is_peak ? 15.85 : 12.02) * std::pow(size, -0.6)
                  : is_peak ? 100 / size
                            : 0;
    d_slope_dbi = is_large  ? (is_peak ? 32 : 29)
                  : is_peak ? 52 - 10 * lg_size
                            : 39 - 5 * lg_size;
    d_floor_deg = std::max({ d_lobe_deg,
                             d_shelf_deg,
                             is_low                  ? 144.5 * std::pow(size, -0.2)
                             : settings.falls_to_120 ? 120
                                                     : 48 });
    d_floor_dbi =
        is_low ? -2 - 5 * lg_size : d_slope_dbi - (settings.falls_to_120 ? 52 : 42);
}

double reference_pattern::gain_dbi(double off_axis_deg) const
{
    const double angle_deg = std::abs(off_axis_deg);
    if (angle_deg >= d_floor_deg)
        return d_floor_dbi;
    const double lobe_dbi = d_peak_dbi - d_curvature * angle_deg * angle_deg;
    if (angle_deg < d_lobe_deg)
        return lobe_dbi;
    if (angle_deg < d_shelf_deg)
        return d_shelf_dbi;
    const double side_dbi = d_slope_dbi - 25 * std::log10(angle_deg);
    return d_kind == pattern_kind::rs1813 || d_kind == pattern_kind::rs1813_peak
               ? std::max({ side_dbi, lobe_dbi, -23.0 })
               : side_dbi;
}

const char* reference_pattern::extrapolated_at(double freq_hz) const
{
    const double top_hz = d_falls_to_120 ? 86e9 : 70e9;
    switch (d_kind) {
    case pattern_kind::f699:
        return freq_hz < 0.1e9 || freq_hz > top_hz
                   ? "F.699 is stated for 0.1 to 70 GHz, and its later form to 86 GHz"
                   : nullptr;
    case pattern_kind::f1245:
        return freq_hz < 1e9 || freq_hz > top_hz
                   ? "F.1245 is stated for 1 to 70 GHz, and its later form to 86 GHz"
                   : nullptr;
    case pattern_kind::rs1813:
    case pattern_kind::rs1813_peak:
        return freq_hz < 1.4e9 || freq_hz > 100e9
                   ? "RS.1813-1 is stated for 1.4 to 100 GHz"
                   : nullptr;
    default:
        return nullptr;
    }
}

} // namespace gr::emscan
