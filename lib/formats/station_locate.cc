// SPDX-License-Identifier: GPL-3.0-or-later
#include "station_parts.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/sarsat/beacon_message.h>

namespace gr::emscan {
namespace {

void read_plan(const toml_section& section, const std::string& key, repeater_plan& plan)
{
    section.read_as(key, plan, parse_repeater);
    section.read("inverted", plan.is_inverted);
    section.read_as("translation", plan, [&](const std::string& text) {
        repeater_plan moved = plan;
        moved.translate_by(parse_frequency_hz(text));
        return moved;
    });
}

ground_transmitter read_transmitter(const toml_section& section, uint32_t number)
{
    ground_transmitter source;
    source.serial = number;
    section.require("freq", "\"406.04M\"");
    section.read_as("kind", source.kind, parse_transmitter_kind);
    source.name = to_string(source.kind);
    section.read("name", source.name);
    section.read_as("position", source.position, parse_position);
    section.read_frequency(
        "freq", source.freq_hz, distress_band.low_hz, distress_band.high_hz);
    section.read_frequency("tone", source.tone_hz, 0.1, 50e3);
    section.read_frequency("bandwidth", source.bandwidth_hz, 10, 100e3);
    section.read("cn0_dbhz", source.cn0_dbhz, -20, 100);
    section.read("drift_hz_per_s", source.drift_hz_per_s, -100, 100);
    section.read("index", source.index, 0, 40);
    section.read("period_s", source.period_s, 1e-4, 1e4);
    section.read("duty", source.duty, 0, 1);
    section.read("fading_db", source.fading_db, 0, 100);
    section.read_as("start", source.on.start, parse_time);
    section.read_as("stop", source.on.end, parse_time);
    section.read_whole("country", source.country, 201, 775);
    section.read_whole("serial", source.serial, 0, 0xFFFFFF);
    section.read("long", source.is_long);
    with_context(section.where("freq"), [&] { validate(source); });
    return source;
}

} // namespace

std::optional<locate_job> read_locate(const toml_section& root)
{
    if (!root.has("locate")) {
        for (const char* key : { "reference", "alerts" })
            if (root.has(key))
                root.refuse(key, "it needs a [locate] section");
        return std::nullopt;
    }
    const auto section = root.section("locate",
                                      { "downlink",
                                        "translation",
                                        "inverted",
                                        "processor",
                                        "height_m",
                                        "orbit_error_m",
                                        "report",
                                        "tiles" });
    const auto beside = [&](const std::string& name) {
        return path_beside(section.path(), name);
    };
    locate_job job;
    if (section.has("downlink"))
        read_plan(section, "downlink", job.downlink.emplace());
    section.read_as("processor", job.solving.processor, parse_processor);
    section.read("height_m", job.solving.locator.height_m, -500, 20'000);
    section.read("orbit_error_m", job.solving.locator.orbit_error_m, 0, 1e6);
    section.read_as("report", job.report_folder, beside);
    section.read_as("tiles", job.tiles, parse_tiles);
    for (const auto& each : root.sections("reference", { "id", "position", "freq" })) {
        each.require("id", "\"9C6000000000001\"");
        each.require("position", "\"43.56, 1.48\"");
        reference_beacon& beacon = job.solving.references.emplace_back();
        each.read_as("id", beacon.hex_id, [](const std::string& text) {
            return parse_reference(text + "@0,0").hex_id;
        });
        each.read_as("position", beacon.position, parse_position);
        each.read_frequency("freq", beacon.freq_hz, 405e6, 407e6);
    }
    const auto alerts = root.section("alerts", { "spool", "command" });
    alerts.read_as("spool", job.alerts.spool_folder, beside);
    alerts.read_as("command", job.alerts.command, split_command);
    return job;
}

std::string parse_tiles(const std::string& text)
{
    if (to_lower(text) == "none")
        return "";
    if (text.find("{z}") == std::string::npos || text.find("{x}") == std::string::npos ||
        text.find("y}") == std::string::npos)
        throw input_error("give none, or an address with {z}, {x} and {y}, like "
                          "http://localhost:8080/{z}/{x}/{y}.png");
    return text;
}

std::optional<emitter> read_repeater(const toml_section& scene,
                                     const station& setup,
                                     std::optional<utc_ns> start)
{
    const auto transmitters = scene.sections("transmitter",
                                             { "name",
                                               "kind",
                                               "position",
                                               "freq",
                                               "cn0_dbhz",
                                               "drift_hz_per_s",
                                               "tone",
                                               "index",
                                               "bandwidth",
                                               "period_s",
                                               "duty",
                                               "fading_db",
                                               "start",
                                               "stop",
                                               "country",
                                               "serial",
                                               "long" });
    if (!scene.has("repeater")) {
        if (!transmitters.empty())
            scene.refuse("transmitter", "it needs a [scene.repeater] to hear it");
        return std::nullopt;
    }
    const auto section = scene.section("repeater",
                                       { "sat",
                                         "type",
                                         "translation",
                                         "inverted",
                                         "processor",
                                         "power_dbm",
                                         "carrier_error_hz",
                                         "offset_hz",
                                         "along_error_m",
                                         "across_error_m" });
    section.require("sat", "\"Metop-B\"");
    emitter source{ "downlink", emitter_kind::carrier, {}, 0, -125 };
    repeater_scene& repeater = source.repeater.emplace();
    double along_m = 0;
    double across_m = 0;
    section.read("along_error_m", along_m, -1e6, 1e6);
    section.read("across_error_m", across_m, -1e5, 1e5);
    section.read_as("sat", source.satellite, [&](const std::string& id) {
        return with_errors(scene_satellite(setup, id, start), along_m, across_m);
    });
    read_plan(section, "type", repeater.plan);
    section.read_as("processor", repeater.processor, parse_processor);
    section.read("power_dbm", source.power_dbm, -250, 50);
    section.read("carrier_error_hz", source.freq_hz, -1e5, 1e5);
    source.freq_hz += sarsat_carrier_hz;
    section.read("offset_hz", repeater.offset_hz, -1e4, 1e4);
    for (const auto& each : transmitters)
        repeater.transmitters.push_back(read_transmitter(
            each, static_cast<uint32_t>(repeater.transmitters.size() + 1)));
    return source;
}

} // namespace gr::emscan
