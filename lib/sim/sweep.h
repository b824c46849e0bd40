// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "waveform.h"
#include <gnuradio/emscan/base/phasor.h>
#include <array>

namespace gr::emscan {

/// A phase at the start, the middle and the end of a stretch, in cycles.
using phase_knots = std::array<long double, 3>;

/// Calls `use(i, re, im)` for each sample of a unit tone whose phase is the parabola
/// through the knots. `count` is a multiple of 32.
template <typename Use>
void for_sweep(const phase_knots& knots, size_t count, Use&& use)
{
    constexpr size_t run = 32;
    const auto size = static_cast<long double>(count);
    // A run is short enough to take the stretch's mean frequency.
    const phasor one_sample = turn((knots[2] - knots[0]) / size);
    std::array<float, run> cosines{};
    std::array<float, run> sines{};
    phasor value = 1;
    for (size_t i = 0; i < run; ++i, value = times(value, one_sample)) {
        cosines[i] = static_cast<float>(value.real());
        sines[i] = static_cast<float>(value.imag());
    }
    const long double curve = 2 * (knots[0] - 2 * knots[1] + knots[2]) / (size * size);
    constexpr long double middle = (run - 1) / 2.0L;
    value = turn(knots[0] + curve * middle * (middle - size));
    phasor step =
        turn(run * ((knots[2] - knots[0]) / size + curve * (run + 2 * middle - size)));
    const phasor bend = turn(2 * curve * run * run);
    for (size_t first = 0; first < count; first += run) {
        const auto re = static_cast<float>(value.real());
        const auto im = static_cast<float>(value.imag());
        for (size_t i = 0; i < run; ++i)
            use(first + i,
                re * cosines[i] - im * sines[i],
                re * sines[i] + im * cosines[i]);
        value = times(value, step);
        step = times(step, bend);
    }
}

/// The same number from 0 to 1 for the same keys.
inline double hashed_share(uint64_t seed, int64_t index)
{
    uint64_t value =
        seed * 0x9E3779B97F4A7C15ULL + static_cast<uint64_t>(index); // SplitMix64
    value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9ULL;
    value = (value ^ value >> 27) * 0x94D049BB133111EBULL;
    return static_cast<double>((value ^ value >> 31) >> 11) * 0x1p-53;
}

} // namespace gr::emscan
