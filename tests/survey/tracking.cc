// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include "signals.h"
#include <gnuradio/emscan/spectrum/frequency_shifter.h>
#include <gnuradio/emscan/survey/rotator_plan.h>
#include <gnuradio/emscan/survey/track_schedule.h>

using namespace signals;

namespace {

constexpr time_span ten_minutes{ 1'000'000'000'000, 1'600'000'000'000 };

/// Along an arc from one azimuth to another, up to 40 degrees.
rotator_plan plan_arc(double from_deg,
                      double to_deg,
                      const rotator_limits& limits,
                      double north_offset_deg = 0)
{
    return plan_pass(
        [=](utc_ns time) {
            const double done = to_seconds(time - ten_minutes.start) / 600;
            return direction{ wrap_360(from_deg + done * (to_deg - from_deg)),
                              40 * std::sin(pi * done) };
        },
        ten_minutes,
        { limits, north_offset_deg },
        {},
        0);
}

/// From south to north at 7.5 km/s and 800 km, passing `aside_km` east of the zenith.
rotator_plan plan_overhead(double aside_km, const rotator_mechanics& mechanics)
{
    return plan_pass(
        [=](utc_ns time) {
            const double north_km = 7.5 * (to_seconds(time - ten_minutes.start) - 300);
            return direction{ wrap_360(to_deg(std::atan2(aside_km, north_km))),
                              to_deg(std::atan2(800, std::hypot(aside_km, north_km))) };
        },
        ten_minutes,
        mechanics,
        {},
        0);
}

double azimuth_travel_deg(const rotator_plan& plan)
{
    double sum_deg = 0;
    for (size_t i = 1; i < plan.commands.size(); ++i)
        sum_deg += std::abs(plan.commands[i].angles.azimuth_deg -
                            plan.commands[i - 1].angles.azimuth_deg);
    return sum_deg;
}

} // namespace

TEST(rotator_plan, crosses_north_on_the_branch_that_fits)
{
    for (const auto& [limits, mode] :
         { std::pair(rotator_limits{ -180, 180 }, "direct"),
           std::pair(rotator_limits{ 0, 450 }, "overlap"),
           std::pair(rotator_limits{ 0, 360, 0, 180 }, "flip") }) {
        const rotator_plan plan = plan_arc(60, -60, limits);
        EXPECT_EQ(plan.mode, mode);
        EXPECT_LT(plan.worst_error_deg, 3);
        EXPECT_LT(azimuth_travel_deg(plan), 121);
    }
    EXPECT_TRUE(plan_arc(60, -60, { 0, 360 }, 180).losses.empty());
}

TEST(rotator_plan, flips_where_the_overlap_is_too_short)
{
    const rotator_plan plan = plan_arc(100, -20, { 0, 450, 0, 180 });
    EXPECT_EQ(plan.mode, "flip");
    EXPECT_NEAR(plan.commands.front().angles.azimuth_deg, 280, 2.1);
    EXPECT_NEAR(plan.commands.back().angles.azimuth_deg, 160, 2.1);
}

TEST(rotator_plan, says_beforehand_where_it_must_unwind)
{
    const rotator_plan plan = plan_arc(60, -60, { 0, 360 });
    ASSERT_EQ(plan.losses.size(), 1U);
    EXPECT_EQ(plan.losses[0].cause, "unwinding");
    EXPECT_NEAR(
        plan.losses[0].when.length_s(), 55, 10); // most of a turn at 6 degrees a second
    EXPECT_NE(plan.describe().find("unwinding"), std::string::npos);
}

