// SPDX-License-Identifier: GPL-3.0-or-later
// Curves with the closed form of a straight flight, in IQ that is made here.
#include "checks.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/doppler/curve_finder.h>
#include <random>

using namespace gr::emscan;

namespace {

constexpr double rate_hz = 16e3;
constexpr double center_hz = 406e6;
constexpr double length_s = 240;

struct source {
    double offset_hz = 0;
    double cn0_dbhz = 30;
    double closest_s = 120;
    double scale_s = 130;
    double swing_hz = 9000;
    std::function<std::complex<double>(double)> envelope;

    double freq_hz(double time_s) const
    {
        return offset_hz -
               swing_hz * (time_s - closest_s) / std::hypot(scale_s, time_s - closest_s);
    }
    double cycles(double time_s) const
    {
        return offset_hz * time_s - swing_hz * std::hypot(scale_s, time_s - closest_s);
    }
};

std::vector<iq_sample> make(const std::vector<source>& sources, uint64_t seed = 1)
{
    std::mt19937_64 random(seed);
    std::normal_distribution<float> normal(0, std::sqrt(0.5F));
    std::vector<iq_sample> samples(static_cast<size_t>(rate_hz * length_s));
    for (auto& sample : samples)
        sample = { normal(random), normal(random) };
    for (const auto& each : sources) {
        const double size = std::sqrt(from_db(each.cn0_dbhz) / rate_hz);
        for (size_t i = 0; i < samples.size(); ++i) {
            const double time_s = static_cast<double>(i) / rate_hz;
            samples[i] += std::polar(size, 2 * pi * std::fmod(each.cycles(time_s), 1)) *
                          (each.envelope ? each.envelope(time_s) : 1);
        }
    }
    return samples;
}

struct result {
    std::vector<doppler_curve> curves;
    set_aside others;
};

result find(const std::vector<iq_sample>& samples, size_t chunk = 1 << 16)
{
    result found;
    curve_finder finder(
        {}, { [&](std::vector<doppler_curve> curves, const set_aside& others) {
            found = { std::move(curves), others };
        } });
    finder.restart({ rate_hz, center_hz, 0 });
    for (size_t first = 0; first < samples.size(); first += chunk)
        finder.push(&samples[first], std::min(chunk, samples.size() - first));
    finder.finish();
    return found;
}

/// The size of error that a share of a curve's points stay under.
double error_hz(const doppler_curve& curve, const source& truth, double share = 0.98)
{
    std::vector<double> errors_hz;
    for (const auto& point : curve.points)
        errors_hz.push_back(
            std::abs(point.freq_hz - center_hz - truth.freq_hz(to_seconds(point.time))));
    return quantile(errors_hz, share);
}

const doppler_curve& nearest(const result& found, const source& truth)
{
    return *std::min_element(
        found.curves.begin(), found.curves.end(), [&](const auto& a, const auto& b) {
            return error_hz(a, truth, 0.5) < error_hz(b, truth, 0.5);
        });
}

double span_s(const doppler_curve& curve)
{
    return to_seconds(curve.points.back().time - curve.points.front().time);
}

TEST(curve_finder, a_carrier_is_measured_far_finer_than_a_bin_however_the_stream_is_cut)
{
    const source truth{ 300, 30 };
    const auto samples = make({ truth });
    const result found = find(samples);
    ASSERT_EQ(found.curves.size(), 1U);
    const doppler_curve& curve = found.curves[0];
    EXPECT_EQ(curve.kind, curve_kind::carrier);
    EXPECT_GT(span_s(curve), 235);
    // The bound for one second at 30 dB-Hz is 0.012 Hz rms, and a bin is 7.8 Hz.
    EXPECT_LT(error_hz(curve, truth, 0.68), 0.03);
    EXPECT_NEAR(curve.snr_db(), 30, 0.6);

    const result again = find(samples, 777);
    ASSERT_EQ(again.curves.at(0).points.size(), curve.points.size());
    for (size_t i = 0; i < curve.points.size(); ++i)
        ASSERT_EQ(again.curves[0].points[i].freq_hz, curve.points[i].freq_hz);
}

TEST(curve_finder, weak_carriers_are_found_and_noise_gives_nothing)
{
    const std::vector<source> truths{ { -600, 20 }, { 500, 12, 100, 200 } };
    const result found = find(make(truths));
    ASSERT_EQ(found.curves.size(), 2U);
    for (const auto& truth : truths) {
        EXPECT_GT(span_s(nearest(found, truth)), 200);
        EXPECT_LT(error_hz(nearest(found, truth), truth, 0.9), 2);
    }
    for (uint64_t seed = 1; seed < 5; ++seed)
        EXPECT_TRUE(find(make({}, seed)).curves.empty());
}

TEST(curve_finder, steep_and_shallow_crossings_and_a_long_fade_swap_nothing)
{
    const auto fade = [](double time_s) {
        return time_s > 100 && time_s < 145 ? 0.0 : 1.0;
    };
    const std::vector<source> truths{ { 0, 30, 120, 130 },
                                      { 0, 30, 120, 134 },
                                      { 100, 45, 90, 300 },
                                      { -200, 22, 150, 220 },
                                      { 1200, 30, 120, 150, 9000, fade },
                                      { 1290, 30, 120, 150, 9000, fade } };
    const result found = find(make(truths));
    ASSERT_EQ(found.curves.size(), truths.size());
    for (const auto& truth : truths) {
        EXPECT_GT(span_s(nearest(found, truth)), 220);
        EXPECT_LT(error_hz(nearest(found, truth), truth), 1.5);
    }
}

TEST(curve_finder, kinds_are_told_apart_and_sidebands_are_grouped)
{
    const auto fm = [](double time_s) {
        return std::polar(1.0, 1.2 * std::sin(2 * pi * 170 * time_s));
    };
    const auto pulses = [](double period_s, double duty) {
        return [=](double time_s) {
            return std::fmod(time_s / period_s, 1) < duty ? 1.0 : 0.0;
        };
    };
    const std::vector<source> truths{ { 900, 33, 100, 200, 9000, fm },
                                      { -900, 33, 140, 260, 9000, pulses(0.9, 0.3) },
                                      { 0, 36, 120, 400, 9000, pulses(0.01, 0.25) },
                                      { -2000, 25, 130, 500 } };
    const result found = find(make(truths));
    const std::vector<curve_kind> kinds{
        curve_kind::modulated, curve_kind::pulsed, curve_kind::pulsed, curve_kind::carrier
    };
    const auto lines_of = [&](const source& truth) {
        return std::count_if(
            found.curves.begin(), found.curves.end(), [&](const auto& each) {
                return each.group == nearest(found, truth).group;
            });
    };
    for (size_t i = 0; i < truths.size(); ++i) {
        EXPECT_EQ(nearest(found, truths[i]).kind, kinds[i]) << i;
        EXPECT_LT(error_hz(nearest(found, truths[i]), truths[i], 0.9), 2) << i;
    }
    EXPECT_EQ(lines_of(truths[0]), 5);
    EXPECT_GE(lines_of(truths[2]), 7);
    EXPECT_EQ(lines_of(truths[3]), 1);
}

TEST(curve_finder, noise_like_emissions_are_followed_by_their_middle)
{
    for (const double width_hz : { 100, 1500 }) {
        std::mt19937_64 random(3);
        std::vector<double> phases(static_cast<size_t>(length_s * width_hz));
        std::generate(phases.begin(), phases.end(), [&] {
            return static_cast<double>(random() % 4) * pi / 2;
        });
        const auto phase_steps = [&](double time_s) {
            return std::polar(1.0, phases[static_cast<size_t>(time_s * width_hz)]);
        };
        const source truth{ 0, 40, 120, 200, 9000, phase_steps };
        const result found = find(make({ truth }));
        ASSERT_FALSE(found.curves.empty()) << width_hz;
        EXPECT_EQ(nearest(found, truth).kind, curve_kind::modulated);
        EXPECT_GT(span_s(nearest(found, truth)), 200) << width_hz;
        EXPECT_LT(error_hz(nearest(found, truth), truth, 0.68), width_hz / 20);
    }
}

TEST(curve_finder, on_board_lines_bursts_and_wideband_noise_make_no_curve)
{
    const auto bursts = [](double time_s) {
        return std::polar(
            std::fmod(time_s, 11.3) < 0.52 ? 1.0 : 0.0,
            std::fmod(time_s, 11.3) < 0.16
                ? 0
                : std::copysign(1.1,
                                std::sin(2513 * time_s + 3 * std::sin(300 * time_s))));
    };
    const source truth{ 500, 25 };
    auto samples = make({ truth,
                          { -1500, 45, 0, 1, 0 },
                          { 2500, 20, 0, 1, 0 },
                          { -700, 50, 120, 200, 9000, bursts } });
    const auto noise = make({}, 2);
    for (size_t i = 0; i < samples.size(); ++i)
        samples[i] += noise[i] * (i / 70'000 % 9 == 4 ? 10.0F : 0.0F);
    samples[1'000'000] = { NAN, INFINITY };
    const result found = find(samples);
    ASSERT_EQ(found.curves.size(), 1U);
    EXPECT_LT(error_hz(found.curves[0], truth), 1.5);
    ASSERT_EQ(found.others.steady_hz.size(), 2U);
    EXPECT_NEAR(found.others.steady_hz[0], center_hz - 1500, 0.5);
}

TEST(curve_finder, a_product_of_two_strong_curves_is_set_aside)
{
    auto samples = make({ { 500, 50, 100, 300 }, { -400, 50, 140, 400 } });
    for (auto& sample : samples)
        sample *= 1 - 0.002F * std::norm(sample);
    const result found = find(samples);
    EXPECT_EQ(found.curves.size(), 2U);
    EXPECT_GE(found.others.products, 2U);
}

TEST(curve_finder, it_says_what_it_cannot_search)
{
    EXPECT_TRUE(refuses("centre frequency", [] {
        curve_finder({}, {}).restart({ rate_hz, 0, 0 });
    }));
    EXPECT_TRUE(refuses("narrower band", [] {
        curve_finder({}, {}).restart({ 20e6, center_hz, 0 });
    }));
    EXPECT_TRUE(refuses("under 32 bins", [] {
        curve_finder({ missing, frequency_band{ 1e6, 2e6 } }, {})
            .restart({ rate_hz, center_hz, 0 });
    }));
}

} // namespace
