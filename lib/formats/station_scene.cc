// SPDX-License-Identifier: GPL-3.0-or-later
#include "station_parts.h"
#include <gnuradio/emscan/formats/elements_file.h>

namespace gr::emscan {
namespace {

emitter read_emitter(const toml_section& section,
                     const station& setup,
                     std::optional<utc_ns> start)
{
    emitter source;
    section.require("freq", "\"1602M\"");
    if (!section.has("sat"))
        section.require("azimuth_deg", "67");
    section.read_as("sat", source.satellite, [&](const std::string& id) {
        return scene_satellite(setup, id, start);
    });
    section.read_as("kind", source.kind, parse_emitter_kind);
    if (source.kind == emitter_kind::noise || source.kind == emitter_kind::chirp)
        section.require("bandwidth", "\"1M\"");
    source.name = to_string(source.kind);
    section.read("name", source.name);
    section.read_frequency("freq", source.freq_hz, 0, 1e12);
    section.read_frequency("bandwidth", source.bandwidth_hz, 1, 1e11);
    section.read("azimuth_deg", source.bearing.azimuth_deg, -360, 360);
    section.read("elevation_deg", source.bearing.elevation_deg, -90, 90);
    section.read("power_dbm", source.power_dbm, -250, 50);
    section.read("period_s", source.period_s, 1e-8, 1e6);
    section.read("duty", source.duty, 0, 1);
    return source;
}

scene_antenna simulate_antenna(const station_antenna& real, double freq_hz)
{
    scene_antenna antenna{ real.port, {}, real.role == antenna_role::terminator };
    if (real.role == antenna_role::directional) {
        antenna.pattern.gain_dbi = 12;
        antenna.pattern.beamwidth_deg =
            std::isnan(real.beamwidth_deg) ? 30 : real.beamwidth_deg;
    }
    if (!std::isnan(real.side_lobe_db))
        antenna.pattern.side_lobe_db = real.side_lobe_db;
    if (real.chain.antenna_gain_dbi)
        antenna.pattern.gain_dbi = real.chain.antenna_gain_dbi->at(freq_hz);
    antenna.pattern.gain_dbi +=
        real.chain.amplifier_gain_db.at(freq_hz) - real.chain.cable_loss_db.at(freq_hz);
    return antenna;
}

} // namespace

element_set
scene_satellite(const station& setup, const std::string& id, std::optional<utc_ns> start)
{
    if (setup.track.elements_path.empty() || !setup.info.position)
        throw input_error(
            "a satellite in the scene needs track.elements and a fixed site.position");
    return find_satellite(read_elements(setup.track.elements_path).sets,
                          id,
                          start.value_or(to_utc({ 2200 })));
}

simulation read_scene(const toml_section& root, const station& setup)
{
    const auto section = root.section("scene",
                                      { "emitter",
                                        "repeater",
                                        "transmitter",
                                        "seed",
                                        "start",
                                        "speed",
                                        "noise_figure_db",
                                        "full_scale_dbm",
                                        "dc_spike_dbfs",
                                        "flat_fraction",
                                        "latency_s" });
    simulation result;
    scene& world = result.world;
    section.read_whole("seed", world.seed, 0, 1e15);
    section.read_as("start", result.start, parse_time);
    section.read("speed", result.speed, 0, 1e6);
    section.read("noise_figure_db", world.noise_figure_db, -100, 100);
    section.read("full_scale_dbm", world.full_scale_dbm, -150, 50);
    section.read("dc_spike_dbfs", world.dc_spike_dbfs, -200, 0);
    section.read("flat_fraction", world.flat_fraction, 0.1, 1);
    section.read("latency_s", world.latency_s, 0, 60);
    for (const auto& each : section.sections("emitter",
                                             { "name",
                                               "kind",
                                               "sat",
                                               "freq",
                                               "bandwidth",
                                               "azimuth_deg",
                                               "elevation_deg",
                                               "power_dbm",
                                               "period_s",
                                               "duty" }))
        world.emitters.push_back(read_emitter(each, setup, result.start));
    world.site = setup.info.position.value_or(geo_position{});
    if (const auto downlink = read_repeater(section, setup, result.start))
        world.emitters.push_back(*downlink);
    else if (!section.has("emitter"))
        world.emitters = example_emitters(
            setup.band,
            setup.analysis.rbw_hz > 0 ? setup.analysis.rbw_hz
                                      : std::fmax(1, setup.radio.rate_hz) * 1.5 /
                                            static_cast<double>(setup.analysis.fft_size));
    for (const auto& antenna : setup.antennas)
        world.antennas.push_back(simulate_antenna(antenna, setup.band.center_hz()));
    return result;
}

} // namespace gr::emscan
