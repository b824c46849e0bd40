// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/emissions.h>
#include <gnuradio/emscan/survey/measurement.h>

namespace gr::emscan {

/// One measurement along a pass.
struct pass_point {
    look_angle satellite;
    double pointing_error_deg = missing;
    double doppler_hz = missing; ///< these two need the satellite's frequency
    double signal_db = missing;  ///< its power, where it was heard
};

/// Something heard along the pass that is not at the satellite's frequency.
struct pass_emission : emission {
    size_t strongest = 0; ///< the point at which the figures above were taken
    double share = 0;     ///< of the points at which it was heard
    /// Loudest near the horizon, and gone or 6 dB weaker at the top of the pass.
    bool is_from_ground = false;
};

/// One satellite's way across the sky while it was up.
struct sky_track {
    element_set satellite;
    std::vector<direction> points;
    bool rises = false; ///< false if it was up already
    bool sets = false;
};

struct pass_findings {
    std::vector<pass_point> points; ///< one for each measurement of the scan
    size_t highest = 0;             ///< the point nearest to the top of the pass
    size_t heard = 0;               ///< points with a signal at the satellite's frequency
    double signal_db = missing;     ///< the median of those
    double worst_error_deg = 0;
    std::vector<pass_emission> emissions; ///< strongest first
    std::vector<sky_track> tracks;        ///< the followed satellite's first
};

/// `scan` must not be empty, and must be in order of time.
pass_findings analyze_pass(const tracked_pass& pass,
                           const survey_info& info,
                           const std::vector<const measurement*>& scan);

} // namespace gr::emscan
