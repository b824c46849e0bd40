// SPDX-License-Identifier: GPL-3.0-or-later
#include "waveform.h"
#include <gnuradio/emscan/base/phasor.h>

#include <algorithm>
#include <optional>
#include <random>

namespace gr::emscan {
namespace {

/// A carrier, a pulsed carrier or a sawtooth chirp.
class tone : public waveform
{
public:
    explicit tone(emitter source) : d_source(std::move(source))
    {
        if (d_source.kind != emitter_kind::chirp)
            d_source.bandwidth_hz = 0;
        if (d_source.kind != emitter_kind::pulsed)
            d_source.duty = 1;
        if (d_source.kind == emitter_kind::carrier)
            d_source.period_s = 1e6;
    }

    bool render(uint64_t block, const passband& view, iq_sample* out) override
    {
        const double offset_hz = d_source.freq_hz - view.center_hz;
        if (std::abs(offset_hz) > (view.rate_hz + d_source.bandwidth_hz) / 2)
            return false;
        // Within a period the phase is a parabola, which two products per sample follow.
        const double sweep_hz_per_s = d_source.bandwidth_hz / d_source.period_s;
        const double sample_s = 1 / view.rate_hz;
        const double flat_hz = view.flat_fraction * view.rate_hz / 2;
        const phasor bend = turn(sweep_hz_per_s * sample_s * sample_s);
        for (size_t i = 0; i < waveform_block;) {
            const long double time_s =
                static_cast<long double>(block * waveform_block + i) / view.rate_hz;
            auto age_s = static_cast<double>(
                std::fmod(time_s, static_cast<long double>(d_source.period_s)));
            double swept_hz = sweep_hz_per_s * age_s - d_source.bandwidth_hz / 2;
            phasor value = turn(offset_hz * time_s +
                                age_s * (swept_hz - d_source.bandwidth_hz / 2) / 2);
            phasor step =
                turn((offset_hz + swept_hz + sweep_hz_per_s * sample_s / 2) * sample_s);
            double gain = view.gain(d_source.freq_hz + swept_hz);
            do {
                const bool on = age_s < d_source.duty * d_source.period_s;
                out[i++] = on ? iq_sample(value * gain) : iq_sample();
                value = times(value, step);
                age_s += sample_s;
                if (sweep_hz_per_s > 0) {
                    step = times(step, bend);
                    swept_hz += sweep_hz_per_s * sample_s;
                    gain = std::abs(offset_hz + swept_hz) < flat_hz
                               ? 1
                               : view.gain(d_source.freq_hz + swept_hz);
                }
            } while (i < waveform_block && age_s < d_source.period_s);
        }
        return true;
    }

private:
    emitter d_source;
};

/// 65,536 complex Gaussian values of unit power: equally likely radii, at angles
/// that turn by the golden ratio. One random word picks four, which is ten times faster
/// than drawing them, and the transform restores the tails.
const std::vector<iq_sample>& gaussian_table()
{
    static const auto table = [] {
        constexpr int size = 1 << 16;
        std::vector<iq_sample> values(size);
        for (int i = 0; i < size; ++i)
            values[i] =
                turn(i * 0.6180339887498949L) * std::sqrt(-std::log((i + 0.5) / size));
        return values;
    }();
    return table;
}

/// Gaussian noise in a band: random spectra, transformed and overlapped under a sine
/// window, whose squares sum to one.
class band_noise : public noise_crowd
{
public:
    /// With no parts it fills the sampled band.
    band_noise(std::optional<std::vector<part>> parts, uint64_t seed)
        : d_parts(std::move(parts)),
          d_seed(seed),
          d_fft(frame, fft::kind::inverse),
          d_window(frame),
          d_tail(waveform_block)
    {
        for (size_t i = 0; i < frame; ++i)
            d_window[i] =
                static_cast<float>(std::sin(pi * (static_cast<double>(i) + 0.5) / frame));
    }

    bool render(uint64_t block, const passband& view, iq_sample* out) override
    {
        if (view.center_hz != d_shaped_for_hz)
            shape(view);
        if (d_amplitudes.empty())
            return false;
        if (d_next_block != block)
            advance(block, out);
        advance(block + 1, out);
        d_next_block = block + 1;
        return true;
    }

