// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/measurement.h>

namespace gr::emscan {

enum class scan_pattern {
    azimuth,    ///< one turn at `elevation_deg`, in steps of `step_deg`
    hemisphere, ///< rings from `elevation_deg` to the zenith, `sky_step_deg` apart
    combined,   ///< the azimuth turn, then the hemisphere's rings above it
};

std::string to_string(scan_pattern pattern);
scan_pattern parse_scan_pattern(std::string_view name);

struct scan_geometry {
    scan_pattern pattern = scan_pattern::azimuth;
    double step_deg = 15;
    double sky_step_deg = 0; ///< zero means step_deg
    double elevation_deg = 0;
    double start_deg = 0;  ///< the first azimuth
    double span_deg = 360; ///< clockwise from there
};

/// The directions in scan order. Rings hold fewer points as they shrink, and run to and
/// fro so that the cable never unwinds. Throws input_error, also past 20,000 directions.
std::vector<direction> plan_directions(const scan_geometry& geometry);

struct scan_antenna {
    std::string name;
    antenna_role role = antenna_role::directional;
    std::string port; ///< on the antenna switch
    std::string polarization;
};

struct scan_step {
    dwell_context context;
    std::string port;
    /// A step along a pass has a time, and reads the rotator instead of moving it.
    std::optional<utc_ns> time;
};

/// One step for each omnidirectional antenna and terminator, then the directions with the
/// directional antenna. Throws input_error if there is more than one of those.
std::vector<scan_step> plan_steps(const scan_geometry& geometry,
                                  const std::vector<scan_antenna>& antennas);

} // namespace gr::emscan
