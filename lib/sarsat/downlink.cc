// SPDX-License-Identifier: GPL-3.0-or-later
#include "biphase.h"
#include "downlink_carrier.h"
#include "downlink_delay.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/sarsat/downlink.h>
#include <fmt/format.h>

namespace gr::emscan {
namespace {

// Each frame is filtered in the frequency domain, and an eighth at each end is spoiled.
constexpr double frame_s = 0.064;
constexpr int64_t band_size = 8000;
constexpr int64_t data_size = 1000;
constexpr double skirt_hz = 4e3;
// Half a second without it is a loss; less is a flutter.
constexpr int frames_to_lose = 10;

/// One inside, and falling to zero over `skirt_hz` outside.
float taper(double outside_hz)
{
    return outside_hz <= 0 ? 1
           : outside_hz >= skirt_hz
               ? 0
               : static_cast<float>(0.5 + 0.5 * std::cos(pi * outside_hz / skirt_hz));
}

iq_sample times_conjugate(iq_sample a, iq_sample b)
{
    return { a.real() * b.real() + a.imag() * b.imag(),
             a.imag() * b.real() - a.real() * b.imag() };
}

} // namespace

/// One unbroken stretch of the input.
class downlink_demodulator::run
{
public:
    run(const downlink_settings& settings,
        const downlink_outputs& outputs,
        const stream_origin& origin)
        : d_outputs(outputs),
          d_origin(origin),
          d_size(8 * std::llround(origin.rate_hz * frame_s / 8)),
          d_bin_hz(origin.rate_hz / static_cast<double>(d_size)),
          // A multiple of four bins turns by whole cycles from one frame to the next.
          d_subcarrier(4 * std::llround(settings.plan.baseband_hz / d_bin_hz / 4)),
          d_cutter(d_size, d_size / 4 * 3, d_size / 8),
          d_forward(d_size, fft::kind::repeatable),
          d_search(search_edge(-settings.search_hz), search_edge(settings.search_hz)),
          d_slicer(d_bin_hz * data_size, origin.start, outputs.bit)
    {
        for (int64_t bin = -band_size / 2; bin < band_size / 2; ++bin)
            d_band_shape.push_back(
                taper(std::abs(static_cast<double>(bin) * d_bin_hz) - 51e3));
        if (outputs.band)
            d_delay.emplace(
                stream_origin{
                    d_bin_hz * band_size, distress_band.center_hz(), origin.start },
                settings.path,
                settings.plan.baseband_hz,
                settings.plan.baseband_hz - static_cast<double>(d_subcarrier) * d_bin_hz,
                settings.plan.is_inverted,
                *outputs.band);
    }

    void push(const iq_sample* samples, size_t count)
    {
        d_cutter.push(
            samples, count, [this](const iq_sample* frame) { demodulate(frame); });
    }

    void drain()
    {
        const std::vector<iq_sample> silence(d_size);
        d_is_ending = true;
        push(silence.data(), silence.size());
        d_slicer.finish();
    }

private:
    int64_t search_edge(double offset_hz) const
    {
        return std::clamp<int64_t>(
            std::llround((sarsat_carrier_hz + offset_hz - d_origin.center_hz) / d_bin_hz),
            2 - d_size / 2,
            d_size / 2 - 2);
    }

    /// Fills a small transform's input with the bins round `centre`, each times
    /// `weight(offset)`.
    template <typename Weight>
    static void extract(fft& inverse,
                        int64_t size,
                        int64_t reach,
                        const frame_spectrum& spectrum,
                        int64_t centre,
                        const Weight& weight)
    {
        std::fill_n(inverse.input(), size, iq_sample());
        for (int64_t offset = -reach; offset <= reach; ++offset)
            inverse.input()[offset < 0 ? offset + size : offset] =
                spectrum[centre + offset] * weight(offset);
        inverse.execute();
    }

