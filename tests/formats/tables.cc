// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/formats/calibration_table.h>
#include <gnuradio/emscan/formats/level_table.h>
#include <gnuradio/emscan/formats/survey_export.h>
#include <gnuradio/emscan/formats/table.h>
#include <rapidcheck/gtest.h>

using namespace gr::emscan;

namespace {

level_table read(const std::string& bytes)
{
    return read_level_table(scratch().write("t.csv", bytes));
}

std::string utf16(const std::string& latin1, bool big_endian, bool marked)
{
    std::string bytes = !marked ? "" : big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char letter : latin1)
        bytes += big_endian ? std::string{ 0, letter } : std::string{ letter, 0 };
    return bytes;
}

} // namespace

TEST(level_table, reads_the_same_however_it_was_saved)
{
    const std::string clean = "azimuth_deg,peak_dbm,mean_dbm,noise_dbm\n7.5,-121.25,-136."
                              "1,-136.5\n15,-120,-136,-137\n";
    const std::string excel =
        "Azimuth (\xB0)\tPeak [dBm]\tMean [dBm]\tNoise "
        "[dBm]\r\n7,5\t-121,25\t-136,1\t-136,5\r\n15\t-120\t-136\t-137\r\n";
    for (const std::string& text : std::vector<std::string>{
             clean,
             "\xEF\xBB\xBF" + clean,
             excel,
             utf16(excel, false, true),
             utf16(excel, true, true),
             utf16(clean, false, false),
             "Roof survey, azimuth and peak\n\n,,,\n# by hand\n" + clean +
                 ",,,\n\nMeasured in the rain\n",
             "sep=;\rAZIMUTH;PEAK DBM;MEAN DBM;NOISE "
             "DBM;;\r7,5;-121,250;-136,1;-136,5;;\r15;-120;-136;-137",
             "Noise,Mean,Peak,Az,Note\ndBm,dBm,dBm,deg,\n\"-136,5\",\"-136,1\",\"-121,"
             "25\",\"7,5\",\"two\nlines, \"\"quoted\"\"\"\n-137,-136,-120,15,\n",
             "az   peak_dBm   mean   noise\n7.5  -121.25  -136.1  -136.5\n15  -120  -136 "
             " -137\n",
             ",azimuth,peak,mean,noise\n,7.5\u00b0,\u2212121.25 "
             "dBm,\u2212136.1\u00a0dBm,-136.5 dBm\n,375,-150 dBW,-166 dBW,-167 dBW\n" }) {
        SCOPED_TRACE(text);
        const auto rows = read(text).rows;
        ASSERT_EQ(rows.size(), 2U);
        EXPECT_EQ(rows[0].entry.context.pointing.value_or(direction{}).azimuth_deg, 7.5);
        EXPECT_EQ(rows[1].entry.context.pointing.value_or(direction{}).azimuth_deg, 15);
        EXPECT_EQ(rows[0].entry.levels.peak_db, -121.25);
        EXPECT_EQ(rows[1].entry.levels.noise_db, -137);
        EXPECT_EQ(rows[1].entry.data.unit, level_unit::dbm);
    }
}

TEST(level_table, names_the_line_and_the_cause)
{
    const std::vector<std::pair<std::string, std::string>> cases{
        { "azimuth,peak\n0,-100\n\n15,-1O0\n", "line 4, column \"peak\"" },
        { "azimuth,peak\n#DIV/0!,-100\n15,-100\n", "line 2" },
        { "azimuth,peak\n0,-100,5\n", "decimal commas" },
        { "azimuth\tpeak\n0\t-100,125\n", "thousands mark" },
        { "azimuth,peak\n900,-100\n", "line 2: the azimuth is 900" },
        { "azimuth,peak\n,-100\n", "azimuth is missing" },
        { "azimuth,peak_dbm,mean_dbfs\n0,-100,-50\n", "like the rest" },
        { "azimuth,peak (W)\n0,1\n", "unknown unit" },
        { "azimuth,az,peak\n0,0,-100\n", "mean the same" },
        { "azimuth,peak\n0,\"-100\n", "never closed" },
        { "angle,value\n0,1\n", "no header row" },
        { "azimuth,peak\n", "no rows" },
        { "", "is empty" },
        { "PK\3\4rest", "save the sheet as CSV" },
    };
    for (const auto& each : cases)
        EXPECT_TRUE(refuses(each.second, [&] { read(each.first); })) << each.first;
}

