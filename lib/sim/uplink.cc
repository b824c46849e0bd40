// SPDX-License-Identifier: GPL-3.0-or-later
#include "uplink.h"

namespace gr::emscan {
namespace {

constexpr double burst_period_s = 50;
constexpr double preamble_s = 0.16;
constexpr double half_bit_s = 1.0 / 800;
constexpr double edge_s = 150e-6;

std::vector<std::pair<double, float>> tones_of(const ground_transmitter& source)
{
    if (source.kind == transmitter_kind::am) {
        const auto carrier =
            static_cast<float>(1 / std::sqrt(1 + source.index * source.index / 2));
        const auto side = static_cast<float>(carrier * source.index / 2);
        return { { 0, carrier }, { -source.tone_hz, side }, { source.tone_hz, side } };
    }
    std::vector<std::pair<double, float>> tones{ { 0, 1 } };
    if (source.kind == transmitter_kind::fm) {
        tones[0].second = static_cast<float>(std::cyl_bessel_j(0, source.index));
        for (int order = 1; order < source.index + 4; ++order) {
            const auto size = static_cast<float>(std::cyl_bessel_j(order, source.index));
            tones.emplace_back(order * source.tone_hz, size);
            tones.emplace_back(-order * source.tone_hz, order % 2 == 0 ? size : -size);
        }
    }
    return tones;
}

/// Biphase-L of 1.1 rad, with straight edges.
float burst_phase_rad(const beacon_bits& bits, double age_s)
{
    const auto level = [&](double at_s) {
        if (at_s < preamble_s)
            return 0.0;
        const auto half = static_cast<size_t>((at_s - preamble_s) / half_bit_s);
        return bits.bit[std::min<size_t>(half / 2 + 1, bits.last)] == (half % 2 == 0)
                   ? 1.1
                   : -1.1;
    };
    const double share = 0.5 + std::remainder(age_s - preamble_s, half_bit_s) / edge_s;
    if (share <= 0 || share >= 1)
        return static_cast<float>(level(age_s));
    return static_cast<float>((1 - share) * level(age_s - edge_s) +
                              share * level(age_s + edge_s));
}

} // namespace

iq_sample
burst_envelope(const beacon_bits& bits, double age_s, double length_s, double offset_hz)
{
    return std::polar(static_cast<float>(
                          std::clamp(std::min(age_s, length_s - age_s) / 5e-4, 0.0, 1.0)),
                      burst_phase_rad(bits, age_s) +
                          static_cast<float>(2 * pi * offset_hz * age_s));
}

uplink::uplink(ground_transmitter source,
               const element_set& satellite,
               utc_ns start,
               uint64_t seed)
    : d_source(std::move(source)),
      d_start(start),
      d_seed(seed),
      d_tones(tones_of(d_source)),
      d_bits(d_source.message())
{
    if (d_source.position)
        d_view.emplace(satellite, *d_source.position);
    if (d_source.kind == transmitter_kind::noise)
        d_noise = make_waveform(
            { "", emitter_kind::noise, {}, 0, 0, d_source.bandwidth_hz }, seed);
    if (d_source.kind >= transmitter_kind::noise)
        d_envelope.resize(waveform_block);
}

double uplink::delay_s(double time_s) const
{
    return d_view ? d_view->at(d_start + to_ns(time_s)).range_m / speed_of_light_mps : 0;
}

double uplink::power_hz(double time_s) const
{
    const utc_ns time = d_start + to_ns(time_s);
    if (time < d_source.on.start || time > d_source.on.end ||
        (d_view && d_view->elevation_deg(time) < 0))
        return 0;
    const double fade =
        (1 + std::cos(2 * pi * (time_s / 31 + hashed_share(d_seed, -1)))) *
        (1 + std::cos(2 * pi * (time_s / 113 + hashed_share(d_seed, -2))) / 3) * 3 / 8;
    return from_db(d_source.cn0_dbhz - d_source.fading_db * fade * fade);
}

double uplink::mean_power_hz(double from_s, double to_s) const
{
    double share = d_source.kind == transmitter_kind::pulsed ? d_source.duty : 1;
    if (d_source.kind == transmitter_kind::beacon) {
        const double start_s = burst_start_s(burst_before(to_s));
        share = std::max(0.0,
                         std::min(to_s, start_s + burst_length_s()) -
                             std::max(from_s, start_s)) /
                (to_s - from_s);
    }
    return share > 0 ? share * power_hz((from_s + to_s) / 2) : 0;
}

double uplink::freq_hz(double time_s) const
{
    const double sent_hz = d_source.freq_hz + d_source.drift_hz_per_s * time_s;
    return sent_hz +
           (d_view ? d_view->at(d_start + to_ns(time_s)).doppler_hz(sent_hz) : 0);
}

double uplink::burst_start_s(int64_t burst) const
{
    return burst_period_s * (static_cast<double>(burst) + hashed_share(d_seed, -3)) +
           2.5 * hashed_share(d_seed + 1, burst);
}

int64_t uplink::burst_before(double time_s) const
{
    auto burst = static_cast<int64_t>(std::floor(time_s / burst_period_s));
    while (burst_start_s(burst) > time_s)
        --burst;
    return burst;
}

double uplink::burst_offset_hz(int64_t burst) const
{
    return 2 * hashed_share(d_seed + 2, burst) - 1;
}

/// Fills the envelope, and returns whether there is anything in it.
bool uplink::shape(uint64_t block, double rate_hz, double sent_s)
{
    if (d_noise)
        return d_noise->render(block, { 0, rate_hz }, d_envelope.data());
    const double end_s = sent_s + waveform_block / rate_hz;
    if (d_source.kind == transmitter_kind::pulsed) {
        double part = sent_s / d_source.period_s - std::floor(sent_s / d_source.period_s);
        const double step = 1 / (rate_hz * d_source.period_s);
        for (size_t i = 0; i < waveform_block;
             ++i, part += part + step < 1 ? step : step - 1)
            d_envelope[i] = static_cast<float>(
                std::clamp(std::min(part, d_source.duty - part) / (2 * step), 0.0, 1.0));
    } else if (d_source.kind == transmitter_kind::beacon) {
        const int64_t burst = burst_before(end_s);
        const double start_s = burst_start_s(burst);
        if (sent_s > start_s + burst_length_s())
            return false;
        for (size_t i = 0; i < waveform_block; ++i) {
            const double age_s = sent_s + static_cast<double>(i) / rate_hz - start_s;
            d_envelope[i] =
                burst_envelope(d_bits, age_s, burst_length_s(), burst_offset_hz(burst));
        }
    }
    return true;
}

void uplink::add(uint64_t block,
                 double rate_hz,
                 const std::array<double, 3>& times_s,
                 double offset_hz,
                 iq_sample* out)
{
    const auto first_gain = static_cast<float>(std::sqrt(power_hz(times_s[0]) / rate_hz));
    const auto last_gain = static_cast<float>(std::sqrt(power_hz(times_s[2]) / rate_hz));
    if (first_gain + last_gain == 0)
        return;
    const std::array<double, 3> delays_s{ delay_s(times_s[0]),
                                          delay_s(times_s[1]),
                                          delay_s(times_s[2]) };
    if (!shape(block, rate_hz, times_s[0] - delays_s[0]))
        return;

    auto* sum = reinterpret_cast<float*>(out);
    const auto* envelope = reinterpret_cast<const float*>(d_envelope.data());
    for (const auto& [tone_hz, size] : d_tones) {
        const long double freq_hz = static_cast<long double>(d_source.freq_hz) + tone_hz;
        phase_knots knots{};
        for (size_t i = 0; i < 3; ++i)
            knots[i] =
                (freq_hz - distress_band.center_hz() + offset_hz) * times_s[i] -
                freq_hz * delays_s[i] +
                d_source.drift_hz_per_s *
                    std::pow(static_cast<long double>(times_s[i] - delays_s[i]), 2) / 2;
        if (std::abs(knots[2] - knots[0]) > 0.48 * waveform_block)
            continue;
        const float gain = size * (first_gain + last_gain) / 2;
        if (d_envelope.empty())
            for_sweep(knots, waveform_block, [&](size_t i, float re, float im) {
                sum[2 * i] += gain * re;
                sum[2 * i + 1] += gain * im;
            });
        else
            for_sweep(knots, waveform_block, [&](size_t i, float re, float im) {
                sum[2 * i] += gain * (re * envelope[2 * i] - im * envelope[2 * i + 1]);
                sum[2 * i + 1] +=
                    gain * (re * envelope[2 * i + 1] + im * envelope[2 * i]);
            });
    }
}

} // namespace gr::emscan
