// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace gr::emscan {

/// Marks a quantity that was not measured. Test with std::isnan.
inline constexpr double missing = std::numeric_limits<double>::quiet_NaN();

inline constexpr double speed_of_light_mps = 299'792'458;
inline constexpr double thermal_noise_dbm_per_hz = -173.975; ///< at 290 K

/// Silence reads as this rather than minus infinity, which JSON cannot hold.
inline constexpr double silence_db = -300;

inline double to_db(double power)
{
    return power < 1e-30 ? silence_db : 10 * std::log10(power);
}
inline double from_db(double level_db) { return std::exp(level_db * (M_LN10 / 10)); }

/// What a level is relative to. Only dbm and dbuv_per_m are calibrated.
enum class level_unit { dbfs, db, dbm, dbuv_per_m };

/// "dBFS", "dB", "dBm" or "dBuV/m".
std::string to_string(level_unit unit);
/// Ignores case and takes µ for u. Throws input_error.
level_unit parse_level_unit(std::string_view text);

/// A finite number that fills the whole text, in any locale; a point is the decimal mark.
std::optional<double> try_number(std::string_view text);
/// As try_number, but throws input_error.
double parse_number(std::string_view text);

/// "1602e6", "1602M", "406.025MHz", "20 MS/s". Throws input_error.
double parse_frequency_hz(std::string_view text);
/// "1602.5 MHz", to seven digits unless more are asked for.
std::string format_frequency(double freq_hz, int digits = 7);

/// A closed range of frequencies.
struct frequency_band {
    double low_hz = 0;
    double high_hz = 0;

    double width_hz() const { return high_hz - low_hz; }
    double center_hz() const { return (low_hz + high_hz) / 2; }
};

} // namespace gr::emscan
