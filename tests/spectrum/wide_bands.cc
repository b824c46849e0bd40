// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/spectrum/bands.h>
#include <gnuradio/emscan/spectrum/calibration.h>
#include <gnuradio/emscan/spectrum/stitching.h>
#include <gnuradio/emscan/spectrum/tuning_plan.h>
#include <rapidcheck/gtest.h>

using namespace gr::emscan;

RC_GTEST_PROP(tuning_plan, covers_every_bin_clear_of_the_skirts_and_the_spike, ())
{
    const double rate_hz = *rc::gen::element(2.4e6, 20e6);
    const auto size = *rc::gen::element<size_t>(256, 1000, 4096);
    const double bin_hz = rate_hz / static_cast<double>(size);
    const frequency_band band{ 1559e6,
                               1559e6 + rate_hz * *rc::gen::inRange(1, 600) / 100 };
    const double tuning_error_hz = bin_hz * *rc::gen::inRange(0, 3) * 0.37;

    // Each bin's value is its distance from the centre that it was measured at.
    std::vector<spectrum> pieces;
    for (const tuning& hop : plan_tunings(band, { rate_hz, bin_hz, 0.75, true })) {
        spectrum whole;
        whole.bin_hz = bin_hz;
        whole.low_hz = hop.center_hz + tuning_error_hz - rate_hz / 2;
        for (size_t bin = 0; bin < size; ++bin)
            whole.average.push_back(
                std::abs(static_cast<float>(bin) - static_cast<float>(size) / 2));
        pieces.push_back(crop(whole, hop.keep));
    }
    const spectrum result = stitch(pieces);
    RC_ASSERT(std::abs(result.low_hz - band.low_hz) <= bin_hz);
    RC_ASSERT(std::abs(result.high_hz() - band.high_hz) <= 1.5 * bin_hz);
    for (const float bins_from_center : result.average) {
        RC_ASSERT(bins_from_center >= 4);
        RC_ASSERT(bins_from_center <= 0.375F * static_cast<float>(size) + 2);
    }
}

TEST(tuning_plan, puts_a_narrow_band_beside_the_centre_in_one_tuning)
{
    const auto plan = plan_tunings({ 1575e6, 1576e6 }, { 20e6, 1e3 });
    ASSERT_EQ(plan.size(), 1U);
    EXPECT_LT(plan[0].center_hz, 1574.9e6);
    EXPECT_EQ(plan_tunings(parse_band("l1"), { 20e6, 1e3, 0.75, false }).size(), 4U);
    EXPECT_TRUE(refuses("wider rbw", [] { plan_tunings({ 0, 6e9 }, { 20e6, 100 }); }));
}

TEST(bands, have_the_edges_of_the_report)
{
    EXPECT_EQ(parse_band("glonass l1").low_hz, 1597e6);
    EXPECT_EQ(parse_band("E6").high_hz, 1300e6);
    EXPECT_EQ(parse_band("L5").low_hz, 1164e6);
    EXPECT_EQ(parse_band("-1M:2.5M").width_hz(), 3.5e6);
    EXPECT_TRUE(refuses("lower edge first", [] { parse_band("2M:1M"); }));
    EXPECT_TRUE(refuses("GLONASS L1", [] { parse_band("L9"); }));
}

TEST(calibration, gives_the_textbook_field_strength)
{
    // E = P + 77.2 + 20 log10(MHz) - G, and AF = 20 log10(MHz) - G - 29.8.
    EXPECT_NEAR(antenna_factor_db_per_m(0, 100e6), 10.23, 0.01);
    const calibration chain{
        db_curve({ { 2e9, -20 }, { 1e9, -30 } }, "receiver"), 25, 3, db_curve(12)
    };
    EXPECT_NEAR(calibration_offset_db(chain, level_unit::dbm, 1.5e9), -25 - 25 + 3, 1e-9);
    EXPECT_NEAR(calibration_offset_db(chain, level_unit::dbuv_per_m, 1e9),
                -52 + 77.22 + 60 - 12,
                0.01);
    EXPECT_TRUE(refuses("receiver covers 1000 MHz to 2000 MHz",
                        [&] { calibration_offset_db(chain, level_unit::dbm, 2.1e9); }));
}

TEST(calibration, never_calls_an_uncalibrated_level_dbm)
{
    spectrum data;
    data.average = { 1 };
    EXPECT_TRUE(
        refuses("emscan calibrate", [&] { calibrate(data, {}, level_unit::dbm); }));
    data.unit = level_unit::db;
    EXPECT_TRUE(refuses("only a spectrum in dBFS",
                        [&] { calibrate(data, { db_curve(0) }, level_unit::dbm); }));
}
