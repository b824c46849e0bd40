// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/units.h>

namespace gr::emscan {

/// Where interference harms a radio telescope, through a side lobe of 0 dBi.
struct harm_threshold {
    double fluctuation_k = 0;
    double noise_dbw_per_hz = 0; ///< of that fluctuation
    double power_dbw = 0;
    double flux_dbw_per_m2 = 0;
    double flux_dbw_per_m2_hz = 0;
};

/// Recommendation ITU-R RA.769-2. The system temperature is the antenna's and the
/// receiver's. Throws input_error.
inline harm_threshold ra769_threshold(double freq_hz,
                                      double bandwidth_hz,
                                      double system_k,
                                      double time_s = 2000)
{
    require_range("the frequency in Hz", freq_hz, 1e3, 1e13);
    require_range("the bandwidth in Hz", bandwidth_hz, 1e-3, 1e12);
    require_range("the system temperature in K", system_k, 1e-3, 1e8);
    require_range("the integration time in s", time_s, 1e-6, 1e9);
    const double fluctuation_k = system_k / std::sqrt(bandwidth_hz * time_s);
    const double noise_db = 10 * std::log10(1.380649e-23 * fluctuation_k);
    const double power_db = noise_db + to_db(0.1 * bandwidth_hz);
    const double flux_db =
        power_db + to_db(4 * pi * std::pow(freq_hz / speed_of_light_mps, 2));
    return { fluctuation_k, noise_db, power_db, flux_db, flux_db - to_db(bandwidth_hz) };
}

} // namespace gr::emscan
