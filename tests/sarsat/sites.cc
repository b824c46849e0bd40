// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/sarsat/monthly.h>
#include <rapidcheck/gtest.h>
#include <random>

using namespace gr::emscan;

namespace {

TEST(site_estimates, the_stopping_rule_picks_the_reports_step)
{
    EXPECT_EQ(chosen_step({ 24.1, 15.7, 11.3, 9.2, 7.7 }), 3U);
    EXPECT_EQ(chosen_step({ 24.1, 15.7, 13.0, 10.66 }),
              2U); // it has stopped before the exact 0.18
    EXPECT_EQ(chosen_step({ 5 }), 0U);

    std::vector<geo_position> places;
    for (int i = 0; i < 29; ++i)
        places.push_back({ 40 + 1e-4 * std::pow(1.3, i) * (i % 2 == 0 ? 1 : -1), -111 });
    const auto steps = trim_steps(places);
    ASSERT_GE(steps.size(), 5U);
    for (size_t i = 0; i < 5; ++i)
        EXPECT_EQ(steps[i].count, (std::array<size_t, 5>{ 29, 26, 23, 21, 19 }.at(i)));
}

TEST(site_estimates, the_mean_is_the_methods_also_across_the_date_line)
{
    // The deviations are 0.1 and 0.2 degrees, and the cosine is a half.
    for (const double lon_deg : { 10.0, 180.0 }) {
        const place_estimate mean = mean_estimate({ { 59.9, lon_deg - 0.2 },
                                                    { 60, lon_deg },
                                                    { 60.1, wrap_180(lon_deg + 0.2) } });
        EXPECT_NEAR(mean.place.lat_deg, 60, 1e-9);
        EXPECT_NEAR(wrap_180(mean.place.lon_deg - lon_deg), 0, 1e-9);
        EXPECT_NEAR(mean.radius_km, 11.1195 * std::sqrt(2), 1e-3);
    }
    const place_estimate polar =
        mean_estimate({ { 89.9, 0 }, { 89.9, 120 }, { 89.9, -120 } });
    EXPECT_GT(polar.place.lat_deg, 89.999);
    EXPECT_NEAR(polar.radius_km, 11.1195 * std::sqrt(1.5), 0.01);
}

RC_GTEST_PROP(site_grouping,
              a_site_anywhere_takes_its_real_sides_and_leaves_no_mirror,
              (uint32_t seed))
{
    std::mt19937_64 random(seed);
    std::uniform_real_distribution<> uniform;
    const geo_position truth{ *rc::gen::element(-89.95, -40.0, 0.0, 70.0, 90.0),
                              *rc::gen::element(-180.0, 0.0, 33.0, 179.99) };
    std::vector<pass_solution> solutions;
    std::vector<size_t> real_sides;
    for (int pass = 0; pass < 12; ++pass) {
        // Eight passes repeat one track, and so one mirror, which they think likelier.
        const geo_position mirror =
            destination(truth, { pass < 8 ? 900 : 300.0 * pass, 80 });
        const size_t real = real_sides.emplace_back(random() % 2);
        pass_solution& each = solutions.emplace_back(
            pass_solution{ 0, "1", pass, "", real == 0 ? 0.3 : 0.7 });
        each.sides.at(real).place =
            destination(truth, { 8 * uniform(random), 360 * uniform(random) });
        each.sides.at(1 - real).place =
            destination(mirror, { 3 * uniform(random), 360 * uniform(random) });
    }
    const auto groups = group_solutions(solutions, {}, {});
    for (size_t i = 0; i < solutions.size(); ++i)
        RC_ASSERT(groups[i] == groups[0] && solutions[i].real_side == real_sides[i]);
    interference_site site;
    summarise(site, solutions, {});
    RC_ASSERT(site.meets({}) && distance_km(site.best.place, truth) < 6);

    solutions.resize(8);
    group_solutions(solutions, {}, {});
    summarise(site, solutions, {});
    RC_ASSERT(site.mirror.has_value() && !site.meets({}));
}

TEST(site_alerts, only_a_material_change_raises_another)
{
    interference_site site{ 1, 9, 9, {}, { { 50, 8 }, 5 }, { { 50, 8 }, 12 } };
    site.band = { 406.03e6, 406.031e6 };
    EXPECT_EQ(site.alert_reason({}), "new");
    site.alerted = { 1, site.best, site.band };
    site.best = { { 50.05, 8 }, 9 };
    EXPECT_EQ(site.alert_reason({}), "");
    site.band.high_hz = 406.06e6;
    EXPECT_EQ(site.alert_reason({}), "new frequency");
    site.best.radius_km = 4;
    EXPECT_EQ(site.alert_reason({}), "sharper");
    site.best.place.lat_deg = 50.2;
    EXPECT_EQ(site.alert_reason({}), "moved");
}

TEST(monthly, months_and_impacts)
{
    for (const char* text :
         { "2026-12", "2026/12", "12/2026", "12.2026", "Dec 2026", "december 2026" })
        EXPECT_EQ(parse_month(text).end, to_utc({ 2027 })) << text;
    for (const char* text : { "2026-13", "2026", "2026-12-01", "" })
        EXPECT_TRUE(refuses("not a month", [&] { parse_month(text); })) << text;
    EXPECT_EQ((burst_count{ 8, 4 }.impact()), "high");
    EXPECT_EQ((burst_count{ 8, 6 }.impact()), "medium");
    EXPECT_EQ((burst_count{ 8, 7 }.impact()), "low");
    EXPECT_EQ(burst_count().impact(), "");
}

} // namespace
