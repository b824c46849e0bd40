// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/reception.h>
#include <gnuradio/emscan/sim/scene.h>
#include <gnuradio/emscan/survey/station.h>

namespace gr::emscan {

/// What the simulated radio hears, and how its time runs.
struct simulation {
    scene world;
    std::optional<utc_ns> start; ///< the present, if not given
    double speed = 0;            ///< simulated seconds per second; zero is unlimited
};

struct alert_routes {
    std::string spool_folder;
    std::vector<std::string> command; ///< a program and its arguments
};

inline constexpr const char* usual_tiles =
    "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
/// A map's tile address, or "none", which gives an empty one. Throws input_error.
std::string parse_tiles(const std::string& text);

/// What `track` does with each pass's IQ.
struct locate_job {
    std::optional<repeater_plan>
        downlink; ///< without one, the radio hears the curves themselves
    solving_options solving;
    std::string report_folder;
    std::string tiles = usual_tiles;
    alert_routes alerts;
};

struct station_file {
    station setup;
    simulation simulated;
    std::string calibration_path; ///< empty unless [radio] names a table
    std::optional<locate_job> locate;
};

/// Reads and checks a station file and the tables that it names (docs/station-file.md).
/// With `calibrated` false the receiver's table is not opened, and levels stay in dBFS.
/// Throws input_error naming the line and the key.
station_file read_station_file(const std::string& path, bool calibrated = true);

} // namespace gr::emscan
