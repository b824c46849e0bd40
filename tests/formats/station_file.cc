// SPDX-License-Identifier: GPL-3.0-or-later
#include "checks.h"
#include <gnuradio/emscan/formats/station_file.h>

using namespace gr::emscan;

namespace {

const std::string minimal =
    "[radio]\ndriver = \"sim\"\nrate = \"20M\"\n[scan]\nband = \"GLONASS L1\"\n";

station read(const std::string& text)
{
    return read_station_file(scratch().write("station.toml", text)).setup;
}

} // namespace

TEST(station_file, needs_only_a_radio_and_a_band)
{
    const station setup = read("\xEF\xBB\xBF" + minimal);
    EXPECT_EQ(setup.band.high_hz, 1607e6);
    EXPECT_EQ(setup.steps().size(), 24U);
    EXPECT_EQ(setup.unit, level_unit::dbfs);
    EXPECT_TRUE(setup.info.simulated);
}

TEST(station_file, reads_a_real_station_with_its_tables)
{
    const scratch folder;
    folder.write(
        "b200.csv",
        "freq_hz,gain_db,full_scale_dbm\n1500000000,40,-30\n1700000000,40,-28\n");
    folder.write("cable.csv", "MHz;dB\n1000;1\n2000;3\n");
    const station setup = read_station_file(folder.write("s.toml", R"(
        site = { name = "Roof A", position = "GPSD" }
        radio = { driver = "UHD", args = "type=b200", rate = 20e6, gain_db = 40, calibration = "b200.csv" }
        rotator = { driver = "rotctld", address = "127.0.0.1:4533" }
        switch = { driver = "gpio", mask = 0x03 }
        antenna = [{ name = "horn", gain_dbi = 12, beamwidth_deg = 30, port = 1, cable_loss_db = "cable.csv" }, { name = "whip", port = 2 }]
        scan = { band = "1597M:1607M", rbw = "1k" })"))
                              .setup;
    EXPECT_TRUE(setup.gps);
    EXPECT_EQ(setup.antenna_switch.driver, "uhd-gpio");
    EXPECT_EQ(setup.antennas.at(1).role, antenna_role::omni);
    EXPECT_EQ(setup.unit, level_unit::dbm);
    EXPECT_NEAR(calibration_offset_db(setup.antennas[0].chain, setup.unit, 1600e6),
                -29 + 2.2,
                1e-9);
    EXPECT_FALSE(setup.info.simulated);
}

TEST(station_file, errors_name_the_line_and_the_key)
{
    const std::vector<std::pair<std::string, std::string>> cases{
        { minimal + "step = 10\n",
          "line 6: scan.step: unknown key; did you mean step_deg?" },
        { "[radio]\ndriver = \"sim\"\nrat = 1e6\n", "did you mean rate?" },
        { minimal + "[rotater]\n", "did you mean rotator?" },
        { minimal + "step_deg = 0\n",
          "line 6: scan.step_deg is 0, but must be from 0.1 to 180" },
        { minimal + "step_deg = nan\n", "scan.step_deg" },
        { minimal + "average = 2.5\n", "whole number" },
        { minimal + "rbw = 1k\n", "line 6" },
        { minimal + "rbw = 1\n", "scan.rbw: at 20 MHz" },
        { minimal + "pattern = \"spiral\"\n", "azimuth, hemisphere, combined" },
        { minimal + "unit = \"dBm\"\n", "emscan calibrate" },
        { minimal + "[site]\nposition = \"95, 10\"\n", "site.position: the latitude" },
        { minimal + "[[antenna]]\ngain_dbi = \"horn.csv\"\n",
          "antenna.gain_dbi: cannot open" },
        { minimal + "[[antenna]]\nport = 1\n[[antenna]]\nport = 1\n",
          "line 9: antenna.port: another antenna" },
        { minimal + "[[scene.emitter]]\nfreq = 1e9\n",
          "scene.emitter.azimuth_deg: it is missing" },
        { minimal + "[site]\nname = \"K\xF6ln\"\n", "save it as UTF-8" },
        { "[radio]\ndriver = \"sim\"\nrate = 1e6\n", "scan.band: it is missing" },
        { "[radio]\ndriver = \"soapy\"\nrate = 1e6\n",
          "radio.args: it must name the SoapySDR driver" },
        { "[radio]\ndriver = \"uhd\"\nargs = \"type=b200\"\nrate = 1e6\n",
          "rotator.driver: it is missing" },
    };
    for (const auto& each : cases)
        EXPECT_TRUE(refuses(each.second, [&] { read(each.first); })) << each.first;
}
