// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/fft.h>
#include <cstdint>
#include <deque>

namespace gr::emscan {

/// From `first_sample` on, the stream is offset by freq_hz + rate_hz_per_s * t.
struct frequency_ramp {
    uint64_t first_sample = 0;
    double freq_hz = 0;
    double rate_hz_per_s = 0;
};

/// Takes a changing offset out of a stream, with no step in phase. Not thread-safe.
class frequency_shifter
{
public:
    /// Throws input_error.
    explicit frequency_shifter(double rate_hz);

    uint64_t position() const { return d_position; }
    /// It replaces any ramp that starts as late or later. Throws input_error if a million
    /// are waiting.
    void add(const frequency_ramp& ramp);
    void apply(const iq_sample* in, iq_sample* out, size_t count);

private:
    double d_rate_hz;
    std::deque<frequency_ramp> d_ramps{ 1 };
    uint64_t d_position = 0;
    double d_cycles = 0;
};

} // namespace gr::emscan
