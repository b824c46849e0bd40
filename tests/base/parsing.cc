// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/base/address.h>
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/base/units.h>
#include <rapidcheck/gtest.h>

using namespace gr::emscan;

TEST(frequency, takes_every_documented_spelling)
{
    for (const char* text :
         { "1602e6", "1602M", "1602 MHz", "1.602GHz", "1602000k", "1602mhz" })
        EXPECT_EQ(parse_frequency_hz(text), 1602e6) << text;
    EXPECT_EQ(parse_frequency_hz("406.025MHz"), 406025000);
    EXPECT_EQ(parse_frequency_hz("20 MS/s"), 20e6);
    EXPECT_EQ(parse_frequency_hz("6000000001"), 6000000001.0);
    for (const char* text : { "", "M", "12x", "nan", "1e999", "1,5M", "1e308G" })
        EXPECT_TRUE(refuses("not a frequency", [&] { parse_frequency_hz(text); }))
            << text;
}

TEST(number, must_fill_the_whole_field)
{
    EXPECT_FALSE(try_number("-1.#J"));
    EXPECT_FALSE(try_number("+-1"));
    EXPECT_EQ(try_number(" +1.5e+03 "), 1500);
}

TEST(time, reads_what_cannot_be_misread)
{
    constexpr utc_ns noon = 1'774'440'000'000'000'000; // date -ud 2026-03-25T12:00 +%s
    for (const char* text : { "2026-03-25T12:00:00Z",
                              "2026-03-25 12:00",
                              "2026-03-25T15:00:00+03:00",
                              "20260325T120000Z",
                              "25.03.2026 12:00:00",
                              "3/25/2026 12:00 PM",
                              "25/03/2026 12:00",
                              "25 March 2026 12:00",
                              "Mar 25, 2026 7:00 am -0500" })
        EXPECT_EQ(parse_time(text), noon) << text;
    EXPECT_EQ(parse_time("2026-03-25T12:00:00.123456789123Z"), noon + 123456789);
    EXPECT_TRUE(refuses("day/month or month/day", [] { parse_time("03/04/2026"); }));
    EXPECT_TRUE(refuses("no day 29", [] { parse_time("2026-02-29"); }));
    EXPECT_TRUE(refuses("hour", [] { parse_time("2026-02-01T25:00"); }));
    EXPECT_TRUE(refuses("not a time", [] { parse_time("yesterday"); }));
}

RC_GTEST_PROP(time, survives_being_written, ())
{
    const auto time =
        *rc::gen::resize(100, rc::gen::inRange<utc_ns>(0, 7'000'000'000'000'000'000));
    RC_ASSERT(parse_time(format_time(time)) == time);
}

RC_GTEST_PROP(sample_clock, is_exact_for_a_month_at_61_megasamples, ())
{
    const sample_clock clock{ 61.44e6, 17, 1'774'440'000'123'456'789 };
    const auto sample =
        *rc::gen::resize(100, rc::gen::inRange<uint64_t>(17, 160'000'000'000'000));
    RC_ASSERT(clock.sample_at(clock.time_of(sample)) == sample);
}

TEST(angles, wrap_and_separate)
{
    EXPECT_EQ(wrap_360(-1e-20), 0);
    EXPECT_EQ(wrap_360(-90), 270);
    EXPECT_EQ(wrap_180(350), -10);
    EXPECT_NEAR(separation_deg({ 359, 0 }, { 1, 0 }), 2, 1e-9);
    EXPECT_NEAR(separation_deg({ 0, 80 }, { 180, 80 }), 20, 1e-9);
    EXPECT_NEAR(separation_deg({ 0, 45 }, { 90, 45 }), 60, 1e-9);
}

TEST(position, is_checked)
{
    EXPECT_EQ(parse_position("-7.04, 321.5, 392").lon_deg, -38.5);
    EXPECT_TRUE(refuses("latitude", [] { parse_position("209,10"); }));
    EXPECT_TRUE(refuses("LAT,LON", [] { parse_position("55,75, 37,62"); }));
}

TEST(address, needs_a_host_and_a_port)
{
    EXPECT_EQ(parse_address("[::1]:4533").host, "::1");
    EXPECT_TRUE(refuses("HOST:PORT", [] { parse_address("localhost"); }));
    EXPECT_TRUE(refuses("port", [] { parse_address("localhost:70000"); }));
}

TEST(text, suggests_only_what_is_near)
{
    const std::vector<std::string> known{ "gain_db", "rate", "beamwidth_deg" };
    EXPECT_EQ(nearest_word("gain", known), "gain_db");
    EXPECT_EQ(nearest_word("Beamwith_deg", known), "beamwidth_deg");
    EXPECT_FALSE(nearest_word("colour", known));
}

TEST(statistics, leave_missing_values_out)
{
    EXPECT_EQ(median({ 4, missing, 1, 2, 3 }), 2.5);
    EXPECT_TRUE(std::isnan(median({ missing })));
}
