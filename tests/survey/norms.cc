// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/survey/fixes.h>
#include <gnuradio/emscan/survey/norms.h>
#include <random>

using namespace gr::emscan;

namespace {

constexpr geo_position station{ 50, 10 };
constexpr double noise_dbm = -120;

/// 10 dBW at 10 km and 1 GHz in free space: 40 dBm less 112.45 dB, through 10 dBi.
constexpr double heard_dbm = -62.45;

licensed_transmitter licence(double azimuth_deg, double bandwidth_hz = 0)
{
    return {
        "Alpha", destination(station, { 10, azimuth_deg }), 1e9, bandwidth_hz, 10, 10
    };
}

std::shared_ptr<norm_set> norms_of(std::vector<licensed_transmitter> list,
                                   level_unit unit = level_unit::dbm,
                                   double protection_db = 0)
{
    norm_options options{ land_model::free_space };
    options.protection_db = protection_db;
    return std::make_shared<norm_set>(
        std::move(list),
        options,
        norm_receiver{ station, 10, 10, 20, -20, 10, -100, unit });
}

struct on_air {
    double azimuth_deg, offset_khz, width_khz, power_dbm;
};

/// 1000 bins of 1 kHz round 1 GHz, through a Gaussian beam with side lobes 22 dB down.
measurement heard_at(double azimuth_deg,
                     const std::vector<on_air>& signals,
                     level_unit unit = level_unit::dbm)
{
    measurement entry;
    entry.context.pointing = { azimuth_deg, 0 };
    entry.data.unit = unit;
    entry.data.low_hz = 1e9 - 500e3;
    entry.data.bin_hz = entry.data.rbw_hz = 1e3;
    entry.data.effective_averages = 1e4;
    entry.data.average.assign(1000, static_cast<float>(from_db(noise_dbm)));
    for (const auto& each : signals) {
        const double gain_db = std::max(
            -22.0, -12 * std::pow(wrap_180(azimuth_deg - each.azimuth_deg) / 20, 2));
        const auto first =
            static_cast<size_t>(500.5 + each.offset_khz - each.width_khz / 2);
        for (size_t i = 0; i < static_cast<size_t>(each.width_khz); ++i)
            entry.data.average[first + i] +=
                static_cast<float>(from_db(each.power_dbm + gain_db) / each.width_khz);
    }
    entry.levels = aggregate(entry.data);
    return entry;
}

norm_findings turn(const std::shared_ptr<norm_set>& norms,
                   const std::vector<on_air>& signals)
{
    survey_data survey;
    for (int step = 0; step < 36; ++step)
        survey.measurements.push_back(heard_at(10.0 * step, signals));
    return apply_norms(analyze(survey, {}), norms);
}

sighting sighting_of(int64_t survey,
                     const geo_position& from,
                     double azimuth_deg,
                     double freq_hz = 1e9)
{
    sighting made{ survey, from };
    made.seen.towards = { azimuth_deg, 0 };
    made.seen.sigma_deg = 1;
    made.seen.freq_hz = freq_hz;
    return made;
}

} // namespace

TEST(norms, follow_from_the_link_budget_in_like_units)
{
    const auto norm_db = [](const std::shared_ptr<norm_set>& norms, double azimuth_deg) {
        return norms->judge(heard_at(azimuth_deg, {}, norms->receiver().unit))
            .sector_norm_db;
    };
    EXPECT_NEAR(norm_db(norms_of({ licence(52) }), 50), heard_dbm, 0.01);
    EXPECT_NEAR(norm_db(norms_of({ licence(358) }), 0), heard_dbm, 0.01);
    EXPECT_EQ(norm_db(norms_of({ licence(52) }), 60), -100);
    EXPECT_NEAR(norm_db(norms_of({ licence(52, 100e3) }), 50), heard_dbm - 20, 0.01);
    EXPECT_NEAR(
        norm_db(norms_of({ licence(52) }, level_unit::dbm, 9), 50), heard_dbm + 9, 0.01);
    // E = sqrt(30 EIRP) / d.
    EXPECT_NEAR(norm_db(norms_of({ licence(52) }, level_unit::dbuv_per_m), 50),
                20 * std::log10(std::sqrt(300.0) / 1e4 * 1e6),
                0.01);

    licensed_transmitter turned_away = licence(52);
    turned_away.azimuth_deg = 52;
    turned_away.beamwidth_deg = 60;
    EXPECT_NEAR(norm_db(norms_of({ turned_away }), 50), heard_dbm - 20, 0.01);
}

TEST(norms, do_not_accuse_a_lawful_station_in_any_lobe)
{
    const norm_findings found =
        turn(norms_of({ licence(52, 100e3) }), { { 52, 0, 100, heard_dbm + 1 } });
    EXPECT_TRUE(found.violations.empty());
    EXPECT_EQ(found.directions[5].verdict, "within");
    EXPECT_EQ(found.directions[5].stations.at(0)->name, "Alpha");
    EXPECT_EQ(found.directions[23].verdict, "quiet");
}

