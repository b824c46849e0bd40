// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sim/scene.h>
#include <gnuradio/emscan/survey/station.h>

namespace gr::emscan {

/// What the simulated radio hears, and how its time runs.
struct simulation {
    scene world;
    std::optional<utc_ns> start; ///< the present, if not given
    double speed = 0;            ///< simulated seconds per second; zero is unlimited
};

struct station_file {
    station setup;
    simulation simulated;
    std::string calibration_path; ///< empty unless [radio] names a table
};

/// Reads and checks a station file and the tables that it names (docs/station-file.md).
/// With `calibrated` false the receiver's table is not opened, and levels stay in dBFS.
/// Throws input_error naming the line and the key.
station_file read_station_file(const std::string& path, bool calibrated = true);

} // namespace gr::emscan
