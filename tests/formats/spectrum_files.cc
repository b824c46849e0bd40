// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/formats/spectrum_file.h>
#include <gnuradio/emscan/formats/survey_export.h>

using namespace gr::emscan;

namespace {

struct contents {
    std::string format;
    std::vector<spectrum> sweeps;
    std::vector<bool> partial;
    std::string warnings;
};

contents read(const std::string& text, const std::string& trace = "")
{
    contents found;
    const auto keep = [&](spectrum sweep, bool is_partial) {
        found.sweeps.push_back(std::move(sweep));
        found.partial.push_back(is_partial);
    };
    found.format = read_spectra(
        scratch().write("log", text), trace, { keep, [&](const std::string& warning) {
                                                  found.warnings += warning;
                                              } });
    return found;
}

} // namespace

TEST(sweep_log, treats_non_numbers_as_missing)
{
    const contents log = read("2026-01-02, 03:04:05, 100, 106, 1, 10, -50, -inf, "
                              "-nan(ind), -1.#J, nan, -60, -60\n"
                              "2026-01-02, 03:04:05, 106, 108, 1, 0, nan, 0, 0\n");
    EXPECT_EQ(log.format, "rtl_power");
    const aggregates levels = aggregate(log.sweeps.at(0));
    EXPECT_EQ(levels.bins, 2U);
    EXPECT_EQ(levels.missing_bins, 6U);
    EXPECT_NEAR(levels.peak_db, -50, 1e-5);
    EXPECT_EQ(log.sweeps[0].unit, level_unit::db);
}

TEST(sweep_log, sorts_hackrf_rows_past_32_bits_and_flags_a_split_log)
{
    const auto row = [](const char* second, int mhz) {
        return "2026-01-02, 03:04:" + std::string(second) + ", " + std::to_string(mhz) +
               "000000, " + std::to_string(mhz + 5) + "000000, 2500000.00, 8, -70, -" +
               std::to_string(mhz - 5900) + "\n";
    };
    const contents log =
        read("00, 8, -71, -72, -73\n" + row("01.5", 5995) + row("02.1", 5980) +
             row("02.2", 5990) + row("02.3", 5985) + row("02.4", 5995) +
             row("03.1", 5980) + "2026-01-02, 03:04:03.2, 5990");
    EXPECT_EQ(log.format, "hackrf_sweep");
    EXPECT_EQ(log.partial, (std::vector<bool>{ true, false, true }));
    const spectrum& whole = log.sweeps.at(1);
    EXPECT_EQ(whole.low_hz, 5981.25e6);
    EXPECT_EQ(whole.high_hz(), 5998.75e6);
    EXPECT_NEAR(to_db(whole.average.at(3)), -85, 1e-4);
    EXPECT_NE(log.warnings.find("line 1:"), std::string::npos);
    EXPECT_NE(log.warnings.find("line 8:"), std::string::npos);
}

TEST(sweep_log, joins_soapy_power_hops_that_each_have_a_time)
{
    const contents log =
        read("2026-01-02, 03:04:05, 88000000.0, 88909090.9, 454545.45, 4096, -50, -51\n"
             "2026-01-02, 03:04:06, 88909090.9, 89818181.8, 454545.45, 4096, -52, -53\n"
             "2026-01-02, 03:04:07, 88000000.0, 88909090.9, 454545.45, 4096, -50, -51\n");
    EXPECT_EQ(log.format, "soapy_power");
    ASSERT_EQ(log.sweeps.size(), 2U);
    EXPECT_EQ(log.sweeps[0].size(), 4U);
    EXPECT_NEAR(log.sweeps[0].bin_hz, 454545.45, 0.01);
    EXPECT_EQ(log.sweeps[0].time, parse_time("2026-01-02T03:04:05Z"));
}

TEST(sweep_log, survives_a_spreadsheet)
{
    const contents log = read("FM "
                              "band;;;\r\n\r\n02.01.2026;03:04:05;100000000;100003000;"
                              "1000,00;10;-50,5;-51;-52;-52;;\r\n");
    EXPECT_EQ(log.sweeps.at(0).size(), 3U);
    EXPECT_NEAR(aggregate(log.sweeps[0]).peak_db, -50.5, 1e-5);
    EXPECT_EQ(log.sweeps[0].time, parse_time("2026-01-02T03:04:05Z"));
    EXPECT_EQ(log.warnings, "");
}

