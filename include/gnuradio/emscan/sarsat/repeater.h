// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>

namespace gr::emscan {

inline constexpr frequency_band distress_band{ 406.0e6, 406.1e6 };
inline constexpr double sarsat_carrier_hz = 1544.5e6;
/// SM.2258 gives a solution's frequency as a bias from this.
inline constexpr double bias_origin_hz = 406.025e6;

/// Missing unless the frequency is near the distress band, where alone it has a meaning.
double bias_hz(double freq_hz);

/// How a satellite puts the distress band on the phase of its downlink (C/S T.014).
struct repeater_plan {
    double baseband_hz = 170e3; ///< where 406.05 MHz lies
    bool is_inverted = false;
    double band_index_rad = 0.58; ///< rms
    double data_index_rad = 0.39;

    /// Takes the frequency that falls on zero. One above the band inverts it. Throws
    /// input_error.
    void translate_by(double translation_hz);
};

/// "sarr1" or "sarr2". Throws input_error.
repeater_plan parse_repeater(std::string_view name);

} // namespace gr::emscan