    void set_parts(std::vector<part> parts) override
    {
        d_parts = std::move(parts);
        d_shaped_for_hz = missing;
    }

private:
    static constexpr size_t frame = 2 * waveform_block;

    void shape(const passband& view)
    {
        const double bin_hz = view.rate_hz / frame;
        // Bins count from the centre, and wrap round.
        constexpr double half = waveform_block;
        std::vector<double> powers(frame, d_parts ? 0 : 1.0 / frame);
        for (const auto& [band, power] : d_parts.value_or(std::vector<part>())) {
            const double low = (band.low_hz - view.center_hz) / bin_hz;
            const double high = (band.high_hz - view.center_hz) / bin_hz;
            const auto last =
                static_cast<int>(std::clamp(std::round(high), -half - 1, half - 1));
            for (auto bin = static_cast<int>(std::clamp(std::round(low), -half, half));
                 bin <= last;
                 ++bin)
                powers[(bin + frame) % frame] +=
                    power * (std::min(high, bin + 0.5) - std::max(low, bin - 0.5)) /
                    (high - low);
        }
        d_amplitudes.clear();
        for (size_t bin = 0; bin < frame; ++bin)
            if (powers[bin] > 0)
                d_amplitudes.emplace_back(
                    bin,
                    std::sqrt(powers[bin]) *
                        view.gain(view.center_hz +
                                  bin_hz * (static_cast<double>(bin) -
                                            (bin < waveform_block ? 0.0 : frame))));
        d_shaped_for_hz = view.center_hz;
        d_next_block.reset();
    }

    /// Adds the first half of a frame to the second half of the one before.
    void advance(uint64_t frame_number, iq_sample* out)
    {
        // Knuth's multiplier spreads consecutive numbers over the seeds.
        std::mt19937_64 random(d_seed * 6364136223846793005ULL + frame_number);
        const iq_sample* gaussian = gaussian_table().data();
        std::fill_n(d_fft.input(), frame, iq_sample());
        uint64_t word = 0;
        for (size_t i = 0; i < d_amplitudes.size(); ++i, word >>= 16) {
            word = i % 4 == 0 ? random() : word;
            d_fft.input()[d_amplitudes[i].first] =
                d_amplitudes[i].second * gaussian[word & 0xFFFF];
        }
        d_fft.execute();
        for (size_t i = 0; i < waveform_block; ++i) {
            out[i] = d_tail[i] + d_fft.output()[i] * d_window[i];
            d_tail[i] = d_fft.output()[waveform_block + i] * d_window[waveform_block + i];
        }
    }

    std::optional<std::vector<part>> d_parts;
    uint64_t d_seed;
    fft d_fft;
    std::vector<float> d_window;
    std::vector<iq_sample> d_tail;
    std::vector<std::pair<size_t, float>> d_amplitudes;
    double d_shaped_for_hz = missing;
    std::optional<uint64_t> d_next_block;
};

} // namespace

double passband::gain(double freq_hz) const
{
    const double reach = 2 * std::abs(freq_hz - center_hz) / rate_hz;
    if (reach > 1 + 1e-9)
        return 0;
    if (reach <= flat_fraction || flat_fraction >= 1)
        return 1;
    return std::pow(0.1, std::pow((reach - flat_fraction) / (1 - flat_fraction), 2));
}

std::unique_ptr<waveform> make_waveform(const emitter& source, uint64_t seed)
{
    if (source.kind == emitter_kind::beacon)
        return make_direct_beacon(source, seed);
    if (source.kind != emitter_kind::noise)
        return std::make_unique<tone>(source);
    return std::make_unique<band_noise>(
        std::vector<noise_crowd::part>{ { source.band(), 1 } }, seed);
}

std::unique_ptr<noise_crowd> make_noise_crowd(uint64_t seed)
{
    return std::make_unique<band_noise>(std::vector<noise_crowd::part>(), seed);
}

std::unique_ptr<waveform> make_receiver_noise(uint64_t seed)
{
    return std::make_unique<band_noise>(std::nullopt, seed);
}

} // namespace gr::emscan
