// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/store/campaign.h>

using namespace gr::emscan;

namespace {

measurement entry_for(int64_t step)
{
    measurement entry{ { step,
                         "horn'); DROP TABLE survey; --",
                         antenna_role::directional,
                         "V",
                         direction{ 14.6, 0.2 },
                         direction{ 15, 0 },
                         geo_position{ 55.75, 37.62, missing },
                         1,
                         2 } };
    entry.data = { 1'774'440'000'123'456'789,
                   0.075,
                   1e9,
                   1.5,
                   { 1e9, 1e9 + 1, 1e9 + 3 },
                   750,
                   level_unit::dbuv_per_m,
                   { 1e-13F, 2, 3 },
                   { 4, 5, 6 },
                   100,
                   94.7,
                   time_structure::chirp };
    entry.levels = aggregate(entry.data);
    return entry;
}

} // namespace

TEST(campaign, gives_back_what_it_was_given)
{
    const scratch folder;
    const std::string path = folder.path("a?b#c%20.db");
    survey_info info{ 0, "K\u00f6ln", geo_position{ 1, 2, 3 }, 2.85, 30 };
    info.settings = { { "scan.band", "L1" }, { "a", "" } };
    const measurement given = entry_for(0);
    EXPECT_EQ(campaign(path, campaign::access::write).add_survey({ info, { given, {} } }),
              1);
    EXPECT_TRUE(std::filesystem::exists(path));

    const survey_data survey = campaign(path, campaign::access::read).load();
    EXPECT_EQ(survey.info.site, info.site);
    EXPECT_EQ(survey.info.settings, info.settings);
    EXPECT_TRUE(std::isnan(survey.info.threshold_db));
    ASSERT_EQ(survey.measurements.size(), 2U);
    EXPECT_FALSE(survey.measurements[0].context.pointing);
    EXPECT_FALSE(survey.measurements[0].data.time);
    const auto& [context, levels, data] = survey.measurements[1];
    EXPECT_EQ(context.antenna, given.context.antenna);
    EXPECT_EQ(context.pointing.value_or(direction{}).azimuth_deg, 14.6);
    EXPECT_EQ(context.commanded.value_or(direction{}).azimuth_deg, 15);
    EXPECT_EQ(context.overflows, 2U);
    EXPECT_EQ(levels.noise_corrected_db, given.levels.noise_corrected_db);
    EXPECT_EQ(levels.kind, emission_class::chirp);
    EXPECT_EQ(data.time, given.data.time);
    EXPECT_EQ(data.unit, level_unit::dbuv_per_m);
    EXPECT_EQ(data.axis_hz, given.data.axis_hz);
    EXPECT_EQ(data.average, given.data.average);
    EXPECT_EQ(data.max_hold, given.data.max_hold);
}

TEST(campaign, stores_a_survey_whole_or_not_at_all)
{
    const scratch folder;
    campaign store(folder.path("c.db"), campaign::access::write);
    EXPECT_THROW(store.add_survey({ {}, { entry_for(0), entry_for(0) } }),
                 std::runtime_error);
    EXPECT_TRUE(store.surveys().empty());
    store.add_survey({ {}, { entry_for(0) } });
    store.add_survey({});
    EXPECT_EQ(campaign(folder.path("c.db"), campaign::access::read).load().info.id, 1);
    EXPECT_TRUE(refuses("has no survey 9", [&] { store.load(9); }));
}

TEST(campaign, leaves_other_files_alone)
{
    const scratch folder;
    const std::string text(2000, 'x');
    const std::string path = folder.write("notes.txt", text);
    EXPECT_TRUE(refuses("not a campaign",
                        [&] { const campaign store(path, campaign::access::write); }));
    EXPECT_EQ(std::filesystem::file_size(path), text.size());
    EXPECT_TRUE(refuses("No such file", [&] {
        const campaign store(folder.path("none.db"), campaign::access::read);
    }));
    EXPECT_FALSE(std::filesystem::exists(folder.path("none.db")));
}
