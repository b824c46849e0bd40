// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/hardware/rotator_driver.h>
#include <rapidcheck/gtest.h>

using namespace gr::emscan;

TEST(rotator_angles, take_the_nearest_branch_inside_the_limits)
{
    EXPECT_EQ(to_rotator({ 270, 0 }, { -180, 180 }, 0, 0, 1).azimuth_deg, -90);
    EXPECT_EQ(to_rotator({ 10, 0 }, { 0, 450 }, 0, 350, 1).azimuth_deg, 370);
    EXPECT_EQ(to_rotator({ 100, 0 }, { 0, 450 }, 0, 440, 1).azimuth_deg, 100);
    EXPECT_EQ(to_rotator({ 10, 0 }, { 0, 360 }, 25, 0, 1).azimuth_deg, 345);
    EXPECT_EQ(to_rotator({ 0, 0 }, { 1, 350 }, 0, 0, 2).azimuth_deg, 1);
    EXPECT_EQ(from_rotator({ 280, 160 }, 0).azimuth_deg, 100);
    EXPECT_EQ(from_rotator({ 280, 160 }, 0).elevation_deg, 20);
}

TEST(rotator_angles, refuse_what_cannot_be_reached)
{
    EXPECT_TRUE(refuses<device_error>("azimuth 300 is out of reach", [] {
        to_rotator({ 300, 0 }, { 0, 270 }, 0, 0, 2);
    }));
    EXPECT_TRUE(refuses<device_error>("elevation 90", [] {
        to_rotator({ 0, 90 }, { 0, 360, 0, 80 }, 0, 0, 2);
    }));
    EXPECT_TRUE(refuses<device_error>("not a number", [] {
        to_rotator({ missing, 0 }, {}, 0, 0, 2);
    }));
}

RC_GTEST_PROP(rotator_angles, stay_inside_the_limits_and_convert_back, ())
{
    const auto any = [](int low, int high) {
        return *rc::gen::resize(100, rc::gen::inRange(10 * low, 10 * high)) / 10.0;
    };
    const std::vector<rotator_limits> kinds{
        { 0, 360 }, { -180, 180 }, { 0, 450 }, { -180, 540 }
    };
    const rotator_limits& limits = kinds[*rc::gen::inRange<size_t>(0, kinds.size())];
    const direction target{ any(0, 360), any(0, 90) };
    const double offset_deg = any(-360, 360);
    const direction command = to_rotator(target, limits, offset_deg, any(-180, 540), 2);
    RC_ASSERT(command.azimuth_deg >= limits.min_azimuth_deg);
    RC_ASSERT(command.azimuth_deg <= limits.max_azimuth_deg);
    RC_ASSERT(separation_deg(from_rotator(command, offset_deg), target) < 1e-5);
}

TEST(sim_rotator, takes_as_long_as_its_slower_axis)
{
    const auto mast = make_rotator_driver({});
    EXPECT_EQ(mast->point({ 30, 60 }, to_ns(5), {}).motion.value_or(slew{}).end,
              to_ns(15));
    EXPECT_EQ(mast->point({ 330, 60 }, to_ns(20), {}).motion.value_or(slew{}).end,
              to_ns(70));
}
