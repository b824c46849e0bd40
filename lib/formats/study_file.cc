// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_parties.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/study_file.h>
#include <gnuradio/emscan/formats/survey_export.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/transmitter_list.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

/// A key that a kind of study would ignore is refused, like an unknown one.
std::vector<std::string> keys_of(study_kind kind)
{
    const std::array<std::vector<std::string>, 6> own{
        { { "sensor", "band", "share_db", "reach_km", "bandwidths" },
          { "sensor", "band", "share_db", "round_to", "case" },
          { "sensor",
            "band",
            "share_db",
            "round_to",
            "runs",
            "seed",
            "densities_per_km2" },
          { "sensor", "band", "share_db", "round_to", "runs", "seed" },
          { "sensor",
            "band",
            "share_db",
            "round_to",
            "runs",
            "seed",
            "deploy_by",
            "scenario",
            "population" },
          { "observatory",
            "receiver",
            "freqs",
            "offsets_deg",
            "continuum",
            "line",
            "integration_s",
            "clutter_percent",
            "clutter_edition" } }
    };
    std::vector<std::string> keys{ "kind",       "title",    "range",
                                   "step",       "ground_m", "humidity_g_per_m3",
                                   "transmitter" };
    const auto& more = own.at(static_cast<size_t>(kind));
    keys.insert(keys.end(), more.begin(), more.end());
    return keys;
}

void require_some(const toml_section& root, const std::string& key, size_t count)
{
    if (count == 0)
        throw input_error(fmt::format("{}: this study needs a [[{}]]", root.path(), key));
}

std::vector<population_cell> read_population(const std::string& path)
{
    const std::vector<std::string> lat_names{ "lat", "latitude" };
    const table source = table::with_header(
        path,
        [&](const auto& titles) {
            return titles.size() > 2 &&
                   std::any_of(titles.begin(), titles.end(), [&](const auto& title) {
                       return std::count(lat_names.begin(), lat_names.end(), title.name) >
                              0;
                   });
        },
        "lat, lon and population");
    const auto lat = source.find(lat_names);
    const auto lon = source.find({ "lon", "long", "lng", "longitude" });
    const auto people = source.find({ "population", "inhabitants", "people", "pop" });
    if (!lat || !lon || !people)
        throw input_error(path + " needs the columns lat, lon and population");
    std::vector<population_cell> cells;
    for (const auto& row : source.rows()) {
        const double inhabitants = source.number(row, *people);
        with_context(source.where(row), [&] {
            const population_cell& cell = cells.emplace_back(
                population_cell{ { parse_coordinate_deg(row.cell(*lat), true),
                                   parse_coordinate_deg(row.cell(*lon), false) },
                                 inhabitants });
            require_range("the latitude", cell.place.lat_deg, -90, 90);
            require_range("the longitude", cell.place.lon_deg, -360, 360);
            require_range("the population", inhabitants, 0, 1e9);
        });
    }
    return cells;
}

void read_deployments(const toml_section& root, study& plan)
{
    plan.scenarios = read_scenarios(root);
    size_t basis = root.has("population") ? 1 : 0;
    root.read_as("deploy_by", basis, [](const std::string& text) {
        return choose("basis", text, { "density", "population", "both", "given" });
    });
    plan.by_density = basis == 0 || basis == 2;
    plan.by_population = basis == 1 || basis == 2;
    plan.uses_given_eirp = basis == 3;
    if (root.has("population")) {
        if (!plan.by_population)
            root.refuse("population", "it needs deploy_by = \"population\" or \"both\"");
        const toml_section section = root.section("population", { "table", "center" });
        section.require("table", "\"people.csv\"");
        std::string name;
        section.read("table", name);
        const auto cells = read_population(path_beside(root.path(), name));
        geo_position centre = std::max_element(cells.begin(),
                                               cells.end(),
                                               [](const auto& a, const auto& b) {
                                                   return a.inhabitants < b.inhabitants;
                                               })
                                  ->place;
        section.read_as("center", centre, parse_position);
        for (auto& each : plan.sensors)
            if (each.inhabitants = inhabitants_within(cells, centre, each.footprint_km2);
                each.inhabitants == 0 && each.footprint_km2 > 0)
                section.refuse("center",
                               "nobody lives in the footprint of " +
                                   in_quotes(each.name) + " there");
    }
    for (const auto& each : plan.sensors)
        if (plan.uses_given_eirp)
            require_value(
                root, "sensor", each.name, "aggregate_eirp_dbm", each.aggregate_eirp_dbm);
        else if (plan.by_population && each.footprint_km2 > 0)
            require_value(root,
                          "sensor",
                          each.name,
                          "inhabitants, or a [population] table",
                          each.inhabitants);
    for (const auto& each : plan.transmitters)
        if (plan.by_population)
            require_value(
                root, "transmitter", each.name, "per_inhabitant", each.per_inhabitant);
}

