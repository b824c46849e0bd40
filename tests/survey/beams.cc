// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include "patterns.h"
#include <gnuradio/emscan/survey/scan_plan.h>

using namespace patterns;

TEST(beams, are_within_a_degree_and_know_it_for_four_textbook_patterns)
{
    for (const shape& pattern :
         std::vector<shape>{ gaussian, cosine, line_aperture, dish })
        for (const double over_floor_db : { 12, 40 })
            for (const double given_deg : { 30.0, missing }) {
                const accuracy result =
                    try_bearings({ pattern }, over_floor_db, { given_deg }, 150);
                EXPECT_LT(result.rms_deg, 1);
                EXPECT_GT(result.within_two_sigma, 0.9);
                EXPECT_LT(result.mean_sigma_deg, 1.5);
                EXPECT_EQ(result.missed, 0);
                EXPECT_LE(result.spurious, 0.01);
            }
}

TEST(beams, cross_north)
{
    std::mt19937 random(1);
    for (const double truth_deg : { 352.0, 359.7, 0.0, 0.4, 7.5 }) {
        const auto beams = find_beams(
            scan{ gaussian, 30, 15, 0 }.turn({ { { truth_deg, 0 } } }, random), {});
        ASSERT_EQ(beams.size(), 1U);
        EXPECT_NEAR(wrap_180(beams[0].towards.azimuth_deg - truth_deg), 0, 0.15);
        EXPECT_GE(beams[0].towards.azimuth_deg, 0);
        EXPECT_NEAR(beams[0].beamwidth_deg, 30, 1.5);
        EXPECT_NEAR(beams[0].level_db, -105, 0.3);
    }
}

TEST(beams, a_flat_scan_gives_none)
{
    std::mt19937 random(2);
    for (int trial = 0; trial < 500; ++trial)
        EXPECT_TRUE(find_beams(scan().turn({}, random), { trial % 2 == 0 ? 30 : missing })
                        .empty());
    EXPECT_TRUE(find_beams(scan{ gaussian, 30, 15, 0 }.turn({}, random), {}).empty());
}

TEST(beams, separate_emitters_by_direction)
{
    std::mt19937 random(3);
    struct pair_case {
        double apart_deg;
        double weaker_db;
        double given_deg;
    };
    for (const auto& each : { pair_case{ 130, 8, missing },
                              pair_case{ 180, 5, missing },
                              pair_case{ 100, 16, 30 },
                              pair_case{ 60, 6, missing },
                              pair_case{ 45, 4, 30 } }) {
        int found = 0;
        for (int trial = 0; trial < 40; ++trial) {
            const double first_deg = 9.1 * trial;
            const auto beams =
                find_beams(scan().turn({ { { first_deg, 0 }, 28 },
                                         { { first_deg + each.apart_deg, 0 },
                                           28 - each.weaker_db } },
                                       random),
                           { each.given_deg });
            found +=
                beams.size() == 2 &&
                        std::abs(wrap_180(beams[0].towards.azimuth_deg - first_deg)) <
                            3 &&
                        std::abs(wrap_180(beams[1].towards.azimuth_deg - first_deg -
                                          each.apart_deg)) < 4
                    ? 1
                    : 0;
        }
        EXPECT_GE(found, 37) << each.apart_deg;
    }
}

TEST(beams, an_unresolved_pair_has_a_sigma_that_covers_both)
{
    std::mt19937 random(4);
    const auto beams = find_beams(
        scan{ gaussian, 30, 15, 0.1 }.turn({ { { 88, 0 } }, { { 112, 0 } } }, random),
        { 30 });
    ASSERT_FALSE(beams.empty());
    for (const double truth_deg : { 88, 112 })
        EXPECT_TRUE(std::any_of(beams.begin(), beams.end(), [&](const beam& each) {
            return std::abs(each.towards.azimuth_deg - truth_deg) < 2.5 * each.sigma_deg;
        }));
}

TEST(beams, are_found_in_a_sector_and_flagged_at_its_edge)
{
    std::mt19937 random(5);
    const auto sector = plan_directions({ scan_pattern::azimuth, 15, 0, 0, 330, 60 });
    const auto inside =
        find_beams(scan().measure({ { { 2, 0 } } }, sector, random), { 30 });
    ASSERT_EQ(inside.size(), 1U);
    EXPECT_NEAR(wrap_180(inside[0].towards.azimuth_deg), 2, 2);
    const auto beyond =
        find_beams(scan().measure({ { { 40, 0 } } }, sector, random), { 30 });
    ASSERT_EQ(beyond.size(), 1U);
    EXPECT_NE(beyond[0].caution.find("edge"), std::string::npos);
}

TEST(beams, a_spike_in_one_direction_is_flagged)
{
    std::mt19937 random(6);
    auto samples = scan().turn({}, random);
    samples[10].level_db += 20;
    const auto beams = find_beams(samples, { 30 });
    ASSERT_EQ(beams.size(), 1U);
    EXPECT_FALSE(beams[0].caution.empty());
    EXPECT_GT(beams[0].sigma_deg, 4);
}

TEST(beams, have_an_elevation_in_a_hemisphere_scan)
{
    std::mt19937 random(7);
    const auto sky = plan_directions({ scan_pattern::hemisphere, 15 });
    for (const direction truth :
         { direction{ 358, 37 }, direction{ 120, 0 }, direction{ 200, 86 } }) {
        const auto beams =
            find_beams(scan{ dish }.measure({ { truth, 30 } }, sky, random), {});
        ASSERT_EQ(beams.size(), 1U);
        EXPECT_LT(separation_deg(beams[0].towards, truth), 2);
        EXPECT_NEAR(beams[0].towards.elevation_deg,
                    truth.elevation_deg,
                    3 * beams[0].elevation_sigma_deg);
    }
}

TEST(beams, sigma_grows_with_a_scatter_that_was_not_stated)
{
    for (const auto& pattern : std::vector<shape>{ gaussian, dish }) {
        const accuracy result = try_bearings({ pattern, 30, 15, 2 }, 25, { 30 }, 300);
        EXPECT_GT(result.mean_sigma_deg, 0.85 * result.rms_deg);
        EXPECT_GT(result.within_two_sigma, 0.88);
    }
}
