// SPDX-License-Identifier: GPL-3.0-or-later
#include "downlink_carrier.h"
#include <algorithm>
#include <cmath>

namespace gr::emscan {
namespace {

// Noise passes this in one frame of a few hundred thousand.
constexpr float lock_ratio = 25;
constexpr int64_t zero_bins = 2;

} // namespace

float carrier_search::power(int64_t bin) const
{
    const auto index = static_cast<size_t>(bin - d_first);
    return index < d_power.size() ? d_power[index] : 0;
}

int64_t carrier_search::strongest(int64_t first, int64_t last) const
{
    const auto index = [&](int64_t bin) {
        return d_power.begin() +
               std::clamp<int64_t>(
                   bin - d_first, 0, static_cast<int64_t>(d_power.size()));
    };
    return index(first) < index(last + 1)
               ? d_first +
                     (std::max_element(index(first), index(last + 1)) - d_power.begin())
               : d_first - 1;
}

std::optional<carrier_line> carrier_search::find(const frame_spectrum& spectrum)
{
    // Three taps give what a Hann window would have.
    const auto count = static_cast<int64_t>(d_power.size());
    iq_sample before = spectrum[d_first - 1];
    iq_sample here = spectrum[d_first];
    for (int64_t i = 0; i < count; ++i) {
        const iq_sample after = spectrum[d_first + i + 1];
        const iq_sample value = here - 0.5F * (before + after);
        d_power[i] = value.real() * value.real() + value.imag() * value.imag();
        before = here;
        here = after;
    }
    if (!std::isfinite(d_power.front() + d_power.back()))
        return std::nullopt;
    std::vector<float> some;
    for (int64_t i = 0; i < count; i += 1 + count / 400)
        some.push_back(d_power[i]);
    const auto middle = some.begin() + static_cast<ptrdiff_t>(some.size() / 2);
    std::nth_element(some.begin(), middle, some.end());
    const float noise = *middle / std::log(2.0F);

    int64_t best = strongest(d_first, d_first + count);
    if (std::abs(best) <= zero_bins) {
        // A carrier's sidebands come in pairs. A line without its twin is the carrier
        // itself.
        const int64_t below = strongest(d_first, -zero_bins - 1);
        const int64_t above = strongest(zero_bins + 1, d_first + count);
        const int64_t other = power(below) > power(above) ? below : above;
        const int64_t twin = strongest(2 * best - other - 3, 2 * best - other + 3);
        if (power(other) > 4 * lock_ratio * noise && power(other) > 8 * power(twin) &&
            power(other) > 1e-4F * power(best) &&
            power(other) >= std::max(power(other - 1), power(other + 1)))
            best = other;
    }
    const double peak = power(best);
    if (!(peak > lock_ratio * noise))
        return std::nullopt;
    const double sum = power(best - 1) + peak + power(best + 1);
    return carrier_line{ static_cast<double>(best) +
                             (power(best + 1) - power(best - 1)) / sum,
                         sum / std::max<double>(noise, 1e-12 * sum) };
}

} // namespace gr::emscan
