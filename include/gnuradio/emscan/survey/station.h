// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/alarms.h>
#include <gnuradio/emscan/spectrum/averager.h>
#include <gnuradio/emscan/spectrum/calibration.h>
#include <gnuradio/emscan/survey/rotator_plan.h>
#include <gnuradio/emscan/survey/scan_sequencer.h>

namespace gr::emscan {

struct station_antenna : scan_antenna {
    calibration chain;
    double beamwidth_deg = missing;
    double side_lobe_db = missing;
};

struct wanted_satellite {
    std::string id;
    int priority = 0;
    double freq_hz = missing;
    double bandwidth_hz = 0;
};

struct track_job {
    std::string elements_path;
    std::vector<wanted_satellite> satellites;
    horizon skyline;
    double interval_s = 0; ///< between measurements; zero: a thousandth of the period
    rotator_mechanics mechanics; ///< the dead band, the least interval and the latency
    std::optional<direction> park;
    std::string record_folder;
    bool records_floats = false;
};

/// A station and its job.
struct station {
    survey_info info;
    std::optional<gps_settings> gps;
    radio_settings radio;
    rotator_settings rotator;
    switch_settings antenna_switch;
    std::vector<station_antenna> antennas;

    frequency_band band;
    averager_settings analysis;
    scan_geometry geometry;
    dwell_timing timing;
    alarm_thresholds thresholds;
    level_unit unit = level_unit::dbfs;
    track_job track;

    /// The directional antenna, or the first if there is none.
    const station_antenna& main_antenna() const
    {
        for (const auto& each : antennas)
            if (each.role == antenna_role::directional)
                return each;
        return antennas.front();
    }

    std::vector<scan_step> steps() const
    {
        return plan_steps(geometry, { antennas.begin(), antennas.end() });
    }
};

} // namespace gr::emscan
