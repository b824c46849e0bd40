// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_bits.h"
#include <cmath>

namespace gr::emscan {

sync_match match_sync(const bit_meter& meter, const bit_clock& clock)
{
    std::array<double, 24> values{};
    double head = 0;
    double tail = 0;
    sync_match match;
    for (int i = 0; i < 24; ++i) {
        values[i] = meter(clock.start_of(i + 1), clock.length) *
                    ((beacon_bits::normal_sync >> (23 - i) & 1) != 0 ? 1 : -1);
        (i < 16 ? head : tail) += values[i];
        match.rms += values[i] * values[i] / 24;
    }
    // A self-test inverts the last eight bits, so only the others tell the polarity.
    for (int i = 0; i < 24; ++i)
        match.errors += values[i] * (i < 16 ? head : tail) > 0 ? 0 : 1;
    match.mean = (std::abs(head) + std::abs(tail)) / 24;
    match.rms = std::sqrt(match.rms);
    match.polarity = head < 0 ? -1 : 1;
    return match;
}

bit_clock
refine_clock(const bit_meter& meter, const bit_clock& rough, int last_bit, double share)
{
    const int pivot = share < 1 ? last_bit / 2 : 12;
    bit_clock best = rough;
    double most = 0;
    for (int rate = -13; rate <= 13; ++rate)
        for (int shift = -4; shift <= 4; ++shift) {
            const double length = rough.length * (1 + 0.001 * share * rate);
            const bit_clock trial{ rough.start_of(pivot) +
                                       (0.03 * std::sqrt(share) * shift - (pivot - 1)) *
                                           length,
                                   length };
            double score = 0;
            for (int bit = 1; bit <= last_bit; ++bit)
                score += std::abs(meter(trial.start_of(bit), length));
            if (score > most) {
                most = score;
                best = trial;
            }
        }
    return best;
}

soft_message::soft_message(const bit_meter& meter,
                           const bit_clock& clock,
                           double polarity)
{
    double square = 0;
    for (int i = 1; i <= 144; ++i) {
        soft[i] = polarity * meter(clock.start_of(i), clock.length);
        bits.bit[i] = soft[i] > 0;
        if (i >= 25 && i <= 112) {
            mean += std::abs(soft[i]) / 88;
            square += soft[i] * soft[i] / 88;
        }
    }
    sigma = std::sqrt(std::max(0.0, square - mean * mean));
}

beacon_message soft_message::decode() const
{
    // With this much scatter, four errors and so a false correction become likely.
    const bool is_noisy = sigma > 0.33 * mean;
    beacon_message message = decode_beacon(bits, [&](const std::vector<int>& flipped) {
        double size = 0;
        for (const int i : flipped)
            size += std::abs(soft[i]);
        return !is_noisy ||
               size < mean * (0.7 + 0.25 * static_cast<double>(flipped.size()));
    });
    if (message.country == 0 || message.country == 1023)
        return { message.hex, "", true };
    return message;
}

} // namespace gr::emscan
