// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include "signals.h"
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <gnuradio/emscan/spectrum/tone.h>
#include <rapidcheck/gtest.h>

using namespace signals;

namespace {

/// Noise bandwidths in bins, as Harris (1978) and Heinzel et al. (2002) print them.
const std::vector<std::pair<window_kind, double>> windows{
    { window_kind::rectangular, 1.0 },        { window_kind::hann, 1.5 },
    { window_kind::hamming, 1.3628 },         { window_kind::blackman, 1.727 },
    { window_kind::blackman_harris, 2.0044 }, { window_kind::flattop, 3.7702 },
};

} // namespace

TEST(averager, reads_a_tone_and_noise_within_0_05_db_at_every_size_and_window)
{
    const samples white = noise(1 << 21, 1e-4);
    for (const size_t size : { 16, 17, 64, 250, 1024, 4096, 16384, 65536, 262144 }) {
        const double bin = std::floor(static_cast<double>(size) / 5);
        const samples tone =
            with_tone(samples(2 * size), 1, -bin / static_cast<double>(size));
        for (const auto& [window, bandwidth_bins] : windows) {
            SCOPED_TRACE(to_string(window) + " " + std::to_string(size));
            const double bin_hz = 1e6 / static_cast<double>(size);
            const aggregates line = aggregate(analyse(tone, { size, 0, window }));
            EXPECT_NEAR(line.peak_db, 0, 0.001);
            // A flat top is level over several bins.
            EXPECT_NEAR(line.peak_hz,
                        -bin * bin_hz,
                        window == window_kind::flattop ? bin_hz : 1e-6);
            const spectrum floor = analyse(white, { size, 0, window });
            EXPECT_NEAR(floor.rbw_hz / bin_hz, bandwidth_bins, 0.001);
            EXPECT_NEAR(aggregate(floor).mean_db,
                        to_db(1e-4 * bandwidth_bins / static_cast<double>(size)),
                        0.05);
        }
    }
}

TEST(averager, matches_a_direct_transform_in_doubles)
{
    constexpr size_t size = 50; // not a whole number of vectors, so the tails run too
    constexpr size_t hop = 20;
    const samples input = noise(size + 9 * hop, 1);
    const spectrum result = analyse(input, { size, 0, window_kind::hann, 0.6 });
    ASSERT_EQ(result.frames, 10U);
    for (size_t bin = 0; bin < size; ++bin) {
        double mean = 0;
        double most = 0;
        for (size_t frame = 0; frame < 10; ++frame) {
            std::complex<double> sum;
            for (size_t n = 0; n < size; ++n) {
                const double turn = 2 * pi * static_cast<double>(n) / size;
                sum += std::complex<double>(input[frame * hop + n]) *
                       (1 - std::cos(turn)) *
                       std::polar(1.0 / size, -turn * (static_cast<double>(bin) - 25));
            }
            mean += std::norm(sum) / 10;
            most = std::max(most, std::norm(sum));
        }
        EXPECT_NEAR(result.average[bin] / mean, 1, 1e-5);
        EXPECT_NEAR(result.max_hold[bin] / most, 1, 1e-5);
    }
}

RC_GTEST_PROP(averager, gives_the_same_bits_however_the_stream_is_cut, ())
{
    static const samples input = noise(3000, 1);
    const averager_settings settings{
        64, 0, window_kind::hann, *rc::gen::element(0.0, 0.5, 0.8, 0.95)
    };
    const auto frames = *rc::gen::inRange<uint64_t>(1, 20);
    const auto run = [&](const std::vector<size_t>& cuts) {
        averager welch(settings, 1e6);
        std::vector<std::vector<float>> spectra;
        for (size_t at = 0, call = 0; at < input.size(); ++call) {
            at += welch.push(&input[at],
                             std::min(cuts[call % cuts.size()], input.size() - at),
                             frames);
            if (welch.frames() == frames)
                spectra.push_back(welch.take(0).average);
        }
        return spectra;
    };
    const auto cuts = *rc::gen::nonEmpty(
        rc::gen::container<std::vector<size_t>>(rc::gen::inRange<size_t>(1, 300)));
    const auto whole = run({ input.size() });
    RC_ASSERT(whole.size() ==
              (1 + (3000 - 64) / std::lround(64 * (1 - settings.overlap))) / frames);
    RC_ASSERT(run(cuts) == whole);
}

TEST(averager, is_gapless_so_a_single_sample_counts_wherever_it_falls)
{
    // Squared Hann windows a quarter apart add up to a constant.
    std::vector<double> means_db;
    for (size_t at = 500; at < 600; at += 7) {
        samples input(1024);
        input[at] = 1;
        means_db.push_back(
            aggregate(analyse(input, { 64, 0, window_kind::hann, 0.75 })).mean_db);
        EXPECT_NEAR(means_db.back(), means_db.front(), 0.001);
    }
    EXPECT_GT(means_db.front(), -100);
}

TEST(averager, keeps_its_precision_over_millions_of_frames)
{
    const samples tone = with_tone(samples(1 << 16), 0.3, 0.25);
    averager welch({ 16, 0, window_kind::hann, 0 }, 1e6);
    for (int i = 0; i < 1000; ++i)
        welch.push(tone.data(), tone.size(), UINT64_MAX);
    EXPECT_NEAR(aggregate(welch.take(0)).peak_db, to_db(0.09), 0.001);
}

TEST(averager, leaves_out_frames_that_are_not_numbers)
{
    samples input = with_tone(samples(640), 1, 0.25);
    input[64] = { std::nanf(""), 0 };
    input[300] = { 0, HUGE_VALF };
    const spectrum result = analyse(input, { 64, 0, window_kind::hann, 0 });
    EXPECT_EQ(result.bad_frames, 2U);
    EXPECT_NEAR(aggregate(result).peak_db, 0, 0.001);
}

TEST(averager, comes_near_the_resolution_bandwidth_that_is_asked_for)
{
    EXPECT_EQ(resolve_fft_size({ 0, 1e3 }, 20e6), 30000U);
    for (int step = 0; step < 70; ++step) {
        const double rbw_hz = 10 * std::pow(1.1, step);
        EXPECT_NEAR(1.5 * 2.4e6 /
                        static_cast<double>(resolve_fft_size({ 0, rbw_hz }, 2.4e6)) /
                        rbw_hz,
                    1,
                    0.04);
    }
    EXPECT_TRUE(refuses("resolution bandwidth", [] {
        resolve_fft_size({ 0, 1 }, 20e6);
    }));
    EXPECT_TRUE(refuses("overlap", [] {
        const averager welch({ 64, 0, window_kind::hann, 1 }, 1e6);
    }));
}

TEST(tone, is_measured_rightly_between_bins)
{
    for (const double bins : { 100.0, 100.25, 100.5 }) {
        const spectrum data =
            analyse(with_tone(noise(1 << 18, 1e-3), 0.1, bins / 1024), { 1024 }, 1024e3);
        EXPECT_NEAR(measure_tone(data).power_db, -20, 0.03);
        EXPECT_NEAR(measure_tone(data).freq_hz, bins * 1e3, 10);
        EXPECT_NEAR(noise_density_db(data), to_db(1e-3 / 1024e3), 0.05);
    }
}