TEST(norms, accuse_an_overpowered_station_once)
{
    const norm_findings found =
        turn(norms_of({ licence(50, 100e3) }), { { 50, 0, 100, heard_dbm + 15 } });
    ASSERT_EQ(found.violations.size(), 1U);
    EXPECT_EQ(found.violations[0].kind, "overpowered");
    EXPECT_EQ(found.violations[0].direction, 5U);
    EXPECT_NEAR(found.violations[0].excess_db, 15, 0.1);
    EXPECT_EQ(found.directions[6].verdict, "spillover");
}

TEST(norms, catch_a_weak_carrier_beside_a_strong_licensed_signal)
{
    const norm_findings found = turn(norms_of({ licence(50, 100e3) }),
                                     { { 50, 0, 100, heard_dbm }, { 50, 200, 1, -94 } });
    ASSERT_EQ(found.violations.size(), 1U);
    EXPECT_EQ(found.violations[0].kind, "unlicensed");
    EXPECT_NEAR(found.violations[0].freq_hz, 1e9 + 200e3, 1e3);
    EXPECT_LT(found.directions[5].deviation_db, 0.1);
}

TEST(norms, catch_a_licensed_frequency_from_the_wrong_direction)
{
    const norm_findings found = turn(
        norms_of({ licence(50) }), { { 50, 0, 1, heard_dbm }, { 200, 0, 1, heard_dbm } });
    ASSERT_EQ(found.violations.size(), 1U);
    EXPECT_EQ(found.violations[0].kind, "unlicensed");
    EXPECT_EQ(found.violations[0].direction, 20U);
}

TEST(norms, call_a_missing_station_weak_and_leave_uncalibrated_levels_alone)
{
    EXPECT_EQ(norms_of({ licence(50) })->judge(heard_at(50, {})).verdict, "weak");
    const direction_norm raw =
        norms_of({ licence(50) })
            ->judge(heard_at(50, { { 50, 0, 1, 0 } }, level_unit::dbfs));
    EXPECT_EQ(raw.verdict, "");
    EXPECT_TRUE(raw.violations.empty());
}

TEST(fixes, hold_the_truth_as_often_as_they_claim)
{
    std::mt19937 random(8);
    std::uniform_real_distribution<double> share;
    std::normal_distribution<double> error_deg;
    for (const int sites : { 2, 3, 5 }) {
        int made = 0;
        int held = 0;
        for (int trial = 0; trial < 600; ++trial) {
            const geo_position truth{ 170 * share(random) - 85,
                                      trial % 2 == 0 ? 180 : 360 * share(random) - 180 };
            std::vector<sighting> seen;
            for (int site = 0; site < sites; ++site) {
                const double range_km = 2 + 30 * share(random);
                const geo_position from =
                    destination(truth, { range_km, 360 * share(random) });
                seen.push_back(sighting_of(site,
                                           from,
                                           course_between(from, truth).azimuth_deg +
                                               error_deg(random)));
            }
            const auto fixes = find_fixes(seen).fixes;
            made += fixes.empty() ? 0 : 1;
            held += !fixes.empty() && fixes[0].ellipse95.holds(
                                          course_between(fixes[0].place, truth))
                        ? 1
                        : 0;
        }
        RecordProperty("held_with_" + std::to_string(sites),
                       std::to_string(held) + " of " + std::to_string(made));
        EXPECT_GT(made, 500);
        EXPECT_GT(held, 0.92 * made) << sites;
        EXPECT_LT(held, 0.98 * made) << sites;
    }
}

TEST(fixes, match_by_frequency_and_say_what_is_doubtful)
{
    const geo_position east = destination(station, { 10, 90 });
    const fix_findings square = find_fixes({ sighting_of(1, station, 45),
                                             sighting_of(2, east, 315),
                                             sighting_of(2, east, 330, 2e9) });
    ASSERT_EQ(square.fixes.size(), 1U);
    EXPECT_NEAR(distance_km(station, square.fixes[0].place), std::sqrt(50), 0.02);
    // At right angles each axis is 2.448 sigma times the range.
    EXPECT_NEAR(
        square.fixes[0].ellipse95.major_km, 2.448 * to_rad(1) * std::sqrt(50), 0.003);
    EXPECT_EQ(square.fixes[0].caution, "");

    const fix_findings parallel =
        find_fixes({ sighting_of(1, station, 2), sighting_of(2, east, 358) });
    EXPECT_TRUE(parallel.fixes.empty());
    EXPECT_EQ(parallel.refusals.size(), 1U);
    EXPECT_TRUE(find_fixes({ sighting_of(1, station, 315), sighting_of(2, east, 45) })
                    .fixes.empty());
    EXPECT_EQ(find_fixes({ sighting_of(1, station, 45),
                           sighting_of(2, east, 315),
                           sighting_of(2, east, 340) })
                  .fixes.at(0)
                  .caution,
              "ambiguous");
    EXPECT_EQ(find_fixes({ sighting_of(1, station, 45),
                           sighting_of(2, east, 315),
                           sighting_of(2, east, 100) })
                  .fixes.at(0)
                  .caution,
              "shared");
}
