// SPDX-License-Identifier: GPL-3.0-or-later
#include "biphase.h"
#include "burst_bits.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/sarsat/bursts.h>

namespace gr::emscan {
namespace {

constexpr double scan_s = 1;
constexpr double held_s = 1.5;

struct reading {
    beacon_message message;
    bit_clock clock;
    double scatter; ///< of the bits' sizes, over their mean

    bool beats(const reading& other) const
    {
        return std::tie(message.is_damaged, scatter) <
               std::tie(other.message.is_damaged, other.scatter);
    }
};

/// The bursts whose first bit lies before `end`.
void read_bursts(const bit_meter& meter,
                 double length,
                 double end,
                 std::vector<reading>& found)
{
    const double step = length / 10;
    for (double first = 0; first < end; first += step) {
        const auto likeness = [&](double from) {
            const sync_match match = match_sync(meter, { from, length });
            return match.errors <= 1 && match.rms > 0 ? match.mean / match.rms : 0;
        };
        if (likeness(first) < 0.85)
            continue;
        // A weak echo may match as well as the pulse itself, so take the loudest near by.
        double loudest = first;
        for (double from = first; from < first + length; from += step)
            if (likeness(from) >= 0.85 && match_sync(meter, { from, length }).mean >
                                              match_sync(meter, { loudest, length }).mean)
                loudest = from;
        first += length;
        const bit_clock clock = refine_clock(
            meter, refine_clock(meter, { loudest, length }, 112, 1), 112, 0.1);
        const soft_message heard(meter, clock, match_sync(meter, clock).polarity);
        const beacon_message message = heard.decode();
        // The sizes of noise scatter by 0.75 of their mean.
        if (heard.sigma < (message.is_damaged ? 0.4 : 0.55) * heard.mean)
            found.push_back({ message, clock, heard.sigma / heard.mean });
    }
}

} // namespace

audio_burst_finder::audio_burst_finder(double rate_hz, utc_ns start, burst_handler take)
    : d_rate_hz(rate_hz), d_start(start), d_take(std::move(take))
{
    require_range("the audio's sample rate in Hz", rate_hz, 8e3, 400e3);
}

void audio_burst_finder::push(const float* samples, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        d_samples.push_back(std::isfinite(samples[i]) ? samples[i] : 0);
        if (static_cast<double>(d_samples.size()) >= held_s * d_rate_hz)
            scan();
    }
}

void audio_burst_finder::finish()
{
    while (!d_samples.empty())
        scan();
}

/// A discriminator gives a pulse for each step in phase, and de-emphasis gives the phase
/// itself. Receivers lie anywhere between, so the bits are read in three ways.
void audio_burst_finder::scan()
{
    running_sum audio;
    running_sum phase;
    double integral = 0;
    double offset = 0;
    for (const float sample : d_samples) {
        offset += (sample - offset) * 50 / d_rate_hz; // from the tuning error
        audio.add(sample - offset);
        integral += sample - offset - integral * 200 / d_rate_hz;
        phase.add(integral);
    }
    const double length = d_rate_hz / beacon_bit_rate_hz;
    const size_t used =
        std::min(d_samples.size(), static_cast<size_t>(scan_s * d_rate_hz));
    std::vector<reading> found;
    for (const bit_meter& meter : std::initializer_list<bit_meter>{
             [&](double from, double bit) {
                 return audio.mean(from + 0.44 * bit, 0.12 * bit);
             },
             [&](double from, double bit) { return audio.bit(from, bit); },
             [&](double from, double bit) { return phase.bit(from, bit); } })
        read_bursts(meter, length, static_cast<double>(used) + 4 * length, found);

    std::sort(found.begin(), found.end(), [](const auto& a, const auto& b) {
        return a.clock.first < b.clock.first;
    });
    for (auto next = found.begin(); next != found.end();) {
        const reading* best = &*next;
        for (const double first = next->clock.first;
             next != found.end() && next->clock.first < first + 100 * length;
             ++next)
            best = next->beats(*best) ? &*next : best;
        const double first = static_cast<double>(d_dropped) + best->clock.first;
        if (first < d_busy_until)
            continue;
        const double bits = best->message.is_long.value_or(true) ? 144 : 112;
        d_busy_until = first + 112 * length;
        d_take({ best->message,
                 d_start + to_ns((first + bits / 2 * best->clock.length) / d_rate_hz -
                                 beacon_preamble_s / 2),
                 missing,
                 missing,
                 d_rate_hz / best->clock.length });
    }
    d_samples.erase(d_samples.begin(), d_samples.begin() + static_cast<ptrdiff_t>(used));
    d_dropped += used;
}

} // namespace gr::emscan
