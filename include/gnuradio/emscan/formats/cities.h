// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/geodesy.h>
#include <string>

namespace gr::emscan {

struct city {
    std::string name;
    std::string country;
    geo_position place;
    double population = 0;
};

/// From GeoNames' towns of 15,000 people or more. Near a border its country may not be
/// the place's.
city nearest_city(const geo_position& place);

/// For a map: the largest within reach of a place, none within a sixth of that reach of
/// another.
std::vector<city> cities_around(const geo_position& place, double reach_km, size_t most);

/// "N", "NE" and so on.
std::string compass_point(double azimuth_deg);

/// "12 km NE of Tver, Russia".
std::string describe_place(const geo_position& place);

} // namespace gr::emscan
