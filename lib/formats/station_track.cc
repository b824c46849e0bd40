// SPDX-License-Identifier: GPL-3.0-or-later
#include "station_parts.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/elements_file.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/sample_format.h>

namespace gr::emscan {
namespace {

direction parse_park(const std::string& text)
{
    const auto parts = split(text, ',');
    if (parts.size() != 2)
        throw input_error("write the azimuth and the elevation, like \"180, 90\"");
    const direction way{ parse_number(parts[0]), parse_number(parts[1]) };
    require_range("the azimuth", way.azimuth_deg, -360, 360);
    require_range("the elevation", way.elevation_deg, -90, 90);
    return way;
}

wanted_satellite read_satellite(const toml_section& section, const frequency_band& band)
{
    wanted_satellite wanted;
    section.require("sat", "\"NOAA 19\"");
    section.read("sat", wanted.id);
    section.read_whole("priority", wanted.priority, -1000, 1000);
    section.read_frequency("freq", wanted.freq_hz, 1, 1e12);
    section.read_frequency("bandwidth", wanted.bandwidth_hz, 0, 1e10);
    if (wanted.freq_hz < band.low_hz || wanted.freq_hz > band.high_hz)
        section.refuse("freq", "it lies outside scan.band");
    return wanted;
}

} // namespace

track_job read_track(const toml_section& root, const frequency_band& band)
{
    const auto section = root.section("track",
                                      { "elements",
                                        "min_elevation_deg",
                                        "mask",
                                        "interval_s",
                                        "dead_band_deg",
                                        "min_interval_s",
                                        "latency_s",
                                        "park",
                                        "record",
                                        "record_format" });
    const auto beside = [&](const std::string& name) {
        return path_beside(section.path(), name);
    };
    track_job job;
    for (const auto& each :
         root.sections("satellite", { "sat", "priority", "freq", "bandwidth" }))
        job.satellites.push_back(read_satellite(each, band));
    if (!job.satellites.empty())
        section.require("elements", "\"weather.tle\"");
    section.read_as("elements", job.elements_path, beside);

    double min_elevation_deg = 0;
    std::vector<direction> mask;
    section.read("min_elevation_deg", min_elevation_deg, -10, 89);
    section.read_as("mask", mask, [&](const std::string& name) {
        return read_horizon_mask(beside(name));
    });
    job.skyline = horizon(min_elevation_deg, mask);
    section.read("interval_s", job.interval_s, 0.2, 3600);
    section.read("dead_band_deg", job.mechanics.dead_band_deg, 0, 45);
    section.read("min_interval_s", job.mechanics.min_interval_s, 0, 600);
    section.read("latency_s", job.mechanics.latency_s, 0, 60);
    section.read_as("park", job.park, parse_park);
    section.read_as("record", job.record_folder, beside);
    section.read_as("record_format", job.records_floats, [](const std::string& name) {
        return choose("format", name, { "ci16", "cf32" }) == 1;
    });
    return job;
}

} // namespace gr::emscan
