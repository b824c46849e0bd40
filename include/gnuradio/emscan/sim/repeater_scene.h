// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/orbit/passes.h>
#include <gnuradio/emscan/sarsat/processed_data.h>
#include <gnuradio/emscan/sarsat/repeater.h>

namespace gr::emscan {

enum class transmitter_kind { carrier, fm, am, noise, pulsed, beacon };

std::string to_string(transmitter_kind kind);
transmitter_kind parse_transmitter_kind(std::string_view name);

/// Something that a satellite's repeater hears.
struct ground_transmitter {
    std::string name;
    transmitter_kind kind = transmitter_kind::carrier;
    /// Without one it is on board: always heard, and with no Doppler shift.
    std::optional<geo_position> position;
    double freq_hz = 406.05e6;
    double cn0_dbhz = 35; ///< at the satellite, while it is on and above the horizon
    double drift_hz_per_s = 0;
    double tone_hz = 1000; ///< of FM and AM
    double index = 1;      ///< FM's deviation over the tone, or AM's depth
    double bandwidth_hz = 0;
    double period_s = 1; ///< of pulses
    double duty = 0.2;
    double fading_db = 0; ///< the depth of fades that come about twice a minute
    time_span on{ INT64_MIN, INT64_MAX };
    /// A beacon's, which is always test-coded.
    int country = 227;
    uint32_t serial = 1;
    bool is_long = true;

    beacon_bits message() const
    {
        return test_beacon(country, serial, position, is_long);
    }
};

/// A satellite that repeats the distress band.
struct repeater_scene {
    repeater_plan plan;
    processor_constants processor;
    std::vector<ground_transmitter> transmitters;
    double offset_hz = 0; ///< the error of the repeater's oscillator
};

/// Throws input_error.
void validate(const ground_transmitter& source);

/// The orbit of a satellite that is ahead of its elements, out of their plane, and off
/// their height. The last two are the peaks of errors that swing round the orbit.
element_set
with_errors(element_set elements, double along_m, double across_m, double up_m = 0);

} // namespace gr::emscan
