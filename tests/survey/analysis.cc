// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include "patterns.h"
#include <gnuradio/emscan/survey/comparison.h>

using namespace patterns;

namespace {

struct signal_bins {
    size_t first;
    size_t count;
    double azimuth_deg; ///< NaN: the same from everywhere
    double over_noise_db;
    size_t spacing = 1;
};

/// A turn of spectra with gamma-distributed noise, at 1 kHz per bin from 1 GHz.
survey_data survey_of(const std::vector<signal_bins>& signals,
                      double averages = 100,
                      unsigned seed = 1,
                      double noise_db = -130)
{
    std::mt19937 random(seed);
    std::gamma_distribution<double> scatter(averages, 1 / averages);
    survey_data survey;
    for (int step = 0; step < 24; ++step) {
        measurement& entry = survey.measurements.emplace_back();
        entry.context.pointing = { 15.0 * step, 0 };
        std::vector<double> power(4096, from_db(noise_db));
        for (const auto& each : signals)
            for (size_t i = 0; i < each.count; ++i)
                power[each.first + i * each.spacing] +=
                    from_db(each.over_noise_db - 130) *
                    (std::isnan(each.azimuth_deg)
                         ? 1
                         : dish(std::abs(wrap_180(15.0 * step - each.azimuth_deg)) / 15,
                                30));
        entry.data.low_hz = 1e9;
        entry.data.bin_hz = entry.data.rbw_hz = 1e3;
        entry.data.effective_averages = averages;
        for (const double each : power)
            entry.data.average.push_back(static_cast<float>(each * scatter(random)));
        entry.levels = aggregate(entry.data);
    }
    return survey;
}

void expect_bearings(const std::vector<signal_bins>& signals)
{
    const survey_data survey = survey_of(signals);
    const auto found = analyze(survey, {}).bearings;
    ASSERT_EQ(found.size(), signals.size());
    for (size_t i = 0; i < found.size(); ++i) {
        const auto span =
            static_cast<double>((signals[i].count - 1) * signals[i].spacing);
        EXPECT_NEAR(
            wrap_180(found[i].towards.azimuth_deg - signals[i].azimuth_deg), 0, 2);
        EXPECT_NEAR(found[i].freq_hz,
                    1e9 + 1e3 * (static_cast<double>(signals[i].first) + span / 2),
                    1e3 + 100 * span);
        EXPECT_NEAR(found[i].power_db,
                    signals[i].over_noise_db - 130 +
                        to_db(static_cast<double>(signals[i].count)),
                    1);
    }
}

} // namespace

TEST(bearings, separate_two_frequencies_from_nearly_one_direction)
{
    expect_bearings({ { 1000, 1, 100, 40 }, { 1020, 1, 106, 12 } });
}

TEST(bearings, separate_two_frequencies_from_exactly_one_direction)
{
    expect_bearings({ { 1000, 1, 100, 30 }, { 3000, 1, 100, 20 } });
}

TEST(bearings, find_a_weak_carrier_inside_a_wide_signal_from_elsewhere)
{
    expect_bearings({ { 1000, 800, 250, 28 }, { 1400, 1, 40, 15 } });
}

TEST(bearings, part_wide_neighbours_from_different_directions)
{
    expect_bearings({ { 1000, 600, 250, 25 }, { 1600, 600, 10, 18 } });
}

TEST(bearings, take_a_comb_of_lines_for_one_emitter)
{
    expect_bearings({ { 500, 30, 300, 25, 100 } });
}

TEST(bearings, are_not_given_to_noise_or_to_a_spur)
{
    for (const double averages : { 1, 10, 100 })
        for (unsigned seed = 0; seed < 10; ++seed) {
            const survey_data survey =
                survey_of({ { 2048, 1, missing, 30 } }, averages, seed);
            const survey_analysis result = analyze(survey, {});
            EXPECT_TRUE(result.bearings.empty()) << averages << " " << seed;
            ASSERT_EQ(result.undirected.size(), 1U);
            EXPECT_EQ(result.undirected[0].freq_hz, 1e9 + 2048e3);
        }
}

TEST(analysis, adds_the_error_of_north_to_each_sigma)
{
    survey_data survey = survey_of({ { 1000, 1, 100, 20 } });
    const double own_deg = analyze(survey, {}).bearings.at(0).sigma_deg;
    survey.info.pointing_sigma_deg = 2;
    EXPECT_NEAR(analyze(survey, {}).bearings.at(0).sigma_deg,
                std::sqrt(4 + own_deg * own_deg),
                1e-9);
    survey.measurements[3].data.unit = level_unit::dbm;
    EXPECT_TRUE(refuses("mixes levels", [&] { analyze(survey, {}); }));
}

TEST(comparison, names_what_came_went_and_grew_and_a_raised_floor)
{
    const survey_data before =
        survey_of({ { 500, 1, 10, 20 }, { 1500, 1, 100, 20 }, { 2500, 1, 200, 20 } });
    const survey_data now =
        survey_of({ { 500, 1, 10, 20 }, { 1500, 1, 100, 30 }, { 3500, 1, 200, 20 } },
                  100,
                  2,
                  -127.5);
    const survey_changes changes = compare(analyze(now, {}), analyze(before, {}));
    EXPECT_NEAR(changes.noise_db, 2.5, 0.05);
    EXPECT_TRUE(changes.noise_raised);
    ASSERT_EQ(changes.emitters.size(), 3U);
    EXPECT_EQ(to_string(changes.emitters[0].what), "stronger");
    EXPECT_NEAR(changes.emitters[0].change_db, 10, 1);
    EXPECT_EQ(to_string(changes.emitters[1].what), "new");
    EXPECT_EQ(to_string(changes.emitters[2].what), "gone");
}

TEST(comparison, is_not_misled_by_other_settings)
{
    const survey_data before = survey_of({}, 5);
    survey_data now = survey_of({}, 1000, 2, -127);
    for (auto& each : now.measurements)
        each.data.rbw_hz = 2e3;
    EXPECT_NEAR(compare(analyze(now, {}), analyze(before, {})).noise_db, 0, 0.1);
    for (auto& each : now.measurements)
        each.data.unit = level_unit::dbm;
    EXPECT_TRUE(refuses("cannot be compared",
                        [&] { compare(analyze(now, {}), analyze(before, {})); }));
}
