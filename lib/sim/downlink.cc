// SPDX-License-Identifier: GPL-3.0-or-later
#include "sweep.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/sim/band_renderer.h>
#include <fmt/format.h>
#include <map>

namespace gr::emscan {
namespace {

constexpr size_t margin = 512;
constexpr size_t frame_size = waveform_block + 2 * margin;

/// 1 dB down at 40 kHz from the middle, and 3 dB at 45 kHz.
float repeater_gain(double offset_hz)
{
    const double skirt = std::clamp((std::abs(offset_hz) - 52e3) / 6e3, 0.0, 1.0);
    return static_cast<float>((1 + std::cos(pi * skirt)) / 2 /
                              std::sqrt(1 + std::pow(offset_hz / 45e3, 12)));
}

/// A carrier that the band and the processed data modulate in phase. Of the band's
/// harmonics only the first is made, since a receiver's filter takes the rest; the
/// products within it are exact.
class downlink : public waveform
{
public:
    downlink(const emitter& source, const scene_frame& frame, uint64_t seed)
        : d_freq_hz(source.freq_hz),
          d_plan(source.repeater.value().plan),
          d_rate_hz(frame.rate_hz),
          d_factor(static_cast<size_t>(frame.rate_hz / 120e3)),
          d_band(source,
                 frame.rate_hz / static_cast<double>(d_factor),
                 frame.start,
                 seed,
                 frame.site),
          d_inverse(frame_size * d_factor, fft::kind::inverse)
    {
        for (size_t bin = 0; bin < frame_size; ++bin)
            d_gains.push_back(
                repeater_gain(std::remainder(static_cast<double>(bin), frame_size) *
                              d_rate_hz / static_cast<double>(frame_size * d_factor)) /
                frame_size);
    }

    bool render(uint64_t block, const passband& view, iq_sample* out) override
    {
        const double offset_hz = d_freq_hz - view.center_hz;
        if (std::abs(offset_hz) > d_rate_hz / 2)
            return false;
        interpolate(static_cast<int64_t>(block / d_factor));
        std::array<double, 3> sent_s{};
        phase_knots subcarrier{};
        phase_knots carrier{};
        for (size_t i = 0; i < 3; ++i) {
            const long double time_s =
                (static_cast<long double>(block) + 0.5L * i) * waveform_block / d_rate_hz;
            sent_s[i] = d_band.satellite_s(static_cast<double>(time_s));
            subcarrier[i] = static_cast<long double>(d_plan.baseband_hz) * sent_s[i];
            carrier[i] = offset_hz * time_s;
        }
        const auto* band = reinterpret_cast<const float*>(
            d_inverse.output() + margin * d_factor + block % d_factor * waveform_block);
        // Level control holds the band's share of the phase.
        const auto gain = static_cast<float>(d_plan.band_index_rad *
                                             std::sqrt(2 / d_band.mean_power(sent_s[1])));
        const float flip = d_plan.is_inverted ? -1 : 1;
        send_data(sent_s[0], sent_s[2]);
        const auto data_cosine = static_cast<float>(std::cos(d_plan.data_index_rad));
        float* wave = d_wave.data();
        const float* data_sine = d_data.data();
        for_sweep(subcarrier, waveform_block, [&](size_t i, float re, float im) {
            const float x = gain * band[2 * i];
            const float y = gain * flip * band[2 * i + 1];
            const float q = std::min((x * x + y * y) / 4, 4.0F); // where the series hold
            const float even =
                1 - q * (1 - q * (1.0F / 4 - q * (1.0F / 36 - q / 576))); // J0
            const float odd =
                (x * re - y * im) *
                (1 -
                 q * (0.5F - q * (1.0F / 12 - q * (1.0F / 144 - q / 2880)))); // 2 J1 cos
            wave[2 * i] = even * data_cosine - odd * data_sine[i];
            wave[2 * i + 1] = even * data_sine[i] + odd * data_cosine;
        });
        auto* result = reinterpret_cast<float*>(out);
        for_sweep(carrier, waveform_block, [&](size_t i, float re, float im) {
            result[2 * i] = wave[2 * i] * re - wave[2 * i + 1] * im;
            result[2 * i + 1] = wave[2 * i] * im + wave[2 * i + 1] * re;
        });
        return true;
    }

private:
    void interpolate(int64_t block)
    {
        if (d_interpolated == block)
            return;
        d_interpolated = block;
        d_blocks.erase(d_blocks.begin(), d_blocks.lower_bound(block - 1));
        for (int64_t each = block - 1; each <= block + 1; ++each)
            if (const auto [place, is_new] = d_blocks.try_emplace(each, waveform_block);
                is_new)
                d_band.render(each, place->second.data());
        std::copy_n(d_blocks[block - 1].end() - margin, margin, d_forward.input());
        std::copy_n(d_blocks[block].begin(), waveform_block, d_forward.input() + margin);
        std::copy_n(d_blocks[block + 1].begin(),
                    margin,
                    d_forward.input() + margin + waveform_block);
        d_forward.execute();
        std::fill_n(d_inverse.input(), frame_size * d_factor, iq_sample());
        for (size_t bin = 0; bin < frame_size; ++bin)
            d_inverse
                .input()[bin < frame_size / 2 ? bin : bin + frame_size * (d_factor - 1)] =
                d_forward.output()[bin] * d_gains[bin];
        d_inverse.execute();
    }

