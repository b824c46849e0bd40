// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/formats/map_features.h>
#include <gnuradio/emscan/sarsat/repeater.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <map>
#include <sstream>

namespace gr::emscan {
namespace {

using json = nlohmann::ordered_json;
using path = std::vector<geo_position>;

path unwrapped(path places)
{
    for (size_t i = 1; i < places.size(); ++i)
        places[i].lon_deg =
            places[i - 1].lon_deg + wrap_180(places[i].lon_deg - places[i - 1].lon_deg);
    return places;
}

/// The parts of a path that lie in one turn of longitude. A ring's parts are joined along
/// the cut.
std::vector<path> parts_within(const path& places, double middle_deg, bool is_ring)
{
    std::vector<path> parts(1);
    const auto is_inside = [&](const geo_position& place) {
        return std::abs(place.lon_deg - middle_deg) <= 180;
    };
    for (size_t i = 0; i < places.size(); ++i) {
        const geo_position& to = places[i];
        if (const geo_position& from = places[i > 0 ? i - 1 : 0];
            is_inside(from) != is_inside(to)) {
            const double edge_deg =
                std::copysign(180, (is_inside(to) ? from : to).lon_deg - middle_deg);
            if (is_inside(to) && !is_ring)
                parts.emplace_back();
            parts.back().push_back(
                { from.lat_deg + (to.lat_deg - from.lat_deg) *
                                     (middle_deg + edge_deg - from.lon_deg) /
                                     (to.lon_deg - from.lon_deg),
                  edge_deg });
        }
        if (is_inside(to))
            parts.back().push_back({ to.lat_deg, to.lon_deg - middle_deg });
    }
    if (path& ring = parts.back(); is_ring && !ring.empty() &&
                                   (ring.front().lat_deg != ring.back().lat_deg ||
                                    ring.front().lon_deg != ring.back().lon_deg))
        ring.push_back(ring.front());
    parts.erase(
        std::remove_if(parts.begin(),
                       parts.end(),
                       [&](const path& part) { return part.size() < (is_ring ? 4 : 2); }),
        parts.end());
    return parts;
}

std::vector<path> parts_of(const map_feature& feature)
{
    if (feature.kind == map_feature::shape::point)
        return { feature.places };
    path places = unwrapped(feature.places);
    const bool is_ring = feature.kind == map_feature::shape::area;
    // A ring round a pole does not close in longitude, and is closed over the pole.
    if (is_ring && std::abs(places.back().lon_deg - places.front().lon_deg) > 180) {
        const double pole_deg = std::copysign(90, places.front().lat_deg);
        places.insert(
            places.end(),
            { { pole_deg, places.back().lon_deg },
              { pole_deg, (places.back().lon_deg + places.front().lon_deg) / 2 },
              { pole_deg, places.front().lon_deg },
              places.front() });
    }
    std::vector<path> parts;
    for (const double middle_deg : { -360, 0, 360 })
        for (auto& part : parts_within(places, middle_deg, is_ring))
            parts.push_back(std::move(part));
    return parts;
}

json geometry_of(map_feature::shape kind, const std::vector<path>& parts)
{
    json all = json::array();
    for (const auto& part : parts) {
        json line = json::array();
        for (const auto& place : part)
            line.push_back({ std::round(place.lon_deg * 1e6) / 1e6,
                             std::round(place.lat_deg * 1e6) / 1e6 });
        all.push_back(kind == map_feature::shape::point  ? line[0]
                      : kind == map_feature::shape::area ? json::array({ line })
                                                         : line);
    }
    const std::string type =
        std::array{ "Point", "LineString", "Polygon" }.at(static_cast<size_t>(kind));
    return { { "type", all.size() == 1 ? type : "Multi" + type },
             { "coordinates", all.size() == 1 ? all[0] : all } };
}

/// XML cannot hold control characters, even escaped.
std::string printable(std::string text)
{
    std::replace_if(
        text.begin(), text.end(), [](unsigned char letter) { return letter < 32; }, ' ');
    return json::parse(json(text).dump(-1, ' ', false, json::error_handler_t::replace));
}

void add_placemark(pugi::xml_node document, const map_feature& feature)
{
    pugi::xml_node mark = document.append_child("Placemark");
    mark.append_child("name").text() = printable(feature.name).c_str();
    mark.append_child("styleUrl").text() = ("#" + feature.role).c_str();
    pugi::xml_node data = mark.append_child("ExtendedData");
    for (const auto& [name, value] : feature.properties) {
        const double* number = std::get_if<double>(&value);
        if (number && std::isnan(*number))
            continue;
        pugi::xml_node item = data.append_child("Data");
        item.append_attribute("name") = name.c_str();
        item.append_child("value").text() =
            (number ? fmt::format("{:.12g}", *number)
                    : printable(std::get<std::string>(value)))
                .c_str();
    }
    const std::vector<path> parts = parts_of(feature);
    pugi::xml_node holder = parts.size() > 1 ? mark.append_child("MultiGeometry") : mark;
    for (const auto& part : parts) {
        pugi::xml_node shape =
            feature.kind == map_feature::shape::area
                ? holder.append_child("Polygon")
                      .append_child("outerBoundaryIs")
                      .append_child("LinearRing")
                : holder.append_child(
                      feature.kind == map_feature::shape::line ? "LineString" : "Point");
        std::string text;
        for (const auto& place : part)
            text += fmt::format(
                "{}{:.6f},{:.6f}", text.empty() ? "" : " ", place.lon_deg, place.lat_deg);
        shape.append_child("coordinates").text() = text.c_str();
    }
}

void add_estimate(std::vector<map_feature>& features,
                  const interference_site& site,
                  const std::string& role,
                  const place_estimate& estimate)
{
    map_feature point{ map_feature::shape::point,
                       role,
                       fmt::format("Site {}, {}", site.id, role),
                       { estimate.place },
                       { { "site", static_cast<double>(site.id) },
                         { "radius_km", estimate.radius_km },
                         { "passes", static_cast<double>(site.passes) },
                         { "freq_hz", site.mean_hz } } };
    features.push_back(point);
    if (estimate.radius_km > 0)
        features.push_back(
            { map_feature::shape::area,
              role,
              point.name,
              outline(estimate.place, { estimate.radius_km, estimate.radius_km }),
              point.properties });
}

} // namespace

void add_features(std::vector<map_feature>& features,
                  const pass_solution& solution,
                  const std::string& name)
{
    for (const size_t i : { 0, 1 }) {
        const solution_side& side = solution.sides.at(i);
        if (!side.exists())
            continue;
        map_feature point{ map_feature::shape::point,
                           i == solution.real_side ? "candidate" : "mirror",
                           name + (i == 0 ? " A" : " B"),
                           { side.place },
                           { { "probability", solution.probability(i) },
                             { "freq_hz", bias_origin_hz + side.bias_hz },
                             { "tca", side.tca ? to_millisecond(*side.tca) : "" },
                             { "sat", solution.sat },
                             { "kind", to_string(solution.kind) },
                             { "quality", solution.quality },
                             { "major_km", side.ellipse95.major_km },
                             { "minor_km", side.ellipse95.minor_km } } };
        features.push_back(point);
        if (!std::isnan(side.ellipse95.major_km + side.ellipse95.minor_km +
                        side.ellipse95.azimuth_deg))
            features.push_back({ map_feature::shape::area,
                                 point.role,
                                 point.name + ", 95 %",
                                 outline(side.place, side.ellipse95),
                                 point.properties });
    }
}

void add_features(std::vector<map_feature>& features, const interference_site& site)
{
    add_estimate(features, site, "mean", site.mean);
    add_estimate(features, site, "iterated", site.iterated);
    add_estimate(features, site, "best", site.best);
    if (site.mirror)
        add_estimate(features, site, "mirror", { *site.mirror, site.best.radius_km });
    if (site.feedback.position)
        add_estimate(features, site, "truth", { *site.feedback.position });
}

std::string to_geojson(const std::vector<map_feature>& features, bool cuts_at_date_line)
{
    json list = json::array();
    for (const auto& feature : features) {
        json properties{ { "name", feature.name }, { "role", feature.role } };
        for (const auto& property : feature.properties)
            std::visit([&](const auto& value) { properties[property.first] = value; },
                       property.second);
        list.push_back({ { "type", "Feature" },
                         { "geometry",
                           geometry_of(feature.kind,
                                       cuts_at_date_line ? parts_of(feature)
                                                         : std::vector<path>{ unwrapped(
                                                               feature.places) }) },
                         { "properties", properties } });
    }
    return json{ { "type", "FeatureCollection" }, { "features", list } }.dump(
               -1, ' ', false, json::error_handler_t::replace) +
           "\n";
}

std::string to_kml(const std::vector<map_feature>& features, const std::string& title)
{
    // As KML writes them: blue, green, red.
    static const std::map<std::string, std::string> colours{
        { "mirror", "b1a59a" },   { "track", "b27200" }, { "mean", "739e00" },
        { "iterated", "b27200" }, { "truth", "33291f" }, { "station", "33291f" },
        { "licensed", "739e00" }, { "norm", "739e00" },  { "horizon", "b1a59a" }
    };
    pugi::xml_document xml;
    pugi::xml_node root = xml.append_child("kml");
    root.append_attribute("xmlns") = "http://www.opengis.net/kml/2.2";
    pugi::xml_node document = root.append_child("Document");
    document.append_child("name").text() = printable(title).c_str();
    std::map<std::string, std::string> used;
    for (const auto& feature : features)
        used[feature.role] =
            colours.count(feature.role) > 0 ? colours.at(feature.role) : "005ed5";
    for (const auto& [role, colour] : used) {
        pugi::xml_node style = document.append_child("Style");
        style.append_attribute("id") = role.c_str();
        for (const std::string part : { "IconStyle", "LineStyle", "PolyStyle" })
            style.append_child(part.c_str()).append_child("color").text() =
                ((part == "PolyStyle" ? "30" : "ff") + colour).c_str();
    }
    for (const auto& feature : features)
        add_placemark(document, feature);
    std::ostringstream text;
    xml.save(text, " ");
    return text.str();
}

} // namespace gr::emscan
