// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <cstdint>
#include <vector>

namespace gr::emscan {

/// docs/station-file.md describes each of these settings under its key.
struct radio_settings {
    std::string driver = "sim"; ///< uhd, soapy, zmq, file or sim
    std::string args;
    std::string address;
    double rate_hz = missing;
    double center_hz = missing;
    double gain_db = missing;
    double bandwidth_hz = missing;
    std::string port; ///< the radio's own antenna port
    std::string format;
    double usable_fraction = 0.75;
    bool avoid_dc = true;
    double clip_level = 0.99;
    double silence_timeout_s = 5;
    int restarts = 5;
};

/// What a rotator can reach, in its own angles.
struct rotator_limits {
    double min_azimuth_deg = 0;
    double max_azimuth_deg = 360;
    double min_elevation_deg = 0;
    double max_elevation_deg = 90;

    bool has_elevation() const { return max_elevation_deg > min_elevation_deg; }
};

struct rotator_settings {
    std::string driver = "sim"; ///< rotctld, manual or sim
    std::string address = "127.0.0.1:4533";
    double north_offset_deg = 0; ///< the true azimuth at which the rotator reads zero
    double tolerance_deg = 2;
    /// NaN: ask the rotator.
    double min_azimuth_deg = missing;
    double max_azimuth_deg = missing;
    double min_elevation_deg = missing;
    double max_elevation_deg = missing;
    bool feedback = true;
    double speed_deg_per_s = 6; ///< of the simulated one, and of one without feedback
    double stall_timeout_s = 10;
    double reconnect_timeout_s = 120;
    double operator_timeout_s = 3600;
    double stop_error_deg = 0; ///< simulated: it stops this far off, one sigma
};

struct switch_settings {
    std::string driver = "sim"; ///< radio, uhd-gpio, soapy-gpio, serial, tcp or sim
    std::string address;        ///< HOST:PORT, or a serial device
    int baud = 9600;
    std::string line_end = "\n";
    std::string reply; ///< what the relay's answer must hold; empty if it gives none
    std::string bank = "FP0";
    uint32_t mask = 0;
};

struct gps_settings {
    std::string address = "127.0.0.1:2947";
    double max_age_s = 5;
    double fix_timeout_s = 60;
};

} // namespace gr::emscan
