// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/sharing/deployment.h>
#include <rapidcheck/gtest.h>

using namespace gr::emscan;

namespace {

/// Isotropic, at 1 mW.
deployment plain(int64_t count) { return { {}, count, 30, 300e9 }; }

} // namespace

TEST(deployment, counts_the_active_and_the_sheltered)
{
    deployment plan = plain(1000);
    EXPECT_NEAR(aggregate_levels(plan, { 10 }).highest_dbm(), 30, 1e-5);
    plan.transmitter.active_percent = 20;
    plan.transmitter.indoor_percent = 50;
    plan.transmitter.wall_loss_db = 10;
    EXPECT_NEAR(aggregate_levels(plan, { 5000 }).mean_dbm(), to_db(200 * 0.55), 0.02);

    // Two or more of 18 devices, each on for 0.76 % of the time.
    plan = plain(18);
    plan.transmitter.active_percent = 0.76;
    const double percent =
        100 * (1 - std::pow(0.9924, 18) - 18 * 0.0076 * std::pow(0.9924, 17));
    const bounded found = aggregate_levels(plan, { 400'000 }).percent_above(to_db(1.5));
    EXPECT_NEAR(found.value, percent, 0.05);
    EXPECT_NEAR(found.high - found.low,
                2 * 1.96 * std::sqrt(percent * (100 - percent) / 4e5),
                0.003);
}

TEST(deployment, a_narrow_beam_meets_the_sensor_as_often_as_geometry_says)
{
    deployment plan = plain(1);
    plan.transmitter.pattern = pattern_kind::gaussian;
    plan.transmitter.gain_dbi = { 40, 40 };
    plan.transmitter.beamwidth_deg = 2;
    plan.transmitter.elevations.usual_deg = { 20, 40 };
    // A disc of 1 degree, in a belt of 20 by 360 cos(30).
    const double percent = 100 * pi / (20 * 360 * std::cos(to_rad(30)));
    EXPECT_NEAR(aggregate_levels(plan, { 2'000'000 }).percent_above(-3.0103).value,
                percent,
                0.1 * percent);
}

TEST(deployment, an_interval_holds_the_true_level_as_often_as_it_claims)
{
    deployment plan = plain(1);
    plan.transmitter.level_dbm = { 0, 100 };
    int held = 0;
    for (uint64_t seed = 0; seed < 200; ++seed) {
        const bounded found = aggregate_levels(plan, { 2000, seed }).passed_by(2);
        held += found.low <= 98 && found.high >= 98 ? 1 : 0;
    }
    EXPECT_GE(held, 184);
    EXPECT_LE(held, 199);
    EXPECT_TRUE(std::isnan(aggregate_levels(plan, { 1000 }).passed_by(0.01).high));
}

RC_GTEST_PROP(deployment, is_the_same_on_any_number_of_threads, (uint64_t seed))
{
    deployment plan = plain(*rc::gen::inRange(1, 20));
    plan.transmitter.level_dbm = { 0, 30 };
    plan.transmitter.active_percent = 70;
    const int64_t runs = *rc::gen::inRange(1, 2000);
    const aggregate_levels one(plan, { runs, seed, 1 });
    const aggregate_levels many(plan, { runs, seed, *rc::gen::inRange<size_t>(2, 9) });
    RC_ASSERT(one.mean_dbm() == many.mean_dbm());
    RC_ASSERT(one.highest_dbm() == many.highest_dbm());
}

TEST(sensor, sees_its_own_footprint_on_its_axis)
{
    const passive_sensor ici{ "ICI", scan_kind::conical, 817, 53, 0, 55 };
    const sight_line axis = ici.sight();
    EXPECT_NEAR(axis.elevation_deg, 25.7, 0.05);
    EXPECT_NEAR(axis.slant_km, 1563, 0.5);
    const sight_line there = ici.sight_at(6371 * to_rad(37 - axis.elevation_deg));
    EXPECT_NEAR(there.slant_km, axis.slant_km, 1e-6);
    EXPECT_NEAR(there.gain_dbi, 55, 1e-6);
    EXPECT_TRUE(refuses("misses the Earth", [] {
        passive_sensor{ "", scan_kind::conical, 817, 70 }.sight();
    }));
}
