// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sweep.h"
#include <gnuradio/emscan/sim/repeater_scene.h>

namespace gr::emscan {

/// A beacon's burst, `offset_hz` from its own frequency, so long after its start.
iq_sample
burst_envelope(const beacon_bits& bits, double age_s, double length_s, double offset_hz);

/// One transmitter as the satellite hears it. Times are seconds from the scene's start.
class uplink
{
public:
    uplink(ground_transmitter source,
           const element_set& satellite,
           utc_ns start,
           uint64_t seed);

    const ground_transmitter& source() const { return d_source; }
    /// Over the noise in 1 Hz, leaving pulses and bursts aside.
    double power_hz(double time_s) const;
    /// The mean of that between two times, with them.
    double mean_power_hz(double from_s, double to_s) const;
    double freq_hz(double time_s) const;

    /// Adds a block, round 406.05 MHz less `offset_hz`. The noise has a power of one in
    /// `rate_hz`.
    void add(uint64_t block,
             double rate_hz,
             const std::array<double, 3>& times_s,
             double offset_hz,
             iq_sample* out);

    double burst_start_s(int64_t burst) const;
    double burst_length_s() const { return d_source.is_long ? 0.52 : 0.44; }
    /// The latest that began by then.
    int64_t burst_before(double time_s) const;
    /// The error of a beacon's oscillator.
    double burst_offset_hz(int64_t burst) const;

private:
    double delay_s(double time_s) const;
    bool shape(uint64_t block, double rate_hz, double sent_s);

    ground_transmitter d_source;
    std::optional<satellite_view> d_view;
    utc_ns d_start;
    uint64_t d_seed;
    std::vector<std::pair<double, float>> d_tones; ///< offsets in Hz, and amplitudes
    std::unique_ptr<waveform> d_noise;
    beacon_bits d_bits;
    std::vector<iq_sample> d_envelope;
};

} // namespace gr::emscan
