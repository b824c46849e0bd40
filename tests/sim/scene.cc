// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include "signals.h"
#include <gnuradio/emscan/sim/scene_renderer.h>
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <rapidcheck/gtest.h>

using namespace signals;

namespace {

constexpr double rate_hz = 1.024e6;

/// With full scale at 0 dBm, and a receiver far quieter than any emitter.
scene quiet_with(const emitter& source) { return { { source }, {}, -100, 0 }; }

samples render(scene_renderer& renderer, size_t count, uint64_t first = 0)
{
    samples out(count);
    renderer.render(first, count, out.data());
    return out;
}

samples render(const scene& world, size_t count)
{
    scene_renderer renderer(world, rate_hz, 0, 0);
    return render(renderer, count);
}

double power_db(const samples& input)
{
    double sum = 0;
    for (const auto& each : input)
        sum += std::norm(each);
    return to_db(sum / static_cast<double>(input.size()));
}

} // namespace

TEST(scene, a_crowd_of_noise_adds_up_through_the_antenna)
{
    scene world{ {}, { { "horn", { 10, 30, -60 } } }, -100, 0 };
    for (int i = 0; i < 200; ++i)
        world.emitters.push_back({ "",
                                   emitter_kind::noise,
                                   { i < 100 ? 0.0 : 180.0, 0 },
                                   5e3 * (i % 100) - 250e3,
                                   -50,
                                   20e3 });
    EXPECT_NEAR(power_db(render(world, 1 << 18)), -50 + 20 + 10, 0.05);
}

TEST(scene, receiver_noise_is_ktb_and_gaussian)
{
    const samples input = render({ {}, {}, 6, -40 }, 1 << 20);
    EXPECT_NEAR(
        power_db(input), to_db(1.380649e-23 * 290 * rate_hz * 1e3) + 6 + 40, 0.02);
    double fourth = 0;
    for (const auto& each : input)
        fourth += std::pow(std::norm(each) / from_db(-67.872), 2);
    EXPECT_NEAR(fourth / static_cast<double>(input.size()), 2, 0.03);
    EXPECT_EQ(aggregate(analyse(input, { 4096 })).kind, emission_class::quiet);
}

TEST(scene, each_kind_has_its_power_and_its_place)
{
    struct expected {
        emitter source;
        double power_db;
        const char* kind;
    };
    for (const auto& each :
         { expected{ { "", emitter_kind::carrier, {}, 100e3, -30 }, -30, "narrowband" },
           expected{ { "", emitter_kind::noise, {}, 100e3, -30, 80e3 }, -30, "wideband" },
           expected{ { "", emitter_kind::pulsed, {}, 100e3, -30, 0, 0.016, 0.1 },
                     -40,
                     "pulsed" },
           expected{ { "", emitter_kind::chirp, {}, 100e3, -30, 80e3, 0.016 },
                     -30,
                     "chirp" } }) {
        const samples input = render(quiet_with(each.source), 1 << 19);
        EXPECT_NEAR(power_db(input), each.power_db, 0.06) << each.kind;
        const spectrum data =
            analyse(input, { 1024, 0, window_kind::hann, 0.75 }, rate_hz);
        const spectrum own = crop(data, { 55e3, 145e3 });
        EXPECT_NEAR(aggregate(own).mean_db + to_db(static_cast<double>(own.size()) / 1.5),
                    each.power_db,
                    0.15)
            << each.kind;
        EXPECT_EQ(to_string(aggregate(data).kind), each.kind);
    }
}

TEST(scene, nothing_outside_the_passband_folds_in)
{
    EXPECT_LT(
        power_db(render(quiet_with({ "", emitter_kind::carrier, {}, 700e3, -30 }), 4096)),
        -150);
    // Four times as wide as the receiver, so in it a quarter of the time.
    EXPECT_NEAR(
        power_db(
            render(quiet_with({ "", emitter_kind::chirp, {}, 0, -30, 4 * rate_hz, 1e-3 }),
                   1 << 16)),
        -36.02,
        0.05);
}

TEST(antenna_pattern, has_its_beamwidth_and_its_side_lobes)
{
    const antenna_pattern horn{ 12, 30, -20 };
    EXPECT_NEAR(horn.gain_at_dbi(0), 12, 1e-9);
    EXPECT_NEAR(horn.gain_at_dbi(15), 12 - 3.0103, 1e-3);
    EXPECT_NEAR(horn.gain_at_dbi(15 * 4.4934 / 1.3916), 12 - 20, 0.01);
    EXPECT_EQ(antenna_pattern{ 2 }.gain_at_dbi(170), 2);
}

TEST(scene, follows_the_rotator_and_the_switch_late)
{
    scene world = quiet_with({ "", emitter_kind::carrier, { 30, 0 }, 100e3, -30 });
    world.antennas = { { "A", { 10, 30 } }, { "B", {}, true } };
    world.latency_s = 1;
    scene_renderer renderer(world, rate_hz, 0, 0);
    renderer.move({ { 0, 0 }, { 30, 0 }, 0, to_ns(4) });
    renderer.select("b", to_ns(6));
    const auto level_at = [&](double time_s) {
        return power_db(render(renderer, 100, static_cast<uint64_t>(time_s * rate_hz)));
    };
    EXPECT_NEAR(level_at(3), -23.01, 0.01);
    EXPECT_NEAR(level_at(6.99), -20, 0.01);
    EXPECT_LT(level_at(7), -150);
    EXPECT_TRUE(refuses("A, B", [&] { renderer.select("C", 0); }));
}

RC_GTEST_PROP(scene, a_sample_depends_on_its_number_alone, ())
{
    const auto start = [] {
        auto renderer = std::make_unique<scene_renderer>(
            scene{ example_emitters({ -4e5, 4e5 }, 1e3), { { "A", { 10, 30 } } } },
            rate_hz,
            0,
            0);
        renderer->move({ { 0, 0 }, { 90, 0 }, to_ns(0.001), to_ns(0.01) });
        renderer->tune(1e4, to_ns(0.007));
        return renderer;
    };
    static const samples whole = render(*start(), 20000);
    const auto renderer = start();
    for (size_t at = 0; at < 15000;) {
        at += *rc::gen::element<size_t>(0, 0, 1, 3000);
        const samples part = render(*renderer, *rc::gen::inRange<size_t>(1, 2000), at);
        RC_ASSERT(std::equal(part.begin(), part.end(), &whole[at]));
        at += part.size();
    }
}
