// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "json_output.h"

namespace gr::emscan::app {

/// Left in place, a demo's campaign would be taken for a run to pick up from.
void remove_campaign(const std::string& path);

/// A network against its licences, from three sites.
json run_city_demo(const std::string& folder, const std::string& tiles);
void print_city_demo(const json& result);

/// A pass from the downlink's IQ to the map, and then a month of curves to alerts and a
/// workbook.
void run_406_demo(const std::string& folder, const std::string& tiles, bool wants_json);

/// Every example of a study, and the report's printed values beside ours.
void run_sharing_demo(const std::string& folder, bool wants_json);

} // namespace gr::emscan::app
