// SPDX-License-Identifier: GPL-3.0-or-later
// A downlink with its phase modulation made exactly, sample by sample.
#include "bursts.h"
#include "checks.h"
#include <gnuradio/emscan/sarsat/downlink.h>

using namespace gr::emscan;

namespace {

struct band_store : iq_consumer {
    stream_origin origin;
    std::vector<iq_sample> samples;

    void restart(const stream_origin& given) override { origin = given; }
    void push(const iq_sample* more, size_t count) override
    {
        samples.insert(samples.end(), more, more + count);
    }
    void finish() override {}

    /// The amplitude of a steady tone between two times.
    double tone(double freq_hz, double from_s, double to_s) const
    {
        std::complex<double> sum;
        for (auto i = static_cast<size_t>(from_s * origin.rate_hz);
             static_cast<double>(i) < to_s * origin.rate_hz;
             ++i)
            sum += std::complex<double>(samples.at(i)) *
                   std::polar(1.0,
                              -2 * pi * (freq_hz - origin.center_hz) *
                                  static_cast<double>(i) / origin.rate_hz);
        return std::abs(sum) / ((to_s - from_s) * origin.rate_hz);
    }
};

struct link {
    double rate_hz = 500e3;
    double baseband_hz = 157'345; ///< 406.037345 MHz through SARR-1
    std::function<double(double)> carrier_hz = [](double time_s) {
        return 20e3 - 350 * time_s;
    };
    std::function<double(double)> gain = [](double) { return 1; };
    iq_sample offset;
    double cn0_dbhz = 58;

    band_store band;
    std::vector<float> bits;
    std::vector<carrier_state> states;

    static bool data_bit(size_t number)
    {
        return std::bitset<32>(number * 2654435761U).count() % 2 == 1;
    }

    void play(const repeater_plan& plan = {}, double center_hz = sarsat_carrier_hz)
    {
        std::mt19937_64 random(1);
        auto samples = white_noise(static_cast<size_t>(2 * rate_hz), random);
        double cycles = 0;
        for (size_t i = 0; i < samples.size(); ++i) {
            const double time_s = static_cast<double>(i) / rate_hz;
            const auto half = static_cast<size_t>(time_s * 4800);
            cycles += carrier_hz(time_s) / rate_hz;
            const double phase_rad =
                (data_bit(half / 2) == (half % 2 == 0) ? 0.39 : -0.39) +
                0.2 * std::cos(2 * pi * baseband_hz * time_s);
            samples[i] +=
                offset + iq_sample(std::polar(gain(time_s) *
                                                  std::sqrt(from_db(cn0_dbhz) / rate_hz),
                                              2 * pi * cycles + phase_rad));
        }
        downlink_demodulator demodulator(
            { plan },
            { &band,
              [&](float bit, utc_ns) { bits.push_back(bit); },
              [&](const auto& state) { states.push_back(state); } });
        demodulator.restart({ rate_hz, center_hz, 0 });
        demodulator.push(samples.data(), samples.size());
        demodulator.finish();
    }
};

constexpr double tone_hz = 406'037'345;
constexpr double tone_rad = 0.2 / 1.41421;

TEST(downlink, the_band_comes_out_in_radians_on_its_true_frequency_with_the_data)
{
    for (const double rate_hz : { 480e3, 500e3, 1.024e6, 777'777.0 }) {
        link made{ rate_hz };
        made.play();
        EXPECT_NEAR(made.band.tone(tone_hz, 0.1, 1.9), tone_rad, 0.005) << rate_hz;
        EXPECT_NEAR(made.states.at(1).freq_hz,
                    sarsat_carrier_hz + made.carrier_hz(to_seconds(made.states[1].time)),
                    5);
        EXPECT_NEAR(made.states[1].cn0_dbhz, 57.2, 1.5);
        size_t fewest = SIZE_MAX;
        for (size_t shift = 0; shift < 3; ++shift) {
            size_t errors = 0;
            for (size_t i = 400; i < 4700; ++i)
                errors += (made.bits.at(i + shift - 1) > 0) == link::data_bit(i) ? 0 : 1;
            fewest = std::min(fewest, errors);
        }
        EXPECT_EQ(fewest, 0U) << rate_hz;
    }
}

TEST(downlink, other_translations_and_inversion)
{
    link second{ 300e3, tone_hz - 405.96154e6 };
    second.play(parse_repeater("SARR-2"));
    EXPECT_NEAR(second.band.tone(tone_hz, 0.1, 1.9), tone_rad, 0.005);
    link inverted{ 500e3, 406.2e6 - tone_hz };
    repeater_plan plan;
    plan.translate_by(406.2e6);
    inverted.play(plan);
    EXPECT_NEAR(inverted.band.tone(tone_hz, 0.1, 1.9), tone_rad, 0.005);
}

TEST(downlink, steps_and_a_fade_cost_a_fraction_of_a_second_and_no_phase)
{
    link made;
    made.carrier_hz = [](double time_s) {
        return -66e3 + (time_s > 0.3 ? 262 : 0) + (time_s > 0.5 ? 9000 : 0);
    };
    made.gain = [](double time_s) { return time_s > 0.8 && time_s < 1.5 ? 0 : 1; };
    made.play();
    EXPECT_GT(made.band.tone(tone_hz, 0.1, 0.8), 0.9 * tone_rad);
    EXPECT_GT(made.band.tone(tone_hz, 1.55, 1.7), 0.9 * tone_rad);
    EXPECT_GT(made.band.tone(tone_hz, 0.1, 1.9), 0.9 * tone_rad * 1.1 / 1.8);
    ASSERT_GE(made.states.size(), 3U);
    EXPECT_FALSE(made.states[1].is_locked);
    EXPECT_NEAR(to_seconds(made.states[2].time), 1.5, 0.06);
}

TEST(downlink, the_receivers_own_line_is_not_the_carrier_even_where_they_meet)
{
    for (const double start_hz : { 15e3, 300.0 }) {
        link made;
        made.carrier_hz = [=](double time_s) { return start_hz - 300 * time_s; };
        made.offset = { 3, 1 };
        made.play();
        // It is hidden while it is within 70 Hz of that line, which takes half a second.
        EXPECT_GT(made.band.tone(tone_hz, 0.1, 1.9),
                  (start_hz > 1e3 ? 0.97 : 0.7) * tone_rad)
            << start_hz;
    }
    link still;
    still.carrier_hz = [](double) { return 0; };
    still.play({}, 0);
    EXPECT_NEAR(still.band.tone(tone_hz, 0.1, 1.9), tone_rad, 0.005);
}

TEST(downlink, a_stream_that_cannot_hold_it_is_refused)
{
    downlink_demodulator demodulator({}, {});
    EXPECT_TRUE(refuses("does not hold", [&] {
        demodulator.restart({ 500e3, 406e6, 0 });
    }));
    EXPECT_TRUE(refuses("too narrow", [&] {
        demodulator.restart({ 125e3, sarsat_carrier_hz, 0 });
    }));
}

} // namespace
