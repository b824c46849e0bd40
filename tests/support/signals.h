// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/spectrum/averager.h>
#include <random>

/// Test signals from their formulas, with no code of the simulator in them.
namespace signals {

using namespace gr::emscan;
using samples = std::vector<iq_sample>;

inline samples noise(size_t count, double power, unsigned seed = 1)
{
    std::mt19937 random(seed);
    std::normal_distribution<float> normal(0, static_cast<float>(std::sqrt(power / 2)));
    samples result(count);
    for (auto& each : result)
        each = { normal(random), normal(random) };
    return result;
}

/// Adds amplitude(n) * exp(2 pi j cycles(n)).
template <typename Amplitude, typename Cycles>
samples with(samples base, Amplitude amplitude, Cycles cycles)
{
    for (size_t i = 0; i < base.size(); ++i) {
        const auto n = static_cast<double>(i);
        base[i] += iq_sample(std::polar<double>(amplitude(n), 2 * pi * cycles(n)));
    }
    return base;
}

inline samples with_tone(samples base, double amplitude, double cycles_per_sample)
{
    return with(
        std::move(base),
        [=](double) { return amplitude; },
        [=](double n) { return cycles_per_sample * n; });
}

inline spectrum
analyse(const samples& input, const averager_settings& settings, double rate_hz = 1e6)
{
    averager welch(settings, rate_hz);
    welch.push(input.data(), input.size(), UINT64_MAX);
    return welch.take(0);
}

} // namespace signals
