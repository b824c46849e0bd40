// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_parties.h"
#include "study_presets.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/study_file.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <fmt/format.h>
#include <algorithm>
#include <utility>

namespace gr::emscan {
namespace {

using key_list = std::vector<std::string>;

constexpr size_t most_parties = 50;

key_list operator+(key_list one, const key_list& other)
{
    one.insert(one.end(), other.begin(), other.end());
    return one;
}

template <typename Party, typename Reader>
std::vector<Party> read_parties(const toml_section& root,
                                const std::string& kind,
                                const key_list& keys,
                                const Reader& read,
                                bool defaults_to_all = false)
{
    static const toml::table document = toml::parse(study_presets());
    const auto presets =
        toml_section(
            "the presets",
            "",
            &document,
            { "transmitter", "sensor", "band", "scenario", "observatory", "receiver" })
            .sections(kind, keys + key_list{ "name" });
    key_list names(presets.size());
    for (size_t i = 0; i < presets.size(); ++i)
        presets[i].read("name", names[i]);

    const std::vector<toml_section> given =
        root.sections(kind, keys + key_list{ "name", "preset" });
    if (given.size() > most_parties)
        root.refuse(kind, fmt::format("there may be up to {}", most_parties));
    std::vector<Party> parties;
    key_list used;
    for (const auto& section : given.empty() && defaults_to_all ? presets : given) {
        Party party;
        std::string name = fmt::format("{} {}", kind, parties.size() + 1);
        if (section.has("preset")) {
            size_t which = 0;
            section.read_as("preset", which, [&](const std::string& text) {
                return choose("preset", text, names);
            });
            read(presets[which], party);
            name = names[which];
        }
        read(section, party);
        section.read("name", name);
        if (std::count(used.begin(), used.end(), name) > 0)
            section.refuse(section.has("name") ? "name" : "preset",
                           "another has that name; give each its own");
        used.push_back(name);
        if constexpr (!std::is_same_v<Party, telescope_receiver>)
            party.name = name;
        parties.push_back(party);
    }
    return parties;
}

void read_range(const toml_section& section,
                const std::string& key,
                value_range& target,
                double low,
                double high)
{
    std::vector<double> ends{ target.low, target.high };
    read_list(section, key, ends, low, high);
    if (ends.size() > 2 || ends.front() > ends.back())
        section.refuse(
            key, "it must be one number, or two like [24, 50] with the lower first");
    target = { ends.front(), ends.back() };
}

const key_list elevation_keys{
    "elevation_deg", "elevation_sigma_deg", "steep_percent", "steep_deg", "aimed"
};

void read_elevations(const toml_section& section, elevation_spread& spread)
{
    spread.is_aimed = spread.is_aimed && !section.has("elevation_deg");
    read_range(section, "elevation_deg", spread.usual_deg, -90, 90);
    section.read("elevation_sigma_deg", spread.sigma_deg, 0.01, 1e3);
    if (section.has("steep_percent") && spread.steep_percent == 0)
        section.require("steep_deg", "[20, 65]");
    section.read("steep_percent", spread.steep_percent, 0, 100);
    read_range(section, "steep_deg", spread.steep_deg, -90, 90);
    section.read("aimed", spread.is_aimed);
}

const key_list level_keys{ "eirp_dbm_per_ghz", "eirp_dbm", "power_dbm" };

void read_transmitter(const toml_section& section, transmitter_class& kind)
{
    bool has_level = false;
    for (size_t i = 0; i < level_keys.size(); ++i)
        if (section.has(level_keys[i])) {
            if (std::exchange(has_level, true))
                section.refuse(level_keys[i],
                               "give only one of " + join(level_keys, ", "));
            kind.level_is = static_cast<level_kind>(i);
            read_range(section, level_keys[i], kind.level_dbm, -100, 130);
        }
    if (!has_level && !section.has("preset"))
        section.require("eirp_dbm_per_ghz", "[30, 67]");
    section.read_frequency("bandwidth", kind.bandwidth_hz, 1, 1e12);
    read_range(section, "gain_dbi", kind.gain_dbi, -50, 70);
    section.read_as("pattern", kind.pattern, parse_pattern);
    section.read_as("pattern", kind.single_pattern, parse_pattern);
    section.read_as("single_pattern", kind.single_pattern, parse_pattern);
    if (section.has("gain_dbi") && !section.has("preset"))
        section.require("pattern", "\"f1245\"");
    section.read("beamwidth_deg", kind.beamwidth_deg, 0.05, 360);
    section.read("falls_to_120", kind.falls_to_120);
    read_elevations(section, kind.elevations);
    section.read("density_per_km2", kind.density_per_km2, 1e-9, 1e7);
    section.read("per_inhabitant", kind.per_inhabitant, 1e-12, 1e3);
    section.read("active_percent", kind.active_percent, 1e-6, 100);
    section.read("indoor_percent", kind.indoor_percent, 0, 100);
    if (section.has("building") && section.has("building_loss_db"))
        section.refuse("building", "give it or building_loss_db, not both");
    section.read_as("building", kind.wall, [](const std::string& text) {
        return static_cast<wall_kind>(
            1 + choose("building", text, { "traditional", "efficient" }));
    });
    section.read("building_loss_db", kind.wall_loss_db, 0, 200);
    kind.wall = section.has("building_loss_db") ? wall_kind::fixed : kind.wall;
}

void read_sensor(const toml_section& section, passive_sensor& sensor)
{
    section.read("height_km", sensor.height_km, 100, 2e6);
    section.read("off_nadir_deg", sensor.off_nadir_deg, 0, 90);
    if (section.has("off_nadir_deg"))
        sensor.scan = sensor.off_nadir_deg > 0 ? scan_kind::conical : scan_kind::nadir;
    if (section.has("tangent_km")) {
        if (section.has("off_nadir_deg"))
            section.refuse("tangent_km", "a limb sounder has no off_nadir_deg");
        sensor.scan = scan_kind::limb;
    }
    section.read("tangent_km", sensor.tangent_km, 0, 100);
    section.read("gain_dbi", sensor.gain_dbi, 14, 100);
    section.read("footprint_km2", sensor.footprint_km2, 1e-3, 1e8);
    section.read("inhabitants", sensor.inhabitants, 0, 1e10);
    section.read("aggregate_eirp_dbm", sensor.aggregate_eirp_dbm, -200, 200);
}

void read_band(const toml_section& section, protected_band& band)
{
    if (!section.has("preset")) {
        section.require("edges", "\"23.6G:24G\"");
        if (!section.has("limb_level_dbw"))
            section.require("level_dbw", "-166");
    }
    section.read_as("edges", band.edges, parse_band);
    for (const auto& [prefix, limit] :
         { std::pair("", &band.surface), std::pair("limb_", &band.limb) }) {
        section.read(prefix + std::string("level_dbw"), limit->level_dbw, -300, 0);
        section.read_frequency(
            prefix + std::string("reference"), limit->reference_hz, 1, 1e11);
        section.read(prefix + std::string("percent"), limit->percent, 1e-6, 50);
    }
}

} // namespace

std::string_view study_presets() { return study_presets_toml; }

void read_list(const toml_section& section,
               const std::string& key,
               std::vector<double>& target,
               double low,
               double high,
               double (*parse)(std::string_view))
{
    section.read_as(key, target, [&](const std::string& text) {
        std::vector<double> values;
        for (const auto item : split(text, ',')) {
            // The items of a list are joined with a space, and 4,2 has none.
            if (!values.empty() && !starts_with(item, " "))
                throw input_error("write decimals with a point, and a list like [1, 2]");
            require_range("the value", values.emplace_back(parse(trim(item))), low, high);
        }
        require_range("the number of values", static_cast<double>(values.size()), 1, 100);
        return values;
    });
}

void require_value(const toml_section& root,
                   const std::string& party,
                   const std::string& name,
                   const std::string& key,
                   double value)
{
    if (std::isnan(value))
        throw input_error(fmt::format("{}: for this study, the {} {} needs {}",
                                      root.path(),
                                      party,
                                      in_quotes(name),
                                      key));
}

std::vector<transmitter_class> read_transmitter_classes(const toml_section& root,
                                                        const study& plan)
{
    auto all = read_parties<transmitter_class>(root,
                                               "transmitter",
                                               level_keys + elevation_keys +
                                                   key_list{ "bandwidth",
                                                             "gain_dbi",
                                                             "pattern",
                                                             "single_pattern",
                                                             "beamwidth_deg",
                                                             "falls_to_120",
                                                             "density_per_km2",
                                                             "per_inhabitant",
                                                             "active_percent",
                                                             "indoor_percent",
                                                             "building",
                                                             "building_loss_db" },
                                               read_transmitter);
    for (const auto& each : all)
        if (each.level_is != level_kind::eirp_per_ghz && plan.bandwidths_hz.empty())
            require_value(root, "transmitter", each.name, "bandwidth", each.bandwidth_hz);
    return all;
}

std::vector<passive_sensor> read_sensors(const toml_section& root)
{
    auto all = read_parties<passive_sensor>(root,
                                            "sensor",
                                            { "height_km",
                                              "off_nadir_deg",
                                              "tangent_km",
                                              "gain_dbi",
                                              "footprint_km2",
                                              "inhabitants",
                                              "aggregate_eirp_dbm" },
                                            read_sensor);
    for (const auto& each : all) {
        require_value(root, "sensor", each.name, "height_km", each.height_km);
        require_value(root, "sensor", each.name, "gain_dbi", each.gain_dbi);
    }
    return all;
}

std::vector<protected_band> read_bands(const toml_section& root)
{
    return read_parties<protected_band>(root,
                                        "band",
                                        { "edges",
                                          "level_dbw",
                                          "reference",
                                          "percent",
                                          "limb_level_dbw",
                                          "limb_reference",
                                          "limb_percent" },
                                        read_band,
                                        true);
}

std::vector<elevation_spread> read_scenarios(const toml_section& root)
{
    return read_parties<elevation_spread>(
        root, "scenario", elevation_keys, read_elevations);
}

std::vector<observatory> read_observatories(const toml_section& root)
{
    return read_parties<observatory>(root,
                                     "observatory",
                                     { "height_m" },
                                     [](const toml_section& section, observatory& site) {
                                         if (!section.has("preset"))
                                             section.require("height_m", "2800");
                                         section.read("height_m", site.height_m, 0, 2e4);
                                     });
}

std::vector<telescope_receiver> read_receivers(const toml_section& root)
{
    const key_list keys{ "freq", "antenna_k", "receiver_k" };
    auto all = read_parties<telescope_receiver>(
        root,
        "receiver",
        keys,
        [&](const toml_section& section, telescope_receiver& receiver) {
            for (const auto& key : section.has("preset") ? key_list() : keys)
                section.require(key, key == "freq" ? "\"345G\"" : "30");
            section.read_frequency("freq", receiver.freq_hz, 1e6, 1e13);
            section.read("antenna_k", receiver.antenna_k, 0, 1e7);
            section.read("receiver_k", receiver.receiver_k, 0.01, 1e7);
        },
        true);
    std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) {
        return a.freq_hz < b.freq_hz;
    });
    return all;
}

} // namespace gr::emscan
