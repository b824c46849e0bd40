// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/formats/transmitter_list.h>

using namespace gr::emscan;

namespace {

licensed_transmitter first_of(const std::string& list, const std::string& mapping = "")
{
    const scratch folder;
    return read_transmitters(folder.write("t.csv", list),
                             mapping.empty() ? "" : folder.write("m.toml", mapping))
        .transmitters.at(0);
}

} // namespace

TEST(coordinates, read_as_people_write_them)
{
    for (const char* text : { "-33.8675",
                              "33.8675S",
                              "S 33.8675",
                              "33°52′03″S",
                              "33 52 03 S",
                              "33:52:03S",
                              "-33 52.05",
                              "33S5203",
                              "33°52'03\"s",
                              "-33,8675" })
        EXPECT_NEAR(parse_coordinate_deg(text, true), -33.8675, 1e-9) << text;
    EXPECT_NEAR(parse_coordinate_deg("-0 30 00", false), -0.5, 1e-12);
    for (const char* text : { "", "33 61 00", "33.5 10", "33E", "-33S", "north" })
        EXPECT_THROW(parse_coordinate_deg(text, true), input_error) << text;
}

TEST(transmitter_list, converts_every_kind_of_power)
{
    const std::vector<std::tuple<std::string, std::string, double>> cases{
        { "eirp_w", "100", 20 },
        { "EIRP (kW)", "0.1", 20 },
        { "eirp_dbm", "50", 20 },
        { "eirp_dbw", "20", 20 },
        { "ERP [W]", "100", 22.15 },
        { "erp", "20 dBW", 22.15 },
        { "power_w,gain_dbi", "10,10", 20 },
        { "erp,unit", "0.1,kW", 22.15 }
    };
    for (const auto& [title, cell, dbw] : cases)
        EXPECT_NEAR(
            first_of("lat,lon,freq_mhz," + title + "\n50,10,900," + cell + "\n").eirp_dbw,
            dbw,
            1e-9)
            << title;
}

TEST(transmitter_list, refuses_what_could_be_misread)
{
    const std::vector<std::pair<std::string, std::string>> cases{
        { "lat,lon,freq_mhz,erp\n50,10,900,5\n", "no unit" },
        { "lat,lon,freq,erp_w\n50,10,900,5\n", "no unit" },
        { "lat,lon,freq_mhz,power_w\n50,10,900,5\n", "EIRP, ERP" },
        { "lat,lon,freq_mhz,erp_w\n612009,1493055,900,5\n", "packed" },
        { "lat,lon,freq_mhz,ERP (MW)\n50,10,900,5\n", "megawatts" },
        { "lat,lon,freq_mhz,erp_w,height (ft)\n50,10,900,5,100\n", "feet" },
        { "lat,lon,freq_mhz,erp_w\n50,10,900,5\n95,10,900,5\n", "line 3" },
        { "lat,lon,freq_mhz,erp_w\n50,10,900,\n", "no power" }
    };
    for (const auto& each : cases)
        EXPECT_TRUE(refuses(each.second, [&] { first_of(each.first); })) << each.first;
}

TEST(transmitter_list, follows_a_mapping)
{
    const licensed_transmitter read = first_of(
        "Sender;Breite;Laenge;Kanal;Leistung;Mast\nA;503000;0101530;22;2,5;100\n", R"(
coordinates = "packed"
west_positive = true
power_unit = "kW"
power_kind = "eirp"
height_unit = "ft"
channels = [{ first = 21, last = 48, freq = "474M", step = "8M" }]
columns = { name = "Sender", lat = "Breite", lon = "Laenge", channel = "Kanal", power = "Leistung", height = "Mast" }
)");
    EXPECT_EQ(read.name, "A");
    EXPECT_NEAR(read.place.lat_deg, 50.5, 1e-9);
    EXPECT_NEAR(read.place.lon_deg, -(10 + 15.5 / 60), 1e-9);
    EXPECT_EQ(read.freq_hz, 482e6);
    EXPECT_EQ(read.bandwidth_hz, 8e6);
    EXPECT_NEAR(read.eirp_dbw, 33.979, 1e-3);
    EXPECT_NEAR(read.height_m, 30.48, 1e-9);
}
