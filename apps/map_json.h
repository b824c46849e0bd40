// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "json_output.h"
#include <gnuradio/emscan/formats/map_features.h>

namespace gr::emscan::app {

/// What a page needs for a map: the features, the tiles' address, and the towns round
/// each of the `centres`, at several scales.
json map_json(const std::vector<map_feature>& features,
              const std::vector<geo_position>& centres,
              const std::string& tiles);

} // namespace gr::emscan::app
