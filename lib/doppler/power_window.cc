// SPDX-License-Identifier: GPL-3.0-or-later
#include "power_window.h"
#include <gnuradio/emscan/base/statistics.h>
#include <algorithm>
#include <cmath>

namespace gr::emscan {
namespace {

float middle_of(std::vector<float>& values)
{
    const auto middle = values.begin() + static_cast<ptrdiff_t>(values.size() / 2);
    std::nth_element(values.begin(), middle, values.end());
    return values.empty() ? 0 : *middle;
}

} // namespace

double power_window::limit(double count, double sigmas) const
{
    // Wilson and Hilferty's cube root makes a gamma variate Gaussian.
    const double variance = 1 / (9 * count * averages);
    return std::pow(1 - variance + sigmas * std::sqrt(variance), 3);
}

noise_floor::noise_floor(const power_window& window, size_t chunk_bins)
    : d_chunks(std::max<size_t>(1, window.bins / chunk_bins)),
      d_chunk_bins(window.bins / d_chunks),
      d_power(window.frames() * d_chunks)
{
    // Neighbouring bins say much the same, and medians are slow. An odd count is
    // unbiased.
    const size_t count = ((d_chunk_bins + 2) / 3 - 1) | 1;
    const size_t stride = d_chunk_bins >= 3 * count - 2 ? 3 : 2;
    const auto to_mean = static_cast<float>(1 / window.limit(1, 0));
    std::vector<float> some(count);
    for (size_t frame = 0; frame < window.frames(); ++frame)
        for (size_t chunk = 0; chunk < d_chunks; ++chunk) {
            const float* cells =
                &window.level[frame * window.bins + chunk * d_chunk_bins];
            for (size_t i = 0; i < count; ++i)
                some[i] = cells[i * stride];
            d_power[frame * d_chunks + chunk] = to_mean * middle_of(some);
        }

    const auto burst = static_cast<float>(
        std::max(1.1, window.limit(static_cast<double>(count) / 2, 3)));
    for (size_t chunk = 0; chunk < d_chunks; ++chunk) {
        some.clear();
        for (size_t frame = 0; frame < window.frames(); ++frame)
            if (const float power = d_power[frame * d_chunks + chunk]; power > 0)
                some.push_back(power);
        const float usual = middle_of(some);
        for (size_t frame = 0; frame < window.frames(); ++frame)
            if (float& power = d_power[frame * d_chunks + chunk];
                power > 0 && power < burst * usual)
                power = usual;
    }

    const std::vector<float> own = d_power;
    const float highest = *std::max_element(own.begin(), own.end());
    for (size_t i = 0; i < own.size(); ++i)
        if (own[i] >
            0) // the last term keeps rounding in a noiseless file from making lines
            d_power[i] = std::max({ own[i],
                                    own[i % d_chunks > 0 ? i - 1 : i],
                                    own[(i + 1) % d_chunks > 0 ? i + 1 : i],
                                    1e-7F * highest });
}

void noise_floor::normalise(power_window& window) const
{
    for (size_t frame = 0; frame < window.frames(); ++frame)
        for (size_t chunk = 0; chunk < d_chunks; ++chunk) {
            const size_t first = frame * window.bins + chunk * d_chunk_bins;
            const size_t end =
                chunk + 1 < d_chunks ? first + d_chunk_bins : (frame + 1) * window.bins;
            const float power = d_power[frame * d_chunks + chunk];
            const float scale = power > 1e-35F ? 1 / power : 0;
            const float rest = scale > 0 ? 0 : 1;
            for (size_t i = first; i < end; ++i)
                window.level[i] = window.level[i] * scale + rest;
        }
}

double estimate_averages(const power_window& window)
{
    std::vector<double> changes;
    const size_t cells = window.frames() * window.bins;
    for (size_t i = window.bins; i < cells; i += 1 + cells / 20'000) {
        const double now = std::cbrt(window.level[i]);
        const double before = std::cbrt(window.level[i - window.bins]);
        if (now > 0 && before > 0)
            changes.push_back((now - before) / (now + before));
    }
    const double sigma = std::sqrt(2.0) * robust_sigma(changes);
    return sigma > 0 ? std::clamp(1 / (9 * sigma * sigma), 1.0, 1e4) : 1e4;
}

} // namespace gr::emscan
