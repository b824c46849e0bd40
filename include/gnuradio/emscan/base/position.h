// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string_view>

namespace gr::emscan {

/// A place on the WGS 84 ellipsoid. North and east are positive.
struct geo_position {
    double lat_deg = 0;
    double lon_deg = 0;
    double height_m = 0;
};

/// Reads "LAT,LON[,HEIGHT_M]" in decimal degrees. Throws input_error.
geo_position parse_position(std::string_view text);

} // namespace gr::emscan