TEST(level_table, takes_references_compass_points_and_gaps)
{
    const level_table result =
        read("azimuth,peak,mean\nomni,-118.7,-130.5\nSW,-100,nan\n90,,\n");
    ASSERT_EQ(result.rows.size(), 2U);
    EXPECT_EQ(result.rows[0].entry.context.role, antenna_role::omni);
    EXPECT_EQ(result.rows[1].entry.context.pointing.value_or(direction{}).azimuth_deg,
              225);
    EXPECT_EQ(result.rows[1].entry.data.unit, level_unit::db);
    EXPECT_NE(result.warnings.at(0).find("line 4"), std::string::npos);
}

TEST(level_table, says_when_it_has_guessed_a_code_page_for_a_name)
{
    EXPECT_TRUE(read("azimuth (\xB0),peak,antenna\n0,-100,horn\n").warnings.empty());
    const level_table guessed = read("azimuth,peak,antenna\n0,-100,H\xF6rn\n");
    EXPECT_EQ(guessed.rows.at(0).entry.context.antenna, "H\u00f6rn");
    EXPECT_NE(guessed.warnings.at(0).find("Windows-1252"), std::string::npos);
}

TEST(table, refuses_a_file_past_its_limit_without_reading_it)
{
    const scratch folder;
    const std::string path = folder.write("big.csv", "azimuth,peak\n");
    std::filesystem::resize_file(path, 100ULL << 30);
    EXPECT_TRUE(
        refuses("limit for such a file is 64 MB", [&] { read_level_table(path); }));
}

TEST(calibration_table, is_read_in_any_unit_and_for_one_gain)
{
    const scratch folder;
    for (const char* text :
         { "Frequency (MHz);Loss (dB)\n1000;1,5\n2000;2,5\n",
           "1e9,1.5\n2e9,2.5\n",
           "Cable 7\nfreq_hz\tloss\n\"2,000,000,000\"\t2.5\n1 000 000 000\t1.5\n" })
        EXPECT_NEAR(read_db_curve(folder.write("c.csv", text)).at(1.5e9), 2, 1e-9)
            << text;
    EXPECT_TRUE(refuses("Hz, kHz or MHz", [&] {
        read_db_curve(folder.write("c.csv", "1000,1\n2000,2\n"));
    }));

    const std::string path = folder.write(
        "r.csv", receiver_table_csv({ { 1e9, 40, -30, -120 }, { 1e9, 20, -11 } }));
    EXPECT_EQ(full_scale_curve(path, 20).at(1e9), -11);
    EXPECT_EQ(receiver_noise_dbfs_per_hz(read_receiver_table(path), 1.05e9, 40), -120);
    EXPECT_TRUE(refuses("gain of 20 or 40 dB", [&] { full_scale_curve(path, 30); }));
}

TEST(csv_text, is_never_a_formula)
{
    EXPECT_EQ(csv_text("=1+1"), "'=1+1");
    EXPECT_EQ(csv_text(" @SUM(A1,\"x\")"), "\"' @SUM(A1,\"\"x\"\")\"");
    EXPECT_EQ(csv_text("Roof A"), "Roof A");
}

RC_GTEST_PROP(level_table, gives_rows_or_an_input_error_for_any_damage, ())
{
    std::string text =
        "Azimuth (deg);Peak;time\n7,5;\"-121,25 dBm\";2026-01-02 03:04\nN;-1 000;\n";
    for (const auto& [place, byte] :
         *rc::gen::arbitrary<std::vector<std::pair<uint8_t, char>>>())
        text[place % text.size()] = place < 40 ? byte : text[place % text.size()];
    try {
        RC_ASSERT(!read(text).rows.empty());
    } catch (const input_error& error) {
        RC_ASSERT(std::string(error.what()).find("t.csv") != std::string::npos);
    }
}