    void demodulate(const iq_sample* frame)
    {
        std::copy_n(frame, d_size, d_forward.input());
        d_forward.execute();
        const frame_spectrum spectrum{ d_forward.output(), d_size };
        const std::optional<carrier_line> carrier = d_search.find(spectrum);
        tell(carrier);
        std::fill(d_band.begin(), d_band.end(), iq_sample());
        std::fill(d_data.begin(), d_data.end(), 0.0F);
        if (carrier) {
            const int64_t centre = std::llround(carrier->bin);
            find_reference(spectrum, *carrier);
            if (d_delay)
                find_band(spectrum, centre);
            if (d_outputs.bit)
                find_data(spectrum, centre);
        }
        if (d_delay)
            d_delay->push(d_band.data(), d_band.size());
        if (d_outputs.bit)
            d_slicer.push(d_data);
        ++d_frames;
    }

    /// The receiver's own line is in one bin, unless the carrier is there too.
    static float keep(int64_t centre, int64_t offset)
    {
        return centre + offset != 0 || std::abs(centre) <= 2 ? 1 : 0;
    }

    /// The carrier alone, over its power. A strong one is followed more closely.
    void find_reference(const frame_spectrum& spectrum, const carrier_line& carrier)
    {
        const double sigma =
            std::clamp(carrier.snr_bins / 400, 50 / d_bin_hz, 200 / d_bin_hz);
        const int64_t centre = std::llround(carrier.bin);
        extract(d_carrier,
                band_size,
                std::llround(4 * sigma),
                spectrum,
                centre,
                [&](int64_t offset) {
                    const double apart =
                        (static_cast<double>(centre + offset) - carrier.bin) / sigma;
                    return keep(centre, offset) *
                           static_cast<float>(std::exp(-apart * apart / 2));
                });
        const iq_sample* wave = d_carrier.output() + band_size / 8;
        float mean = 0;
        for (size_t i = 0; i < d_reference.size(); i += 60)
            mean += std::norm(wave[i]) / 100;
        for (size_t i = 0; i < d_reference.size(); ++i)
            d_reference[i] = wave[i] * (1 / std::max(wave[i].real() * wave[i].real() +
                                                         wave[i].imag() * wave[i].imag(),
                                                     mean / 4));
    }

    /// Both sidebands hold the band. Where one runs off the sampled band, the other
    /// stands in.
    void find_band(const frame_spectrum& spectrum, int64_t centre)
    {
        const double edge_hz = d_origin.rate_hz / 2 - skirt_hz;
        const auto inside = [&](int64_t bin) {
            return taper(static_cast<double>(std::abs(bin)) * d_bin_hz - edge_hz);
        };
        constexpr int64_t reach = band_size / 2 - 1;
        for (int64_t offset = -reach; offset <= reach; ++offset) {
            const float upper = inside(centre + d_subcarrier + offset);
            const float lower = inside(centre - d_subcarrier - offset);
            const float scale = std::sqrt(2.0F) * d_band_shape[offset + band_size / 2] /
                                std::max(upper + lower, 1.0F);
            d_upper_weights[reach + offset] = upper * scale;
            d_lower_weights[reach - offset] = lower * scale;
        }
        extract(d_upper,
                band_size,
                reach,
                spectrum,
                centre + d_subcarrier,
                [&](int64_t offset) { return d_upper_weights[reach + offset]; });
        extract(d_lower,
                band_size,
                reach,
                spectrum,
                centre - d_subcarrier,
                [&](int64_t offset) { return d_lower_weights[reach + offset]; });
        for (size_t i = 0; i < d_band.size(); ++i) {
            const iq_sample upper =
                times_conjugate(d_upper.output()[band_size / 8 + i], d_reference[i]);
            const iq_sample lower =
                times_conjugate(d_lower.output()[band_size / 8 + i], d_reference[i]);
            d_band[i] = { upper.imag() + lower.imag(), lower.real() - upper.real() };
        }
    }

    void find_data(const frame_spectrum& spectrum, int64_t centre)
    {
        extract(d_narrow,
                data_size,
                data_size / 2 - 1,
                spectrum,
                centre,
                [&](int64_t offset) {
                    return keep(centre, offset) *
                           taper(static_cast<double>(std::abs(offset)) * d_bin_hz -
                                 3.8e3);
                });
        for (size_t i = 0; i < d_data.size(); ++i)
            d_data[i] = times_conjugate(d_narrow.output()[data_size / 8 + i],
                                        d_reference[i * (band_size / data_size)])
                            .imag();
    }

