// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "listener.h"
#include "station_radio.h"
#include <gnuradio/emscan/survey/measurement.h>

namespace gr::emscan::app {

/// "38771_20260601T093012Z".
std::string pass_name(const element_set& satellite, utc_ns start);

/// Listens to a tracked pass for the station's [locate] section.
class pass_watch
{
public:
    pass_watch(gr::top_block& graph,
               const station_file& file,
               const station_radio& radio,
               const tracked_pass& pass,
               const geo_position& site);

    /// Once the flowgraph has stopped: locates, stores, updates the sites, sends their
    /// alerts and draws the report. Only a failure to store throws.
    void conclude(const std::string& campaign_path);

private:
    const station_file& d_file;
    const tracked_pass& d_pass;
    geo_position d_site;
    listener d_listener;
};

} // namespace gr::emscan::app
