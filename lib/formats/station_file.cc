// SPDX-License-Identifier: GPL-3.0-or-later
#include "station_parts.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/calibration_table.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <algorithm>

namespace gr::emscan {
namespace {

void read_site(const toml_section& root, station& target)
{
    const auto site = root.section("site", { "name", "position", "antenna_height_m" });
    const gps_settings gps = read_gps(root);
    site.read("name", target.info.site);
    site.read("antenna_height_m", target.info.antenna_height_m, 0, 20'000);
    std::string position;
    site.read("position", position);
    if (to_lower(trim(position)) == "gpsd")
        target.gps = gps;
    else
        site.read_as("position", target.info.position, parse_position);
}

void read_scan(const toml_section& scan, station& target)
{
    scan.require("band", "\"1597M:1607M\"");
    scan.read_as("band", target.band, parse_band);
    if (scan.has("rbw") && scan.has("fft"))
        scan.refuse("fft", "give either rbw or fft, not both");
    averager_settings& analysis = target.analysis;
    analysis.fft_size = 4096;
    scan.read_frequency("rbw", analysis.rbw_hz, 1e-3, 1e9);
    scan.read_whole("fft", analysis.fft_size, min_fft_size, max_fft_size);
    scan.read_as("window", analysis.window, parse_window);
    scan.read("overlap", analysis.overlap, 0, 0.95);
    if (!std::isnan(target.radio.rate_hz))
        with_context(scan.where("rbw"),
                     [&] { return resolve_fft_size(analysis, target.radio.rate_hz); });
    scan.read_whole("average", target.timing.frames, 1, 1e9);
    scan.read_whole("attempts", target.timing.attempts, 1, 100);

    scan_geometry& geometry = target.geometry;
    scan.read_as("pattern", geometry.pattern, parse_scan_pattern);
    scan.read("step_deg", geometry.step_deg, 0.1, 180);
    scan.read("sky_step_deg", geometry.sky_step_deg, 0.1, 180);
    scan.read("elevation_deg", geometry.elevation_deg, -90, 90);
    scan.read("start_deg", geometry.start_deg, -360, 360);
    scan.read("span_deg", geometry.span_deg, 0.1, 360);
    with_context(scan.where("step_deg"), [&] { return plan_directions(geometry); });
    scan.read("sky_above_deg", target.info.sky_above_deg, -90, 90);

    scan.read("threshold_db", target.thresholds.peak_db, -300, 300);
    scan.read("mean_threshold_db", target.thresholds.mean_db, -300, 300);
    scan.read("noise_threshold_db", target.thresholds.noise_db, -300, 300);
    target.info.threshold_db = target.thresholds.peak_db;
}

/// A number, or the name of a table that covers the band.
template <typename Target, typename Reader>
void read_curve(const toml_section& section,
                const std::string& key,
                const frequency_band& band,
                Target& target,
                Reader&& read_table)
{
    section.read_as(key, target, [&](const std::string& text) {
        const auto flat_db = try_number(text);
        db_curve curve =
            flat_db ? db_curve(*flat_db) : read_table(path_beside(section.path(), text));
        curve.at(band.low_hz);
        curve.at(band.high_hz);
        return curve;
    });
}

station_antenna read_antenna(const toml_section& section, const station& setup)
{
    station_antenna antenna;
    antenna.name = "antenna " + std::to_string(setup.antennas.size() + 1);
    section.read("name", antenna.name);
    section.read("port", antenna.port);
    section.read("polarization", antenna.polarization);
    section.read("beamwidth_deg", antenna.beamwidth_deg, 0.01, 360);
    section.read("side_lobe_db", antenna.side_lobe_db, -100, -3);
    if (antenna.beamwidth_deg == 360 ||
        (std::isnan(antenna.beamwidth_deg) &&
         (!setup.antennas.empty() || starts_with(to_lower(antenna.name), "omni"))))
        antenna.role = antenna_role::omni;
    section.read_as("kind", antenna.role, parse_antenna_role);

    calibration& chain = antenna.chain;
    read_curve(section, "gain_dbi", setup.band, chain.antenna_gain_dbi, read_db_curve);
    read_curve(section,
               "factor_db_per_m",
               setup.band,
               chain.antenna_factor_db_per_m,
               read_db_curve);
    read_curve(
        section, "amplifier_db", setup.band, chain.amplifier_gain_db, read_db_curve);
    read_curve(section, "cable_loss_db", setup.band, chain.cable_loss_db, read_db_curve);
    if (chain.cable_loss_db.at(setup.band.center_hz()) < 0)
        section.refuse(
            "cable_loss_db",
            "a loss is a positive number; if the table holds S21, change its sign");
    for (const auto& other : setup.antennas)
        if (other.name == antenna.name)
            section.refuse("name", "another antenna has this name");
    return antenna;
}

void read_antennas(const toml_section& root, station& target)
{
    const auto sections = root.sections("antenna",
                                        { "name",
                                          "kind",
                                          "port",
                                          "polarization",
                                          "beamwidth_deg",
                                          "side_lobe_db",
                                          "gain_dbi",
                                          "factor_db_per_m",
                                          "amplifier_db",
                                          "cable_loss_db" });
    for (const auto& section : sections) {
        station_antenna antenna = read_antenna(section, target);
        if (target.radio.driver == "sim" && antenna.port.empty())
            antenna.port = antenna.name;
        if (sections.size() > 1 && antenna.port.empty())
            section.require("port", "\"RX2\"");
        for (const auto& other : target.antennas)
            if (to_lower(other.port) == to_lower(antenna.port))
                section.refuse("port", "another antenna is on this port");
        if (antenna.role == antenna_role::directional) {
            target.info.beamwidth_deg = antenna.beamwidth_deg;
            target.info.side_lobe_db = antenna.side_lobe_db;
        }
        target.antennas.push_back(std::move(antenna));
    }
    if (target.antennas.empty())
        target.antennas.push_back({ { "antenna" } });
    target.info.planned_steps = static_cast<int64_t>(
        with_context(root.where("antenna"), [&] { return target.steps(); }).size());
}

void read_calibration(const toml_section& radio,
                      const toml_section& scan,
                      station& target)
{
    std::optional<db_curve> full_scale_dbm;
    read_curve(
        radio, "calibration", target.band, full_scale_dbm, [&](const std::string& path) {
            return full_scale_curve(path, target.radio.gain_db);
        });
    target.unit = full_scale_dbm ? level_unit::dbm : level_unit::dbfs;
    scan.read_as("unit", target.unit, parse_level_unit);

    const calibration main = target.main_antenna().chain;
    for (auto& antenna : target.antennas) {
        antenna.chain.full_scale_dbm = full_scale_dbm;
        // The receiver's noise is shown as the field that would equal it in the main
        // antenna.
        if (antenna.role == antenna_role::terminator) {
            antenna.chain.antenna_gain_dbi = main.antenna_gain_dbi;
            antenna.chain.antenna_factor_db_per_m = main.antenna_factor_db_per_m;
        }
        with_context(scan.where("unit") + ", for " + in_quotes(antenna.name), [&] {
            return calibration_offset_db(
                antenna.chain, target.unit, target.band.center_hz());
        });
    }
}

} // namespace

station_file read_station_file(const std::string& path, bool calibrated)
{
    const toml::table document = parse_toml(path);
    const toml_section root(path,
                            "",
                            &document,
                            { "site",
                              "gps",
                              "radio",
                              "rotator",
                              "switch",
                              "antenna",
                              "scan",
                              "track",
                              "satellite",
                              "locate",
                              "reference",
                              "alerts",
                              "scene" });
    const auto radio = radio_section(root);
    const auto scan = root.section("scan",
                                   { "band",
                                     "rbw",
                                     "fft",
                                     "window",
                                     "overlap",
                                     "average",
                                     "attempts",
                                     "pattern",
                                     "step_deg",
                                     "sky_step_deg",
                                     "elevation_deg",
                                     "start_deg",
                                     "span_deg",
                                     "sky_above_deg",
                                     "unit",
                                     "threshold_db",
                                     "mean_threshold_db",
                                     "noise_threshold_db" });

    station_file result;
    station& setup = result.setup;
    read_site(root, setup);
    setup.radio = read_radio(radio);
    radio.read("settle_s", setup.timing.retune_settle_s, 0, 600);
    // A switch's effect waits in the radio's buffers as long as a retune's does.
    setup.timing.switch_settle_s = setup.timing.retune_settle_s;
    setup.timing.rotator_settle_s =
        std::max(setup.timing.rotator_settle_s, setup.timing.retune_settle_s);
    read_rotator(root, setup);
    read_scan(scan, setup);
    read_antennas(root, setup);
    read_switch(root, setup);
    setup.track = read_track(root, setup.band);
    radio.read_as("calibration", result.calibration_path, [&](const std::string& name) {
        return try_number(name) ? "" : path_beside(path, name);
    });
    if (calibrated)
        read_calibration(radio, scan, setup);
    result.locate = read_locate(root);
    result.simulated = read_scene(root, setup);
    setup.info.simulated = setup.radio.driver == "sim" || setup.rotator.driver == "sim";
    setup.info.settings = flatten(document);
    return result;
}

} // namespace gr::emscan
