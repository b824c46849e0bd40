// SPDX-License-Identifier: GPL-3.0-or-later
#include "toml_section.h"
#include "transmitter_mapping.h"
#include <gnuradio/emscan/base/text.h>

namespace gr::emscan {

const std::map<std::string, std::vector<std::string>>& transmitter_fields()
{
    static const std::map<std::string, std::vector<std::string>> fields{
        { "name", { "name", "station", "stationname", "call", "callsign" } },
        { "lat", { "lat", "latitude" } },
        { "lon", { "lon", "long", "lng", "longitude" } },
        { "freq",
          { "freq",
            "frequency",
            "txfreq",
            "txfrequency",
            "centrefrequency",
            "centerfrequency" } },
        { "channel", {} },
        { "bandwidth", { "bandwidth", "bw" } },
        { "power", { "eirp", "erp", "power", "txpower" } },
        { "power_unit", { "unit", "powerunit" } },
        { "gain", { "gain", "antennagain" } },
        { "height", { "height", "antennaheight", "heightagl", "agl", "mastheight" } },
        { "effective_height", { "effectiveheight", "heff", "haat" } },
        { "azimuth", { "azimuth", "az", "antennaazimuth" } },
        { "beamwidth", { "beamwidth", "hpbw" } },
    };
    return fields;
}

transmitter_mapping read_mapping(const std::string& path)
{
    const toml::table document = parse_toml(path);
    const toml_section root(path,
                            "",
                            &document,
                            { "columns",
                              "power_unit",
                              "power_kind",
                              "freq_unit",
                              "bandwidth_unit",
                              "height_unit",
                              "coordinates",
                              "west_positive",
                              "bandwidth",
                              "height_m",
                              "channels" });
    std::vector<std::string> names;
    for (const auto& field : transmitter_fields())
        names.push_back(field.first);
    transmitter_mapping mapping;
    const toml_section columns = root.section("columns", names);
    for (const auto& name : names)
        if (columns.has(name))
            columns.read(name, mapping.columns[name]);
    const auto one_of =
        [&](const char* key, std::string& target, const std::vector<std::string>& words) {
            root.read_as(key, target, [&](const std::string& text) {
                return words[choose(key, text, words)];
            });
        };
    one_of("power_unit", mapping.power_unit, { "w", "kw", "mw", "dbw", "dbm" });
    one_of("power_kind", mapping.power_kind, { "erp", "eirp" });
    one_of("freq_unit", mapping.freq_unit, { "hz", "khz", "mhz", "ghz" });
    one_of("bandwidth_unit", mapping.bandwidth_unit, { "hz", "khz", "mhz", "ghz" });
    root.read_as("height_unit", mapping.metres_per_unit, [](const std::string& text) {
        return choose("unit", text, { "m", "ft" }) == 0 ? 1 : 0.3048;
    });
    root.read_as("coordinates", mapping.is_packed, [](const std::string& text) {
        return choose("form", text, { "degrees", "packed" }) == 1;
    });
    if (mapping.is_packed)
        root.require("west_positive", "true, for a list where 0993020 lies west");
    root.read("west_positive", mapping.is_west_positive);
    root.read_frequency("bandwidth", mapping.bandwidth_hz, 0, 1e11);
    root.read("height_m", mapping.height_m, 0, 1e4);
    for (const auto& each :
         root.sections("channels", { "first", "last", "freq", "step" })) {
        for (const char* key : { "first", "last", "freq", "step" })
            each.require(key, key[1] == 'r' || key[0] == 's' ? "\"6M\"" : "14");
        auto& run = mapping.channels.emplace_back();
        each.read_whole("first", run.first, 0, 1e7);
        each.read_whole("last", run.last, run.first, 1e7);
        each.read_frequency("freq", run.first_hz, 1, 1e12);
        each.read_frequency("step", run.step_hz, 1, 1e11);
    }
    return mapping;
}

} // namespace gr::emscan