TEST(rotator_plan, gets_past_the_zenith)
{
    const rotator_plan over = plan_overhead(5, { { 0, 360, 0, 180 }, 0, 2, 10 });
    EXPECT_EQ(over.mode, "over the top");
    EXPECT_LT(over.worst_error_deg, 2.5);
    EXPECT_LT(azimuth_travel_deg(over), 45); // no half turn
    // Without the flip it must start its half turn early, which a 10 degree beam allows.
    EXPECT_TRUE(plan_overhead(5, { { 0, 360 }, 0, 6, 10 }).losses.empty());
    const rotator_plan slow = plan_overhead(5, { { 0, 360 }, 0, 1, 10 });
    ASSERT_FALSE(slow.losses.empty());
    EXPECT_EQ(slow.losses[0].cause, "too slow");
}

TEST(rotator_plan, keeps_its_dead_band_and_interval_and_is_early_at_the_rise)
{
    rotator_mechanics mechanics{ { 0, 360 }, 0, 3, 40, 4, 7 };
    const rotator_plan plan = plan_overhead(600, mechanics);
    EXPECT_LE(to_seconds(plan.commands[0].time - ten_minutes.start), -360.0 / 3);
    EXPECT_LT(plan.commands.size(), 25U);
    for (size_t i = 1; i < plan.commands.size(); ++i) {
        const auto& [time, angles] = plan.commands[i];
        const auto& before = plan.commands[i - 1];
        EXPECT_GE(to_seconds(time - before.time), 7);
        EXPECT_GT(std::max(std::abs(angles.azimuth_deg - before.angles.azimuth_deg),
                           std::abs(angles.elevation_deg - before.angles.elevation_deg)),
                  4);
    }
    const rotator_plan late = plan_pass(
        [](utc_ns) {
            return direction{ 180, 10 };
        },
        ten_minutes,
        mechanics,
        {},
        ten_minutes.start);
    EXPECT_EQ(late.losses.at(0).cause, "still on its way");
    EXPECT_EQ(plan_arc(100, 200, { 0, 360, 0, 10 }).losses.at(0).cause, "out of reach");
}

TEST(track_schedule, lets_a_higher_priority_cut_into_a_lower)
{
    constexpr utc_ns epoch = 1'780'272'000'000'000'000;
    const element_set low{ 1, "", epoch, 14.2, 0.001, 98.7 };
    const element_set still{ 2, "", epoch, 1.0027, 0, 0, 0, 0, 250 }; // over Greenwich
    const time_span day{ epoch, epoch + to_ns(86400) };
    const auto passes = find_passes({ low, { 50, 0 } }, day, horizon()).passes;
    const auto slots =
        schedule_passes({ { still, 0 }, { low, 5 } }, { 50, 0 }, horizon(), day, 60)
            .slots;
    ASSERT_GE(slots.size(), 2 * passes.size());
    size_t next = 0;
    for (size_t i = 0; i < slots.size(); ++i) {
        if (slots[i].satellite == 1) {
            EXPECT_EQ(slots[i].when.start, passes[next++].aos);
        }
        EXPECT_TRUE(i == 0 || slots[i].when.start == slots[i - 1].when.end + to_ns(60));
    }
    EXPECT_EQ(next, passes.size());
    for (const auto& slot :
         schedule_passes({ { still, 9 }, { low, 5 } }, { 50, 0 }, horizon(), day, 60)
             .slots)
        EXPECT_EQ(slot.satellite, 0U);
}

TEST(frequency_shifter, undoes_a_chirp_and_a_step_with_no_jump_in_phase)
{
    const samples input = with(
        samples(20000),
        [](double) { return 1; },
        [](double n) {
            const double t = std::min(n, 12345.0) / 1e4;
            return 900 * t - 150 * t * t + 77 * std::max(0.0, n - 12345) / 1e4;
        });
    frequency_shifter shifter(1e4);
    shifter.add({ 0, 900, -300 });
    shifter.add({ 12345, 77 });
    samples output(input.size());
    shifter.apply(input.data(), output.data(), 777);
    shifter.apply(&input[777], &output[777], input.size() - 777);
    for (const auto& each : output)
        ASSERT_LT(std::abs(each - iq_sample(1)), 1e-5);
}
