// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "station_radio.h"
#include <gnuradio/emscan/recording_sink.h>
#include <gnuradio/top_block.h>

namespace gr::emscan::app {

/// One run of a station's flowgraph.
struct scan_run {
    std::vector<scan_step> steps;
    std::string campaign; ///< empty: store nothing
    survey_info survey;   ///< with the id to add to
    /// Called once a measurement is stored, from one thread at a time.
    std::function<void(const measurement&)> on_measurement;
    std::vector<rotator_command> commands; ///< for the rotator to follow meanwhile
    std::optional<recording_settings> recording;
    /// Adds further blocks to the flowgraph, before it starts.
    std::function<void(gr::top_block&)> extend;
    /// Asked every second. True ends the scan, with no error.
    std::function<bool()> is_outdated = [] { return false; };
};

struct scan_outcome {
    std::string error; ///< empty if every step was measured
    bool radio_was_silent = false;
    bool was_outdated = false;
};

/// Connects the blocks and runs them until the scan ends, fails or is interrupted.
scan_outcome
run_scan(const station& setup, const station_radio& radio, const scan_run& run);

/// A measurement in one line of progress.
std::string describe(const measurement& entry, const alarm_thresholds& thresholds);

/// One spectrum of the band on this antenna, wherever it points, with no rotator and no
/// GPS. Throws device_error.
measurement
measure_in_place(station setup, const station_radio& radio, const scan_antenna& antenna);

/// Runs a station file's survey into a campaign, and returns the survey's id. Reopens a
/// radio that falls silent. Throws if the survey is left unfinished.
int64_t run_survey(station_file file,
                   const std::string& campaign_path,
                   bool resume,
                   bool tells_steps = true);

} // namespace gr::emscan::app
