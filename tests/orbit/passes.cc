// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/orbit/earth_rotation.h>
#include <gnuradio/emscan/orbit/passes.h>
#include <rapidcheck/gtest.h>

using namespace gr::emscan;

namespace {

constexpr utc_ns epoch = 1'780'272'000'000'000'000;

double any(double low, double high)
{
    return low + (high - low) * *rc::gen::resize(100, rc::gen::inRange(0, 100'000)) / 1e5;
}

element_set any_orbit()
{
    const auto [motion, eccentricity] = *rc::gen::element(std::pair(15.5, 0.001),
                                                          std::pair(14.2, 0.01),
                                                          std::pair(2.131, 0.001),
                                                          std::pair(2.006, 0.72),
                                                          std::pair(1.0027, 0.01),
                                                          std::pair(6.0, 0.4));
    return { 1,           "",          epoch,       motion,      eccentricity,
             any(0, 110), any(0, 360), any(0, 360), any(0, 360), 1e-5 };
}

/// Whether the passes and a look every `step_s` agree on when it is up.
void compare_with_brute_force(const satellite_view& view,
                              const time_span& span,
                              const horizon& skyline,
                              double step_s)
{
    const auto found = find_passes(view, span, skyline);
    RC_ASSERT(found.error.empty());
    for (utc_ns time = span.start; time < span.end; time += to_ns(step_s)) {
        const direction way = view.at(time).towards;
        const double height_deg = way.elevation_deg - skyline.at_deg(way.azimuth_deg);
        const auto during =
            std::find_if(found.passes.begin(), found.passes.end(), [&](const pass& each) {
                return each.aos <= time && time <= each.los;
            });
        RC_ASSERT(std::abs(height_deg) < 0.01 ||
                  (height_deg > 0) == (during != found.passes.end()));
        if (during != found.passes.end())
            RC_ASSERT(way.elevation_deg <= during->max_elevation_deg + 1e-3);
    }
}

} // namespace

RC_GTEST_PROP(passes, agree_with_a_look_every_few_seconds, ())
{
    compare_with_brute_force(
        { any_orbit(), { any(-90, 90), any(-180, 180), any(0, 3000) } },
        { epoch, epoch + to_ns(any(100, 86400)) },
        horizon(any(-2, 40)),
        7);
}

RC_GTEST_PROP(passes, agree_behind_a_mask, ())
{
    const horizon skyline(any(0, 5),
                          { { any(0, 90), any(0, 30) },
                            { 100, 2 },
                            { 100, 45 },
                            { 130, 45 },
                            { 130, 2 },
                            { any(200, 359), any(0, 30) } });
    compare_with_brute_force({ any_orbit(), { any(-70, 70), any(-180, 180) } },
                             { epoch, epoch + to_ns(43200) },
                             skyline,
                             7);
}

RC_GTEST_PROP(passes, a_pass_that_only_just_clears_the_limit_is_found, ())
{
    const satellite_view view(any_orbit(), { any(-70, 70), any(-180, 180) });
    const time_span day{ epoch, epoch + to_ns(86400) };
    for (const pass& whole : find_passes(view, day, horizon(-3)).passes) {
        // The span's edges fall near the top too, where no sample stands beside it.
        for (const time_span& span : { day,
                                       time_span{ whole.tca - to_ns(any(1, 40)),
                                                  whole.tca + to_ns(any(1, 40)) } }) {
            const auto grazing =
                find_passes(view, span, horizon(whole.max_elevation_deg - 1e-4)).passes;
            RC_ASSERT(std::any_of(grazing.begin(), grazing.end(), [&](const pass& each) {
                return each.aos <= whole.tca + 1'000'000 &&
                       whole.tca <= each.los + 1'000'000;
            }));
        }
    }
}

TEST(passes, a_geostationary_satellite_is_always_or_never_up)
{
    const element_set still{ 47321, "", epoch, 1.00271889, 0.0002, 5.482 };
    const double under_deg = wrap_180(-to_deg(sidereal_angle_rad(epoch)));
    const time_span month{ epoch, epoch + to_ns(30 * 86400) };
    const auto seen = find_passes({ still, { 45, under_deg } }, month, horizon()).passes;
    ASSERT_EQ(seen.size(), 1U);
    EXPECT_TRUE(seen[0].up_at_start && seen[0].up_at_end);
    EXPECT_TRUE(
        find_passes({ still, { 45, wrap_180(under_deg + 180) } }, month, horizon())
            .passes.empty());
    EXPECT_TRUE(refuses("latitude", [&] {
        const satellite_view view(still, { 209, 0 });
    }));
}

TEST(horizon, runs_across_north)
{
    const horizon skyline(3, { { 350, 10 }, { 10, 0 }, { 180, 0 } });
    EXPECT_NEAR(skyline.at_deg(0), 5, 1e-9);
    EXPECT_EQ(skyline.at_deg(90), 3);
    EXPECT_NEAR(skyline.at_deg(265), 5, 1e-9);
}

TEST(earth_rotation, matches_a_published_example)
{
    // Vallado, Fundamentals of Astrodynamics and Applications, example 3-5.
    EXPECT_NEAR(to_deg(sidereal_angle_rad(parse_time("1992-08-20T12:14:00"))),
                152.578787810,
                1e-6);
    EXPECT_NEAR(ut1_minus_utc_s(parse_time("2017-01-01T00:00:01")) -
                    ut1_minus_utc_s(parse_time("2016-12-31T23:59:59")),
                1,
                1e-3);
}
