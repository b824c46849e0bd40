// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "command.h"

namespace gr::emscan::app {

/// Writes `document` as analysis.json, has python/emscan/report draw it, and returns the
/// page's path.
std::string draw_report(const std::string& folder,
                        const std::string& document,
                        std::vector<std::string> arguments = {});

void declare_tiles(flags& options, std::string& tiles);

} // namespace gr::emscan::app
