// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include "signals.h"
#include <gnuradio/emscan/spectrum/alarms.h>
#include <gnuradio/emscan/spectrum/sweep_mean.h>
#include <numeric>

using namespace signals;

namespace {

spectrum of_bins(std::vector<float> power)
{
    spectrum data;
    data.low_hz = 100;
    data.bin_hz = 10;
    data.average = std::move(power);
    return data;
}

std::string class_of(const samples& input, size_t fft_size = 1024)
{
    return to_string(aggregate(analyse(input, { fft_size })).kind);
}

samples with_pulses(samples base, double amplitude, double period, double width)
{
    return with(
        std::move(base),
        [=](double n) { return std::fmod(n, period) < width ? amplitude : 0; },
        [](double n) { return 0.13 * n; });
}

/// A sawtooth over `span` of the sample rate.
samples with_chirp(samples base, double amplitude, double period, double span)
{
    return with(
        std::move(base),
        [=](double) { return amplitude; },
        [=](double n) {
            const double age = std::fmod(n, period);
            return span * age * (age / period - 1) / 2;
        });
}

} // namespace

TEST(aggregates, follow_the_method_in_linear_power)
{
    // Fourteen bins, so the noise is the mean of the lowest two.
    const auto gap = static_cast<float>(missing);
    const aggregates levels = aggregate(
        of_bins({ 10, 1, 10, 3, gap, 1000, 10, 1000, 10, 10, 10, 10, 10, 10, 6 }));
    EXPECT_NEAR(levels.noise_db, 3.0103, 1e-4);
    EXPECT_NEAR(levels.mean_db, 10 * std::log10(2100.0 / 14), 1e-4);
    EXPECT_EQ(levels.peak_db, 30);
    EXPECT_EQ(levels.peak_hz, 150);
    EXPECT_EQ(levels.missing_bins, 1U);
    EXPECT_TRUE(std::isnan(levels.noise_corrected_db));
    EXPECT_EQ(aggregate(of_bins({ 100, 10 })).noise_db, 10);
    EXPECT_EQ(aggregate(of_bins({ 0, 0 })).peak_db, silence_db);
}

TEST(noise_bias, has_the_closed_form_and_the_published_values)
{
    EXPECT_NEAR(noise_bias_db(1), -10 * std::log10(1 + 4 * std::log(0.8)), 1e-6);
    EXPECT_NEAR(noise_bias_db(20), 1.5, 0.05);
    EXPECT_NEAR(noise_bias_db(100), 0.6, 0.05);
}

TEST(noise_bias, is_removed_with_and_without_overlap)
{
    constexpr size_t size = 65536; // enough bins for 0.03 dB of scatter
    for (const double overlap : { 0.0, 0.5, 0.75 })
        for (const uint64_t frames : { 1, 5, 20, 100 }) {
            const averager_settings settings{ size, 0, window_kind::hann, overlap };
            const aggregates levels = aggregate(
                analyse(noise(averager(settings, 1).span(frames), 1), settings));
            // Few frames that overlap much are not quite gamma-distributed.
            EXPECT_NEAR(levels.noise_corrected_db,
                        to_db(1.5 / size),
                        frames == 1 || (frames == 5 && overlap > 0.5) ? 0.3 : 0.1)
                << overlap << " " << frames;
        }
}

TEST(alarms, fire_only_above_a_threshold_that_is_set)
{
    const auto alarms = find_alarms({ -130, -120, -100 }, { -105, missing, -130 });
    ASSERT_EQ(alarms.size(), 1U);
    EXPECT_EQ(alarms[0].quantity, "peak");
}

TEST(sweep_mean, averages_power_and_skips_missing_bins)
{
    sweep_mean mean;
    mean.add(of_bins({ 1, 8 }));
    mean.add(of_bins({ 3, static_cast<float>(missing) }));
    EXPECT_FALSE(mean.accepts(of_bins({ 1, 2, 3 })));
    const spectrum result = mean.take();
    EXPECT_EQ(result.average, (std::vector<float>{ 2, 8 }));
    EXPECT_EQ(result.max_hold, (std::vector<float>{ 3, 8 }));
}

TEST(classes, noise_is_quiet_at_any_length)
{
    for (const size_t count : { 1 << 10, 1 << 12, 1 << 14, 1 << 17 })
        for (unsigned seed = 0; seed < 40; ++seed)
            EXPECT_EQ(class_of(noise(count, 1, seed)), "quiet") << count << " " << seed;
}

TEST(classes, tell_the_kinds_apart)
{
    const samples floor = noise(1 << 18, 1e-4);
    samples wide = floor;
    const samples more = noise(floor.size(), 1e-3, 2);
    for (size_t i = 7; i < wide.size(); ++i)
        wide[i] += std::accumulate(&more[i - 7], &more[i], iq_sample());
    for (const size_t size : { 256, 1024, 4096 }) {
        SCOPED_TRACE(size);
        EXPECT_EQ(class_of(with_tone(floor, 0.01, 0.1234), size), "narrowband");
        EXPECT_EQ(class_of(with_tone(with_tone(floor, 1, 0.1234), 1, -0.3), size),
                  "narrowband");
        EXPECT_EQ(class_of(wide, size), "wideband");
        EXPECT_EQ(class_of(with_pulses(floor, 0.3, 500, 20), size), "pulsed");
        EXPECT_EQ(class_of(with_pulses(floor, 0.1, 50000, 2000), size), "pulsed");
        EXPECT_EQ(class_of(with_chirp(floor, 0.1, 200, 0.8), size), "chirp");
        EXPECT_EQ(class_of(with_chirp(floor, 0.1, 60000, 0.3), size), "chirp");
    }
}

TEST(classes, max_hold_finds_a_burst_that_the_average_hides)
{
    const samples input = with(
        noise(1 << 20, 1e-4),
        [](double n) { return std::abs(n - 5e5) < 500 ? 0.004 : 0; },
        [](double n) { return 0.13 * n; });
    const aggregates levels = aggregate(analyse(input, { 1024 }));
    EXPECT_LT(levels.peak_db - levels.mean_db, 1);
    EXPECT_EQ(levels.kind, emission_class::pulsed);
}

TEST(classes, are_not_misled_by_a_dc_spike_or_by_pulses_outside_the_band)
{
    const samples pulses = with_pulses(noise(1 << 18, 1e-4), 0.05, 50000, 2000);
    EXPECT_EQ(class_of(with_tone(pulses, 0.5, 0)), "pulsed");
    averager welch({ 1024 }, 1e6);
    welch.push(pulses.data(), pulses.size(), UINT64_MAX);
    EXPECT_EQ(aggregate(welch.take(0, frequency_band{ -400e3, -100e3 })).kind,
              emission_class::quiet);
}
