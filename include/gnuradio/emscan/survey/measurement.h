// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/orbit/passes.h>
#include <gnuradio/emscan/spectrum/aggregates.h>

namespace gr::emscan {

enum class antenna_role {
    directional,
    omni,
    terminator, ///< a matched load, for the receiver's own noise
};

std::string to_string(antenna_role role);
antenna_role parse_antenna_role(std::string_view name);

/// Where, and with what, a spectrum was taken.
struct dwell_context {
    std::optional<int64_t> step; ///< place in the scan's plan
    std::string antenna;
    antenna_role role = antenna_role::directional;
    std::string polarization;
    std::optional<direction> pointing; ///< as measured
    std::optional<direction> commanded;
    std::optional<geo_position> position;
    uint64_t repeats = 0;   ///< spoiled dwells that were thrown away
    uint64_t overflows = 0; ///< in those dwells
};

struct measurement {
    dwell_context context;
    aggregates levels;
    spectrum data; ///< has a time and a unit but no bins where only levels are known
};

/// What holds for a whole survey.
struct survey_info {
    int64_t id = 0;
    std::string site;
    std::optional<geo_position> position;
    double antenna_height_m = missing;
    double beamwidth_deg = missing;
    double side_lobe_db = missing;
    double pointing_sigma_deg = 0; ///< of the north alignment and the angle sensors
    double sky_above_deg = 10;     ///< the elevation that parts ground from sky
    double threshold_db = missing;
    double receiver_noise_db = missing; ///< in one bin, from the calibration table
    bool simulated = false;
    int64_t planned_steps = 0; ///< zero where there was no plan
    /// Names and values, for people to read and for --resume to compare.
    std::vector<std::pair<std::string, std::string>> settings;
};

/// The satellite that a survey followed.
struct tracked_pass {
    element_set satellite;
    time_span when;
    double freq_hz = missing; ///< on which it is expected
    double bandwidth_hz = 0;
    std::string plan;                ///< the rotator's, in words
    std::vector<element_set> others; ///< for the sky plot
};

struct survey_data {
    survey_info info;
    std::vector<measurement> measurements;
    std::optional<tracked_pass> pass;
};

/// The name of the setting that holds the antenna's gain in dBi, at the middle of the
/// band.
inline constexpr const char* gain_setting = "antenna's gain in dBi";

/// The site's, or else the first that a measurement has.
std::optional<geo_position> position_of(const survey_data& survey);

/// The measurements of the directional antenna that have a pointing and a level.
std::vector<const measurement*> directional(const survey_data& survey);

} // namespace gr::emscan
