// SPDX-License-Identifier: GPL-3.0-or-later
#include "biphase.h"
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr int block_bits = 200;
constexpr size_t phases = 20;

} // namespace

stream_slicer::stream_slicer(double rate_hz,
                             utc_ns start,
                             std::function<void(float, utc_ns)> take)
    : d_rate_hz(rate_hz),
      d_start(start),
      d_take(std::move(take)),
      d_bit(rate_hz / 2400),
      d_scores(phases)
{
}

void stream_slicer::push(const std::vector<float>& samples)
{
    for (const float sample : samples)
        d_signal.add(sample);
    while (d_block + (block_bits + 2) * d_bit < static_cast<double>(d_signal.size()))
        slice_block();
}

void stream_slicer::finish()
{
    if (d_take && d_signal.size() > 0)
        slice_block();
}

void stream_slicer::slice_block()
{
    // Half a bit out, only a run of equal bits scores. The memory outlasts such a run.
    for (size_t phase = 0; phase < phases; ++phase) {
        d_scores[phase] *= 0.8;
        for (int i = 0; i < block_bits; ++i)
            d_scores[phase] += std::min(
                1.0,
                std::abs(d_signal.bit(
                    d_block + (i + static_cast<double>(phase) / phases) * d_bit, d_bit)));
    }
    const auto best = static_cast<double>(
        std::max_element(d_scores.begin(), d_scores.end()) - d_scores.begin());
    d_next += std::remainder(d_block + best / phases * d_bit - d_next, d_bit);
    for (d_block += block_bits * d_bit; d_next < d_block; d_next += d_bit)
        d_take(static_cast<float>(d_signal.bit(d_next, d_bit)),
               d_start + to_ns((static_cast<double>(d_dropped) + d_next) / d_rate_hz));

    const auto used = std::min(d_signal.size(), static_cast<size_t>(d_block - 2 * d_bit));
    d_signal.drop(used);
    d_dropped += used;
    d_block -= static_cast<double>(used);
    d_next -= static_cast<double>(used);
}

} // namespace gr::emscan
