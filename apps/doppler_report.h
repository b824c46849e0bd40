// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/station_file.h>

namespace gr::emscan::app {

/// These write index.html, analysis.json and figures/ into `folder`, and return the
/// page's path.
std::string write_pass_report(const reception& pass,
                              const std::string& folder,
                              const std::string& tiles);
std::string write_sites_report(const std::string& campaign_path,
                               const std::string& folder,
                               const std::string& tiles);

} // namespace gr::emscan::app
