// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/site.h>
#include <variant>

namespace gr::emscan {

/// Something on a map.
struct map_feature {
    enum class shape { point, line, area };
    using value = std::variant<std::string, double>;

    shape kind = shape::point;
    /// What it stands for, which sets its style: "candidate", "mirror", "track" and so
    /// on.
    std::string role;
    std::string name;
    std::vector<geo_position> places; ///< an area's is a closed ring
    std::vector<std::pair<std::string, value>> properties;
};

/// Both candidates with their ellipses.
void add_features(std::vector<map_feature>& features,
                  const pass_solution& solution,
                  const std::string& name);
/// The three estimates with their circles, and the true place if it is known.
void add_features(std::vector<map_feature>& features, const interference_site& site);

/// RFC 7946. Shapes are cut at the date line, unless they are for a map that wraps.
std::string to_geojson(const std::vector<map_feature>& features,
                       bool cuts_at_date_line = true);
std::string to_kml(const std::vector<map_feature>& features, const std::string& title);

} // namespace gr::emscan