void read_cases(const toml_section& root, study& plan)
{
    std::vector<std::string> names;
    for (const auto& each : plan.sensors)
        names.push_back(each.name);
    for (const auto& section :
         root.sections("case", { "name", "sensor", "elevation_deg", "aggregate" })) {
        pointing_case& each = plan.cases.emplace_back(
            pointing_case{ fmt::format("case {}", plan.cases.size() + 1) });
        section.read("name", each.name);
        if (names.size() > 1)
            section.require("sensor", in_quotes(names.front()));
        section.read_as("sensor", each.sensor, [&](const std::string& text) {
            return choose("sensor", text, names);
        });
        section.read("elevation_deg", each.elevation_deg, -90, 90);
        section.read("aggregate", each.is_aggregate);
    }
    require_some(root, "case", plan.cases.size());
}

void read_sensing(const toml_section& root, study& plan)
{
    plan.sensors = read_sensors(root);
    require_some(root, "sensor", plan.sensors.size());
    plan.bands = read_bands(root);
    root.read("share_db", plan.share_db, 0, 50);
    root.read("reach_km", plan.reach_km, 1, 1e4);
    root.read_frequency("round_to", plan.round_hz, 0, 1e11);
    root.read_whole("runs", plan.runs.runs, 1, aggregate_levels::most_runs);
    root.read_whole("seed", plan.runs.seed, 0, 1e15);
    plan.densities_per_km2 = { 0.1, 0.3, 1, 3, 10, 30 };
    read_list(root, "densities_per_km2", plan.densities_per_km2, 1e-9, 1e7);
    if (plan.kind == study_kind::pointing)
        read_cases(root, plan);
    if (plan.kind == study_kind::monte_carlo)
        read_deployments(root, plan);

    const bool counts_links =
        plan.kind == study_kind::pointing
            ? std::any_of(plan.cases.begin(),
                          plan.cases.end(),
                          [](const auto& each) { return each.is_aggregate; })
            : plan.kind != study_kind::single_entry && !plan.uses_given_eirp;
    for (const auto& each : counts_links ? plan.sensors : std::vector<passive_sensor>())
        require_value(root, "sensor", each.name, "footprint_km2", each.footprint_km2);
    for (const auto& each : plan.transmitters)
        if (counts_links && plan.by_density)
            require_value(
                root, "transmitter", each.name, "density_per_km2", each.density_per_km2);
    plan.range = plan.bands.front().edges;
    for (const auto& band : plan.bands)
        plan.range = { std::min(plan.range.low_hz, band.edges.low_hz),
                       std::max(plan.range.high_hz, band.edges.high_hz) };
}

void read_telescopes(const toml_section& root, study& plan)
{
    telescope_options& options = plan.telescope;
    options.observatories = read_observatories(root);
    require_some(root, "observatory", options.observatories.size());
    options.receivers = read_receivers(root);
    read_list(root, "freqs", options.freqs_hz, 1e6, 1e13, parse_frequency_hz);
    read_list(root, "offsets_deg", options.offsets_deg, 0, 180);
    root.read_frequency("continuum", options.continuum_hz, 1, 1e12);
    root.read_frequency("line", options.line_hz, 1, 1e12);
    root.read("integration_s", options.integration_s, 1e-3, 1e8);
    root.read("clutter_percent", options.clutter_percent, 1e-3, 99.999);
    root.read_whole("clutter_edition", options.clutter_edition, 0, 1);
    plan.range = { options.receivers.front().freq_hz, options.receivers.back().freq_hz };
}

} // namespace

study read_study_file(const std::string& path)
{
    const toml::table document = parse_toml(path);
    study plan;
    const auto kind = document["kind"].value<std::string>();
    if (!kind)
        throw input_error(path + ": start it with kind = \"...\", one of: " +
                          join(study_kind_names(), ", "));
    plan.kind = static_cast<study_kind>(
        with_context(path, [&] { return choose("kind", *kind, study_kind_names()); }));
    const toml_section root(path, "", &document, keys_of(plan.kind));
    plan.title = "Sharing study: " + to_lower(*kind);
    root.read("title", plan.title);
    root.read("ground_m", plan.ground_m, 0, 2e4);
    root.read("humidity_g_per_m3", plan.humidity_g_per_m3, 0, 50);
    read_list(root, "bandwidths", plan.bandwidths_hz, 1, 1e12, parse_frequency_hz);
    plan.transmitters = read_transmitter_classes(root, plan);
    if (plan.kind != study_kind::single_entry)
        require_some(root, "transmitter", plan.transmitters.size());
    (plan.kind == study_kind::telescope ? read_telescopes : read_sensing)(root, plan);
    root.read_as("range", plan.range, parse_band);
    plan.step_hz = std::max(plan.range.width_hz() / 500, 1.0);
    root.read_frequency("step", plan.step_hz, 1, 1e12);
    if (plan.telescope.freqs_hz.empty())
        plan.telescope.freqs_hz = { plan.range.center_hz() };
    return plan;
}

std::string to_csv(const study_table& table)
{
    std::string text = join(table.columns, ",") + "\n";
    for (const auto& row : table.rows) {
        std::vector<std::string> cells;
        for (const auto& cell : row) {
            const double* number = std::get_if<double>(&cell);
            cells.push_back(!number               ? csv_text(std::get<std::string>(cell))
                            : std::isnan(*number) ? ""
                                                  : fmt::format("{:.12g}", *number));
        }
        text += join(cells, ",") + "\n";
    }
    return text;
}

} // namespace gr::emscan
