// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/reception.h>
#include <gnuradio/emscan/sim/repeater_scene.h>
#include <random>

namespace gr::emscan {

/// Passes at the level of curves, without IQ, for long runs and statistics.
struct curve_errors {
    double along_m = 2000; ///< each is one sigma of the orbit, drawn anew for each pass
    double across_m = 700;
    double up_m = 300;
    double scatter_hz = 0.5;
    double drift_hz_per_s = 0.02; ///< one sigma, beside the transmitter's own
    double interval_s = 4;
};

/// What a station would have made of a pass, before it is located: a curve for each
/// interferer that the satellite sees for a minute, and the beacons' bursts.
reception simulate_pass(const std::vector<ground_transmitter>& transmitters,
                        const element_set& elements,
                        const time_span& when,
                        const curve_errors& errors,
                        std::mt19937_64& random);

/// A set for a later epoch, on nearly the same orbit.
element_set renewed(const element_set& elements, utc_ns epoch);

} // namespace gr::emscan