TEST(trace, any_table_of_frequency_and_level_is_read)
{
    for (const char* text :
         { "Frequency (MHz);Level (dBm)\n1575,5;-80\n1575,42;-60\n1575,4;-90\n",
           "# sweep\n\nMHz\tdBm\n1575.4\t-90\n1575.42\t-60\n1575.5\t-80\n",
           "| f (MHz) | P (dBm) |\n|---|---|\n| 1575.4 | -90 |\n| 1575.42 | -60 |\n| "
           "1575.5 | -80 |\n",
           "level_dbm,freq_hz\n-90,1575400000\n-60,1575420000\n-80,1575500000\n",
           "1575.4 MHz, -90 dBm\n1575.42 MHz, -60 dBm\n1575.5 MHz, -80 dBm\n" }) {
        SCOPED_TRACE(text);
        const spectrum data = read(text).sweeps.at(0);
        EXPECT_NEAR(aggregate(data).peak_hz, 1575.42e6, 1e-3);
        EXPECT_NEAR(aggregate(data).noise_db, -90, 1e-5);
        EXPECT_EQ(data.unit, level_unit::dbm);
    }
    const contents bare = read("88e6 -50\n89e6 -51\n\n\n88e6 -52\n89e6 -53\n");
    EXPECT_EQ(bare.sweeps.size(), 2U);
    EXPECT_EQ(bare.sweeps[0].unit, level_unit::db);
}

TEST(trace, a_damaged_first_row_is_not_taken_for_a_header)
{
    for (const char* row : { "100,#DIV/0!\n", "about 100,-50\n", "#N/A,-50\n" })
        EXPECT_TRUE(refuses("line 2", [&] {
            read(std::string("MHz,dBm\n") + row + "101,-50\n102,-50\n");
        })) << row;
    EXPECT_EQ(read("RBW,1000\n1e8,-50\n2e8,-50\n").sweeps.at(0).rbw_hz, 1000);
}

TEST(trace, is_the_first_unless_one_is_named)
{
    const std::string text =
        "! FILETYPE CSV\n! DATA Freq,SA Clear-Write,SA Max Hold\n! FREQ UNIT MHz\n! DATA "
        "UNIT dBuV\nBEGIN\n50,7,17\n60,7,17\nEND\n";
    EXPECT_NEAR(aggregate(read(text).sweeps.at(0)).peak_db, -99.99, 0.01);
    for (const char* name : { "sa max hold", "Max Hold", "2" })
        EXPECT_NEAR(aggregate(read(text, name).sweeps.at(0)).peak_db, -89.99, 0.01);
    EXPECT_EQ(read(text).sweeps[0].low_hz, 50e6);
    EXPECT_TRUE(refuses("SA Clear-Write, SA Max Hold", [&] { read(text, "min"); }));
    EXPECT_TRUE(
        refuses("emscan import", [] { read("azimuth,peak\n0,-100\n15,-101\n"); }));
}

TEST(cef, has_bands_and_runs_past_midnight)
{
    const contents file =
        read("FileType Common Exchange Format 2.0\nLocationName Roof\nFreqStart "
             "7000;9000\nFreqStop 7200;9100\nFilterBandwidth 0.5\nLevelUnits dBuV/m\n"
             "Date 2026-01-02\nDataPoints "
             "3;2\n\n23:59:55,65,56,64;,10,11\n00:00:05,64,53,65;,12\n");
    ASSERT_EQ(file.sweeps.size(), 4U);
    EXPECT_EQ(file.sweeps[0].bin_hz, 100e3);
    EXPECT_EQ(file.sweeps[0].rbw_hz, 500);
    EXPECT_EQ(file.sweeps[1].unit, level_unit::dbuv_per_m);
    EXPECT_EQ(file.sweeps[1].high_hz(), 9100e3);
    EXPECT_EQ(file.sweeps[2].time, parse_time("2026-01-03T00:00:05Z"));
    EXPECT_TRUE(file.partial[3]);
}

TEST(cef, is_written_in_kilohertz_and_sexagesimal_degrees)
{
    measurement entry;
    entry.context.pointing = { 67.5, 0 };
    entry.data = { parse_time("2026-01-02T03:04:05Z"),
                   0.1,
                   1597e6,
                   500,
                   {},
                   750,
                   level_unit::dbm,
                   { 1e-10F, 1e-12F } };
    const std::string text = to_cef(
        { 1, "Roof\nDate 1999-01-01", geo_position{ -7.5, 37.99999 } }, { &entry });
    for (const char* line : { "\nLatitude 07.30.00S\n",
                              "\nLongitude 038.00.00E\n",
                              "\nFreqStart 1597000\n",
                              "\nFreqStop 1597000.5\n",
                              "\nFilterBandwidth 0.75\n",
                              "\nAntennaAzimuth 067.50\n",
                              "\nLocationName Roof Date 1999",
                              "\n\n03:04:05,-100.00,-120.00\n" })
        EXPECT_NE(text.find(line), std::string::npos) << line;
    EXPECT_EQ(read(text).sweeps.at(0).time, entry.data.time);
}
