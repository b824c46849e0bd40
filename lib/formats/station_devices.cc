// SPDX-License-Identifier: GPL-3.0-or-later
#include "station_parts.h"
#include <gnuradio/emscan/base/address.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>

namespace gr::emscan {
namespace {

std::string read_driver(const toml_section& section,
                        std::string driver,
                        const std::vector<std::string>& names)
{
    section.read_as("driver", driver, [&](const std::string& name) {
        return names[choose("driver", name, names)];
    });
    return driver;
}

void read_address(const toml_section& section, std::string& address)
{
    section.read_as("address", address, [](const std::string& text) {
        parse_address(text);
        return text;
    });
}

} // namespace

toml_section radio_section(const toml_section& root)
{
    return root.section("radio",
                        { "driver",
                          "args",
                          "address",
                          "file",
                          "format",
                          "rate",
                          "center",
                          "gain_db",
                          "bandwidth",
                          "port",
                          "calibration",
                          "usable_fraction",
                          "avoid_dc",
                          "settle_s",
                          "clip_level",
                          "silence_timeout_s",
                          "restarts" });
}

radio_settings read_radio(const toml_section& radio)
{
    radio_settings settings;
    radio.require("driver", "\"sim\"");
    settings.driver = read_driver(radio, "", { "uhd", "soapy", "zmq", "file", "sim" });
    radio.read("args", settings.args);
    radio.read("address", settings.address);
    radio.read("format", settings.format);
    radio.read("port", settings.port);
    radio.read_frequency("rate", settings.rate_hz, 1e3, 2e8);
    radio.read_frequency("center", settings.center_hz, 0, 1e12);
    radio.read_frequency("bandwidth", settings.bandwidth_hz, 1, 1e10);
    radio.read("gain_db", settings.gain_db, -50, 150);
    radio.read("usable_fraction", settings.usable_fraction, 0.1, 1);
    radio.read("avoid_dc", settings.avoid_dc);
    radio.read("clip_level", settings.clip_level, 0, 1e10);
    radio.read("silence_timeout_s", settings.silence_timeout_s, 0.5, 3600);
    radio.read_whole("restarts", settings.restarts, 0, 1000);

    if (settings.driver == "file") {
        radio.require("file", "\"recording.sigmf-meta\"");
        radio.read_as("file", settings.address, [&](const std::string& name) {
            return path_beside(radio.path(), name);
        });
    } else {
        radio.require("rate", "\"20M\"");
    }
    if (settings.driver == "zmq") {
        radio.require("address", "\"tcp://127.0.0.1:5555\"");
        radio.require("center", "\"1602M\"");
    }
    // Without these, every driver searches for devices, some of them across the network.
    if (settings.driver == "soapy" && settings.args.find("driver=") == std::string::npos)
        radio.refuse("args",
                     "it must name the SoapySDR driver, like args = \"driver=rtlsdr\"");
    if (settings.driver == "uhd" && settings.args.find("type=") == std::string::npos)
        radio.refuse("args", "it must name the type of USRP, like args = \"type=b200\"");
    return settings;
}

void read_rotator(const toml_section& root, station& target)
{
    const auto section = root.section("rotator",
                                      { "driver",
                                        "address",
                                        "north_offset_deg",
                                        "accuracy_deg",
                                        "tolerance_deg",
                                        "settle_s",
                                        "min_azimuth_deg",
                                        "max_azimuth_deg",
                                        "min_elevation_deg",
                                        "max_elevation_deg",
                                        "feedback",
                                        "speed_deg_per_s",
                                        "stall_timeout_s",
                                        "reconnect_timeout_s",
                                        "operator_timeout_s",
                                        "stop_error_deg" });
    rotator_settings& rotator = target.rotator;
    // A simulated rotator beside a real radio would label its spectra with invented
    // angles.
    if (target.radio.driver != "sim")
        section.require("driver", "\"rotctld\"");
    rotator.driver = read_driver(section, "sim", { "rotctld", "manual", "sim" });
    if (rotator.driver == "rotctld")
        read_address(section, rotator.address);
    section.read("north_offset_deg", rotator.north_offset_deg, -360, 360);
    section.read("accuracy_deg", target.info.pointing_sigma_deg, 0, 45);
    section.read("tolerance_deg", rotator.tolerance_deg, 0.01, 45);
    section.read("settle_s", target.timing.rotator_settle_s, 0, 600);
    section.read("min_azimuth_deg", rotator.min_azimuth_deg, -720, 720);
    section.read("max_azimuth_deg", rotator.max_azimuth_deg, -720, 720);
    section.read("min_elevation_deg", rotator.min_elevation_deg, -90, 180);
    section.read("max_elevation_deg", rotator.max_elevation_deg, -90, 180);
    section.read("feedback", rotator.feedback);
    section.read("speed_deg_per_s", rotator.speed_deg_per_s, 0.01, 1000);
    section.read("stall_timeout_s", rotator.stall_timeout_s, 0.5, 3600);
    section.read("reconnect_timeout_s", rotator.reconnect_timeout_s, 0, 86400);
    section.read("operator_timeout_s", rotator.operator_timeout_s, 1, 86400);
    section.read("stop_error_deg", rotator.stop_error_deg, 0, 20);
}

void read_switch(const toml_section& root, station& target)
{
    const auto section = root.section(
        "switch",
        { "driver", "address", "baud", "line_end", "reply", "bank", "mask", "settle_s" });
    switch_settings& settings = target.antenna_switch;
    const std::string& radio = target.radio.driver;
    const bool has_ports = radio == "uhd" || radio == "soapy";
    settings.driver = read_driver(section,
                                  has_ports ? "radio" : "sim",
                                  { "radio", "gpio", "serial", "tcp", "sim" });
    section.read("address", settings.address);
    section.read_whole("baud", settings.baud, 50, 4e6);
    section.read("line_end", settings.line_end);
    section.read("reply", settings.reply);
    section.read("bank", settings.bank);
    section.read_whole("mask", settings.mask, 1, UINT32_MAX);
    section.read("settle_s", target.timing.switch_settle_s, 0, 600);

    const bool is_in_radio = settings.driver == "radio" || settings.driver == "gpio";
    if (radio != "sim" && target.antennas.size() > 1 &&
        (is_in_radio || settings.driver == "sim") && !(has_ports && is_in_radio))
        section.refuse("driver",
                       "several antennas need a real switch: serial or tcp, or radio or "
                       "gpio with a uhd or soapy radio");
    if (settings.driver == "gpio")
        section.require("mask", "0x03");
    if (settings.driver == "serial")
        section.require("address", "\"/dev/ttyUSB0\"");
    if (settings.driver == "tcp") {
        section.require("address", "\"127.0.0.1:5000\"");
        read_address(section, settings.address);
    }
    if (is_in_radio && !has_ports)
        settings.driver = "sim";
    else if (settings.driver == "gpio")
        settings.driver = radio + "-gpio";
}

gps_settings read_gps(const toml_section& root)
{
    const auto section = root.section("gps", { "address", "max_age_s", "fix_timeout_s" });
    gps_settings settings;
    read_address(section, settings.address);
    section.read("max_age_s", settings.max_age_s, 0.1, 86400);
    section.read("fix_timeout_s", settings.fix_timeout_s, 0.1, 86400);
    return settings;
}

} // namespace gr::emscan