    void tell(const std::optional<carrier_line>& carrier)
    {
        d_missed = carrier ? 0 : std::min(d_missed + 1, frames_to_lose);
        const bool is_locked = d_missed < frames_to_lose;
        if (!d_outputs.carrier || d_is_ending || (is_locked && !carrier) ||
            (is_locked == d_was_locked && d_frames < d_next_told))
            return;
        d_was_locked = is_locked;
        d_next_told = d_frames + 21;
        d_outputs.carrier(
            { d_origin.start +
                  to_ns((static_cast<double>(d_frames) + 0.5) * 0.75 / d_bin_hz),
              is_locked,
              carrier ? d_origin.center_hz + carrier->bin * d_bin_hz : missing,
              carrier ? to_db(carrier->snr_bins * d_bin_hz) : missing });
    }

    const downlink_outputs& d_outputs;
    stream_origin d_origin;
    int64_t d_size;
    double d_bin_hz;
    int64_t d_subcarrier;
    frame_cutter d_cutter;
    fft d_forward;
    fft d_carrier{ band_size, fft::kind::inverse };
    fft d_upper{ band_size, fft::kind::inverse };
    fft d_lower{ band_size, fft::kind::inverse };
    fft d_narrow{ data_size, fft::kind::inverse };
    carrier_search d_search;
    stream_slicer d_slicer;
    std::optional<delay_remover> d_delay;
    std::vector<float> d_band_shape;
    std::vector<float> d_upper_weights = std::vector<float>(band_size);
    std::vector<float> d_lower_weights = std::vector<float>(band_size);
    std::vector<iq_sample> d_reference = std::vector<iq_sample>(band_size / 4 * 3);
    std::vector<iq_sample> d_band = std::vector<iq_sample>(band_size / 4 * 3);
    std::vector<float> d_data = std::vector<float>(data_size / 4 * 3);
    uint64_t d_frames = 0;
    uint64_t d_next_told = 0;
    int d_missed = frames_to_lose;
    bool d_was_locked = false;
    bool d_is_ending = false;
};

downlink_demodulator::downlink_demodulator(downlink_settings settings,
                                           downlink_outputs outputs)
    : d_settings(std::move(settings)), d_outputs(std::move(outputs))
{
    require_range("the search's reach in Hz", d_settings.search_hz, 1e3, 1e7);
    require_range("the baseband's centre in Hz", d_settings.plan.baseband_hz, 60e3, 1e6);
}

downlink_demodulator::~downlink_demodulator() = default;

void downlink_demodulator::restart(const stream_origin& origin)
{
    if (const auto ended = std::move(d_run))
        ended->drain();
    stream_origin known = origin;
    known.center_hz = origin.center_hz == 0 ? sarsat_carrier_hz : origin.center_hz;
    require_range("the downlink's sample rate in Hz", known.rate_hz, 100e3, 20e6);
    const double offset_hz = std::abs(known.center_hz - sarsat_carrier_hz);
    if (!(offset_hz < known.rate_hz / 2))
        throw input_error(fmt::format(
            "a stream at {} does not hold the downlink's carrier, 1544.5 MHz; "
            "behind a converter, give the centre frequency at the antenna",
            format_frequency(known.center_hz)));
    if (offset_hz + known.rate_hz / 2 < d_settings.plan.baseband_hz - 20e3)
        throw input_error(fmt::format(
            "{} is too narrow for the repeated band, which reaches {} from the carrier",
            format_frequency(known.rate_hz),
            format_frequency(d_settings.plan.baseband_hz + 50e3)));
    d_run = std::make_unique<run>(d_settings, d_outputs, known);
}

void downlink_demodulator::push(const iq_sample* samples, size_t count)
{
    if (d_run)
        d_run->push(samples, count);
}

void downlink_demodulator::finish()
{
    if (const auto ended = std::move(d_run))
        ended->drain();
    if (d_outputs.band)
        d_outputs.band->finish();
}

} // namespace gr::emscan
