// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/alert_text.h>
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/store/sites.h>

namespace gr::emscan {

struct alert_listener {
    /// Which listener this is: each is told of each alert once.
    std::string channel;
    std::function<void(const site_alert&, const alert_texts&)> take;
};

/// Sends the campaign's alerts that a route or the listener has not had yet, oldest
/// first, and returns what went wrong. What fails waits for the next call, in any
/// process.
///
/// The spool gets NAME.txt and then NAME.json exactly once, whenever the process is
/// killed. The command gets the JSON on its standard input, and again if it fails, takes
/// over 30 s, or is still running when we are killed.
std::vector<std::string> deliver_alerts(campaign& source,
                                        const alert_routes& routes,
                                        const alert_listener& listener = {});

} // namespace gr::emscan
