// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/survey/track_schedule.h>

namespace gr::emscan::app {

/// A slot with all that is needed to run it.
struct planned_pass {
    tracked_pass pass;
    double max_elevation_deg = 0;
    rotator_plan plan;
};

struct track_limits {
    double hours = missing;
    int64_t passes = INT64_MAX;
};

/// The coming passes with their rotator plans. Nothing is moved or stored.
std::vector<planned_pass> preview_track(const station_file& file,
                                        const track_limits& limits);

/// Follows passes until a limit or a signal, and returns the surveys that it added to.
/// A pass that fails is reported, and taken up again.
std::vector<int64_t> run_track(station_file file,
                               const std::string& campaign_path,
                               const track_limits& limits);

} // namespace gr::emscan::app
