// SPDX-License-Identifier: GPL-3.0-or-later
#include "burst_demod.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/sarsat/repeater.h>
#include <deque>

namespace gr::emscan {
namespace {

constexpr double frame_s = 0.064;
// A burst is demodulated in about 8 kHz.
constexpr int64_t channel_bins = 512;
// The frames held round the first that a burst's bare carrier fills.
constexpr size_t frames_before = 5;
constexpr size_t frames_after = 21;
constexpr float least_snr = 7;
constexpr size_t most_tries_per_frame = 12;

float median_of(const std::vector<float>& power,
                int64_t first,
                int64_t end,
                int64_t stride)
{
    std::vector<float> some;
    for (int64_t i = std::max<int64_t>(first, 0);
         i < std::min(end, static_cast<int64_t>(power.size()));
         i += stride)
        some.push_back(power[i]);
    const auto middle = some.begin() + static_cast<ptrdiff_t>(some.size() / 2);
    std::nth_element(some.begin(), middle, some.end());
    return *middle / std::log(2.0F);
}

} // namespace

/// One unbroken stretch of the input.
class burst_finder::run
{
public:
    run(const stream_origin& origin, const burst_handler& take)
        : d_origin(origin),
          d_take(take),
          d_size(static_cast<int64_t>(smooth_size(origin.rate_hz * frame_s, 128))),
          d_bin_hz(origin.rate_hz / static_cast<double>(d_size)),
          d_first_bin(edge(distress_band.low_hz - 20e3)),
          d_bins(edge(distress_band.high_hz + 20e3) - d_first_bin)
    {
        if (d_bins < 64) {
            d_first_bin = -d_size / 2;
            d_bins = d_size;
        }
        d_transform.emplace(d_size, d_first_bin, d_bins, d_size / 2);
        d_frames.resize(frames_before + 1,
                        { std::vector<iq_sample>(d_bins), std::vector<float>(d_bins) });
    }

    void push(const iq_sample* samples, size_t count)
    {
        d_transform->push(samples, count, [this](const iq_sample* bins) {
            frame newest = std::move(d_spare);
            newest.bins.assign(bins, bins + d_bins);
            newest.power.resize(d_bins);
            for (int64_t i = 0; i < d_bins; ++i)
                newest.power[i] =
                    bins[i].real() * bins[i].real() + bins[i].imag() * bins[i].imag();
            d_frames.push_back(std::move(newest));
            if (d_frames.size() <= frames_before + frames_after)
                return;
            look_for_onsets();
            d_spare = std::move(d_frames.front());
            d_frames.pop_front();
            ++d_oldest;
        });
    }

    void drain()
    {
        const std::vector<iq_sample> silence(d_size / 2);
        for (size_t i = 0; i < frames_after; ++i)
            push(silence.data(), silence.size());
    }

private:
    struct frame {
        std::vector<iq_sample> bins;
        std::vector<float> power;
    };
    struct attempt {
        int64_t bin;
        int64_t frame;
        int64_t quiet_frames; ///< for which that bin is left alone
        double cn0_dbhz;
    };

    int64_t edge(double freq_hz) const
    {
        const double half = static_cast<double>(d_size) / 2;
        return std::llround(
            std::clamp((freq_hz - d_origin.center_hz) / d_bin_hz, -half, half));
    }

    /// Whether about a fifth of the carrier stays while the data would be sent. It is
    /// cheap, and turns pulses and carriers away.
    bool leaves_residual(int64_t bin, float carrier) const
    {
        float sum = 0;
        for (size_t frame = frames_before + 7; frame < frames_before + 11; ++frame)
            sum += *std::max_element(&d_frames[frame].power[bin - 3],
                                     &d_frames[frame].power[bin + 3] + 1);
        return sum / 4 > 0.06F * carrier && sum / 4 < 0.75F * carrier;
    }