    bool data_bit(int64_t number)
    {
        const auto frame =
            static_cast<int64_t>(std::floor(static_cast<double>(number) / 600));
        const int64_t place = number - 600 * frame - 24;
        if (place < 0)
            return (frame_sync_word >> (-1 - place) & 1) != 0;
        if (const int64_t slot = 3 * frame + place / 192; slot != d_slot) {
            d_slot = slot;
            d_record = d_band.record(slot);
        }
        return (d_record.at(place % 192 / 24) >> (23 - place % 24) & 1) != 0;
    }

    void send_data(double from_s, double to_s)
    {
        const double samples_per_half = waveform_block / ((to_s - from_s) * 4800);
        auto half = static_cast<int64_t>(std::floor(from_s * 4800));
        for (size_t first = 0; first < waveform_block; ++half) {
            const size_t end = std::min(
                waveform_block,
                static_cast<size_t>(std::ceil(
                    (static_cast<double>(half + 1) - from_s * 4800) * samples_per_half)));
            const bool is_high = data_bit(half >> 1) == ((half & 1) == 0);
            std::fill(
                d_data.data() + first,
                d_data.data() + end,
                static_cast<float>(std::sin(d_plan.data_index_rad) * (is_high ? 1 : -1)));
            first = end;
        }
    }

    double d_freq_hz;
    repeater_plan d_plan;
    double d_rate_hz;
    size_t d_factor;
    band_renderer d_band;
    fft d_forward{ frame_size, fft::kind::repeatable };
    fft d_inverse;
    std::vector<float> d_gains;
    std::map<int64_t, std::vector<iq_sample>> d_blocks;
    std::optional<int64_t> d_interpolated;
    std::optional<int64_t> d_slot;
    processed_record d_record{};
    std::vector<float> d_data = std::vector<float>(waveform_block);
    std::vector<float> d_wave = std::vector<float>(2 * waveform_block);
};

} // namespace

std::unique_ptr<waveform>
make_downlink(const emitter& source, const scene_frame& frame, uint64_t seed)
{
    if (const double least_hz = 2 * (source.repeater.value().plan.baseband_hz + 50e3);
        frame.rate_hz < least_hz)
        throw input_error(
            fmt::format("a simulated downlink needs a sample rate of {} or more",
                        format_frequency(least_hz)));
    return std::make_unique<downlink>(source, frame, seed);
}

} // namespace gr::emscan
