// SPDX-License-Identifier: GPL-3.0-or-later
#include "downlink_delay.h"
#include <gnuradio/emscan/base/phasor.h>

namespace gr::emscan {
namespace {

constexpr int taps = 20;
constexpr int phases = 2048;
// The delay changes by under a thousandth of a sample in this many.
constexpr size_t run_size = 32;
constexpr double knot_s = 0.1;

using tap_set = std::array<float, taps>;

/// Sincs under a Kaiser window, good to 60 dB over four fifths of the band.
const std::vector<tap_set>& interpolators()
{
    static const auto table = [] {
        std::vector<tap_set> sets(phases + 1);
        for (int phase = 0; phase <= phases; ++phase)
            for (int tap = 0; tap < taps; ++tap) {
                const double x =
                    tap + 1 - taps / 2.0 - static_cast<double>(phase) / phases;
                const double window =
                    std::cyl_bessel_i(
                        0, 6 * std::sqrt(std::max(0.0, 1 - std::pow(2 * x / taps, 2)))) /
                    std::cyl_bessel_i(0, 6.0);
                sets[phase][tap] =
                    static_cast<float>(x == 0 ? 1 : window * std::sin(pi * x) / (pi * x));
            }
        return sets;
    }();
    return table;
}

} // namespace

delay_remover::delay_remover(const stream_origin& input,
                             const std::optional<downlink_path>& path,
                             double subcarrier_hz,
                             double offset_hz,
                             bool inverts,
                             iq_consumer& next)
    : d_rate_hz(input.rate_hz),

      d_subcarrier_hz(subcarrier_hz),
      d_offset_hz(offset_hz),
      d_inverts(inverts),
      d_next(next),
      d_start(input.start),
      d_input(taps),
      d_input_first(-taps)
{
    if (path)
        d_first_delay_s =
            d_path.emplace(nearest_sets(path->sets, input.start).at(0), path->station)
                .at(input.start)
                .range_m /
            speed_of_light_mps;
    d_start -= to_ns(d_first_delay_s);
    next.restart({ input.rate_hz, input.center_hz, d_start });
}

double delay_remover::delay_s(double sent_s)
{
    if (!d_path)
        return 0;
    if (const auto knot = static_cast<int64_t>(sent_s / knot_s); knot != d_knot) {
        d_knot = knot;
        for (const int i : { 0, 1 })
            d_knot_delays_s[i] =
                d_path->at(d_start + to_ns(static_cast<double>(knot + i) * knot_s))
                    .range_m /
                speed_of_light_mps;
    }
    return d_knot_delays_s[0] + (d_knot_delays_s[1] - d_knot_delays_s[0]) *
                                    (sent_s / knot_s - static_cast<double>(d_knot));
}

void delay_remover::push(const iq_sample* samples, size_t count)
{
    d_input.insert(d_input.end(), samples, samples + count);
    d_output.clear();
    const double run_s = run_size / d_rate_hz;
    int64_t first = 0;
    for (;; d_made += run_size) {
        const double sent_s = static_cast<double>(d_made) / d_rate_hz;
        const double late_s = delay_s(sent_s) - d_first_delay_s;
        const double later_s = delay_s(sent_s + run_s) - d_first_delay_s;
        const double lag = (late_s + later_s) / 2 * d_rate_hz;
        first = static_cast<int64_t>(d_made) + static_cast<int64_t>(std::floor(lag)) + 1 -
                taps / 2 - d_input_first;
        if (first + taps + run_size > d_input.size())
            break;

        const tap_set& weights =
            interpolators()[std::lround((lag - std::floor(lag)) * phases)];
        const auto* in = reinterpret_cast<const float*>(&d_input[first]);
        std::array<float, 2 * run_size> sum{};
        for (size_t tap = 0; tap < taps; ++tap)
            for (size_t i = 0; i < sum.size(); ++i)
                sum[i] += weights[tap] * in[2 * tap + i];

        // A run turns by a twentieth of a radian at most, so a parabola serves.
        const double cycles = d_subcarrier_hz * late_s - d_offset_hz * (sent_s + late_s);
        const auto step_rad = static_cast<float>(
            2 * pi * (d_subcarrier_hz * (later_s - late_s) - d_offset_hz * run_s) /
            run_size);
        const iq_sample start =
            std::polar(1.0F, static_cast<float>(2 * pi * (cycles - std::floor(cycles))));
        const float flip = d_inverts ? -1 : 1;
        d_output.resize(d_output.size() + run_size);
        auto* out = reinterpret_cast<float*>(&d_output[d_output.size() - run_size]);
        for (int i = 0; i < static_cast<int>(run_size); ++i) {
            const float angle = step_rad * static_cast<float>(i);
            const float cosine = 1 - angle * angle / 2;
            const float re = start.real() * cosine - start.imag() * angle;
            const float im = start.imag() * cosine + start.real() * angle;
            out[2 * i] = sum[2 * i] * re - sum[2 * i + 1] * im;
            out[2 * i + 1] = flip * (sum[2 * i] * im + sum[2 * i + 1] * re);
        }
    }
    const int64_t used = std::max<int64_t>(0, first - 2);
    d_input.erase(d_input.begin(), d_input.begin() + used);
    d_input_first += used;
    d_next.push(d_output.data(), d_output.size());
}

} // namespace gr::emscan