    /// A carrier that holds for three frames, where there was none before.
    void look_for_onsets()
    {
        const float* before = d_frames[frames_before - 3].power.data();
        const float* one = d_frames[frames_before].power.data();
        const float* two = d_frames[frames_before + 1].power.data();
        const float* three = d_frames[frames_before + 2].power.data();
        const std::vector<float>& middle = d_frames[frames_before + 1].power;
        const float least =
            0.35F * least_snr * median_of(middle, 0, d_bins, 1 + d_bins / 100);
        std::vector<std::pair<float, int64_t>> onsets;
        for (int64_t i = 3; i + 3 < d_bins; ++i) {
            if (std::min({ one[i], two[i], three[i] }) <= least || two[i] <= two[i - 1] ||
                two[i] < two[i + 1])
                continue;
            const float mean = (one[i] + two[i] + three[i]) / 3;
            if (std::min(one[i], three[i]) > mean / 3 &&
                *std::max_element(before + i - 2, before + i + 3) < mean / 3 &&
                leaves_residual(i, mean) &&
                mean > least_snr * median_of(middle, i - 48, i + 48, 2))
                onsets.emplace_back(mean, i);
        }
        std::sort(onsets.rbegin(), onsets.rend());
        onsets.resize(std::min(onsets.size(), most_tries_per_frame));

        while (!d_attempts.empty() &&
               d_attempts.front().frame + static_cast<int64_t>(frames_after) < d_oldest)
            d_attempts.pop_front();
        for (const auto& onset : onsets) {
            const int64_t bin = onset.second;
            if (std::any_of(
                    d_attempts.begin(), d_attempts.end(), [&](const attempt& each) {
                        return std::abs(each.bin - bin) <= 4 &&
                               d_oldest <= each.frame + each.quiet_frames;
                    }))
                continue;
            const std::optional<beacon_burst> burst = demodulate(bin);
            // A strong burst's sync has sidebands, which pass for a faint and damaged
            // one.
            const bool is_echo =
                burst && burst->message.is_damaged &&
                std::any_of(
                    d_attempts.begin(), d_attempts.end(), [&](const attempt& each) {
                        return std::abs(each.bin - bin) < channel_bins / 4 &&
                               d_oldest <= each.frame + each.quiet_frames &&
                               each.cn0_dbhz > burst->cn0_dbhz + 6;
                    });
            d_attempts.push_back(
                { bin, d_oldest, burst ? 12 : 1, burst ? burst->cn0_dbhz : missing });
            if (burst && !is_echo)
                d_take(*burst);
        }
    }

    /// Hann frames that overlap by half add up to the signal again.
    std::optional<beacon_burst> demodulate(int64_t bin)
    {
        // An even bin turns by whole cycles from one frame to the next.
        const int64_t centre = bin - ((bin + d_first_bin) & 1);
        constexpr int64_t half = channel_bins / 2;
        std::vector<iq_sample> samples((d_frames.size() + 1) * half);
        for (size_t i = 0; i < d_frames.size(); ++i) {
            for (int64_t offset = -half; offset < half; ++offset) {
                // With nothing cut off, a channel at the edge of a narrow stream wraps
                // round.
                const int64_t from = d_bins == d_size
                                         ? (centre + offset + d_size) % d_size
                                         : centre + offset;
                const float weight =
                    std::min(1.0F, static_cast<float>(half - std::abs(offset)) / 64);
                d_inverse.input()[(offset + channel_bins) % channel_bins] =
                    from >= 0 && from < d_bins ? weight * d_frames[i].bins[from]
                                               : iq_sample();
            }
            d_inverse.execute();
            for (int64_t n = 0; n < channel_bins; ++n)
                samples[i * half + n] += d_inverse.output()[(n + half) % channel_bins];
        }
        const double hop_s = 0.5 / d_bin_hz;
        return demodulate_burst(
            samples,
            { channel_bins * d_bin_hz,
              d_origin.center_hz + static_cast<double>(centre + d_first_bin) * d_bin_hz,
              d_origin.start + to_ns(static_cast<double>(d_oldest - 1) * hop_s) },
            (frames_before + 1) * hop_s - 0.02);
    }

    stream_origin d_origin;
    const burst_handler& d_take;
    int64_t d_size;
    double d_bin_hz;
    int64_t d_first_bin;
    int64_t d_bins;
    std::optional<short_time_fft> d_transform;
    fft d_inverse{ channel_bins, fft::kind::inverse };
    std::deque<frame> d_frames;
    frame d_spare;
    /// Frame 0 has its middle on the first sample.
    int64_t d_oldest = -static_cast<int64_t>(frames_before) - 1;
    std::deque<attempt> d_attempts;
};

burst_finder::burst_finder(burst_handler take) : d_take(std::move(take)) {}
burst_finder::~burst_finder() = default;

void burst_finder::restart(const stream_origin& origin)
{
    finish();
    require_range("the sample rate for beacons in Hz", origin.rate_hz, 8e3, 20e6);
    d_run = std::make_unique<run>(origin, d_take);
}

void burst_finder::push(const iq_sample* samples, size_t count)
{
    if (d_run)
        d_run->push(samples, count);
}

void burst_finder::finish()
{
    if (const auto ended = std::move(d_run))
        ended->drain();
}

} // namespace gr::emscan
