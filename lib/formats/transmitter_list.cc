// SPDX-License-Identifier: GPL-3.0-or-later
#include "transmitter_mapping.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <gnuradio/emscan/formats/transmitter_list.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr size_t absent = SIZE_MAX;
constexpr double dipole_dbi = 2.15;

class list_reader
{
public:
    list_reader(const table& source, const transmitter_mapping& mapping)
        : d_source(source), d_mapping(mapping)
    {
        if (d_lat == absent || d_lon == absent || d_power == absent)
            throw input_error(source.path() +
                              " needs columns of latitude, longitude, and EIRP or ERP; "
                              "name others in a --mapping");
        const std::string& title = source.titles()[d_power].name;
        d_is_erp =
            mapping.power_kind.empty() ? title == "erp" : mapping.power_kind == "erp";
        if (mapping.power_kind.empty() && title != "erp" && title != "eirp" &&
            d_gain == absent)
            throw input_error(
                fmt::format("{}: {} may be EIRP, ERP or the transmitter's own power; "
                            "call it eirp or erp, add a gain column, or give "
                            "power_kind in a --mapping",
                            source.path(),
                            in_quotes(source.header()[d_power])));
        d_adds_gain = mapping.power_kind.empty() && title != "erp" && title != "eirp";
    }

    bool has_frequencies() const { return d_freq != absent || d_channel != absent; }
    size_t guessed_heights = 0;

    licensed_transmitter read(const table_row& row)
    {
        licensed_transmitter each{ std::string(row.cell(d_name)) };
        if (each.name.empty())
            each.name = fmt::format("line {}", row.line);
        const auto number = [&](size_t at) {
            return row.cell(at).empty() ? missing : d_source.number(row, at);
        };
        const auto metres = [&](size_t at) {
            return number(at) *
                   (d_source.unit(row, at) == "km" ? 1e3 : d_mapping.metres_per_unit);
        };
        const std::array<double, 5> raw{ number(d_power),
                                         number(d_gain),
                                         number(d_freq),
                                         number(d_bandwidth),
                                         number(d_channel) };
        each.height_m = metres(d_height);
        each.effective_height_m = metres(d_effective_height);
        each.azimuth_deg = number(d_azimuth);
        each.beamwidth_deg = number(d_beamwidth);
        try {
            each.place = { angle_deg(row.cell(d_lat), true),
                           angle_deg(row.cell(d_lon), false) };
            each.eirp_dbw = power_dbw(row, raw[0]) + (d_is_erp      ? dipole_dbi
                                                      : d_adds_gain ? raw[1]
                                                                    : 0);
            require_range("the EIRP in dBW", each.eirp_dbw, -100, 120);
            each.bandwidth_hz =
                std::isnan(raw[3])
                    ? d_mapping.bandwidth_hz
                    : hertz(row, d_bandwidth, raw[3], d_mapping.bandwidth_unit, 1e3);
            if (d_channel != absent)
                tune(each, raw[4]);
            else if (d_freq != absent)
                require_range("the frequency in Hz",
                              each.freq_hz =
                                  hertz(row, d_freq, raw[2], d_mapping.freq_unit, 1e6),
                              1e3,
                              1e13);
            each.bandwidth_hz = std::isnan(each.bandwidth_hz) ? 0 : each.bandwidth_hz;
            require_range("the bandwidth in Hz",
                          each.bandwidth_hz,
                          0,
                          std::fmin(1e11, 2 * each.freq_hz));
            if (std::isnan(each.height_m))
                each.height_m = std::isnan(d_mapping.height_m)
                                    ? std::fmax(each.effective_height_m, 30)
                                    : d_mapping.height_m;
            guessed_heights += row.cell(d_height).empty() &&
                                       std::isnan(d_mapping.height_m) &&
                                       std::isnan(each.effective_height_m)
                                   ? 1
                                   : 0;
            require_range("the height in m", each.height_m, 0, 1e4);
            each.beamwidth_deg = each.beamwidth_deg == 0 ? 360 : each.beamwidth_deg;
            require_range("the beamwidth",
                          std::isnan(each.beamwidth_deg) ? 360 : each.beamwidth_deg,
                          0.01,
                          360);
            require_range("the azimuth",
                          std::isnan(each.azimuth_deg) ? 0 : each.azimuth_deg,
                          -360,
                          360);
        } catch (const input_error& error) {
            throw input_error(d_source.where(row) + ": " + error.what());
        }
        return each;
    }

private:
    size_t column(const std::string& field) const
    {
        const auto mapped = d_mapping.columns.find(field);
        if (mapped == d_mapping.columns.end()) {
            // A list may give the power in several ways, and EIRP says most.
            for (const char* name : { "eirp", "erp" })
                if (const auto found =
                        field == "power" ? d_source.find({ name }) : std::nullopt)
                    return *found;
            return d_source.find(transmitter_fields().at(field)).value_or(absent);
        }
        const cell_list& header = d_source.header();
        const auto found =
            std::find_if(header.begin(), header.end(), [&](const auto& cell) {
                return to_lower(cell) == to_lower(trim(mapped->second));
            });
        if (found == header.end())
            throw input_error(
                fmt::format("{} has no column {}, which the mapping names for {}",
                            d_source.path(),
                            in_quotes(mapped->second),
                            field));
        return static_cast<size_t>(found - header.begin());
    }

    double angle_deg(std::string_view cell, bool is_latitude) const
    {
        double value = parse_coordinate_deg(cell, is_latitude);
        if (d_mapping.is_packed) {
            const double size = std::abs(value);
            const double minutes = std::fmod(std::floor(size / 100), 100);
            if (minutes > 59 || std::fmod(size, 100) > 60)
                throw input_error(in_quotes(cell) +
                                  " is not packed degrees, minutes and seconds");
            value = std::copysign(std::floor(size / 1e4) + minutes / 60 +
                                      std::fmod(size, 100) / 3600,
                                  value);
        } else if (std::abs(value) > 1000) {
            throw input_error(in_quotes(cell) +
                              " is no angle in degrees; if it is packed as DDMMSS, say "
                              "coordinates = \"packed\" in a --mapping");
        }
        require_range(is_latitude ? "the latitude" : "the longitude",
                      value,
                      is_latitude ? -90 : -360,
                      is_latitude ? 90 : 360);
        const bool has_letter = cell.find_first_of("EWew") != std::string_view::npos;
        return is_latitude
                   ? value
                   : wrap_180(d_mapping.is_west_positive && !has_letter ? -value : value);
    }

    double power_dbw(const table_row& row, double value) const
    {
        std::string unit = d_source.unit(row, d_power);
        unit = !unit.empty()                     ? unit
               : !row.cell(d_power_unit).empty() ? to_lower(row.cell(d_power_unit))
                                                 : d_mapping.power_unit;
        if (unit.empty())
            throw input_error("the power has no unit; write it in the header, like "
                              "eirp_dbw or ERP (kW), or give power_unit in a --mapping");
        if (std::isnan(value))
            throw input_error("it has no power");
        if ((std::string(row.cell(d_power)) + d_source.header()[d_power] +
             std::string(row.cell(d_power_unit)))
                    .find("MW") != std::string::npos &&
            unit == "mw")
            throw input_error(
                "MW may be megawatts or milliwatts; give the power in W or dBW");
        const size_t which =
            choose("unit of power", unit, { "mw", "w", "kw", "dbm", "dbw" });
        if (which < 3)
            require_range("the power", value, 1e-12, 1e12);
        return which < 3 ? to_db(value) + 30 * (static_cast<double>(which) - 1)
                         : value - (which == 3 ? 30 : 0);
    }

    /// A bare number under `least_bare_hz` is more likely kilohertz or megahertz.
    double hertz(const table_row& row,
                 size_t at,
                 double value,
                 const std::string& mapped_unit,
                 double least_bare_hz) const
    {
        const std::string own = d_source.unit(row, at);
        if (own.empty() && mapped_unit.empty() && value > 0 && value < least_bare_hz)
            throw input_error(
                in_quotes(d_source.header()[at]) +
                " has no unit; write it in the header, like freq_mhz, or in a --mapping");
        return value * frequency_scale(own.empty() ? mapped_unit : own);
    }

    void tune(licensed_transmitter& each, double channel) const
    {
        const auto run = std::find_if(
            d_mapping.channels.begin(), d_mapping.channels.end(), [&](const auto& one) {
                return channel >= one.first && channel <= one.last;
            });
        if (run == d_mapping.channels.end())
            throw input_error(fmt::format(
                "channel {:g} is in none of the mapping's [[channels]]", channel));
        each.freq_hz = run->first_hz + (channel - run->first) * run->step_hz;
        each.bandwidth_hz =
            std::isnan(each.bandwidth_hz) ? run->step_hz : each.bandwidth_hz;
    }

    const table& d_source;
    const transmitter_mapping& d_mapping;
    size_t d_name = column("name");
    size_t d_lat = column("lat");
    size_t d_lon = column("lon");
    size_t d_freq = column("freq");
    size_t d_channel = column("channel");
    size_t d_bandwidth = column("bandwidth");
    size_t d_power = column("power");
    size_t d_power_unit = column("power_unit");
    size_t d_gain = column("gain");
    size_t d_height = column("height");
    size_t d_effective_height = column("effective_height");
    size_t d_azimuth = column("azimuth");
    size_t d_beamwidth = column("beamwidth");
    bool d_is_erp = false;
    bool d_adds_gain = false;
};

} // namespace

transmitter_list read_transmitters(const std::string& path,
                                   const std::string& mapping_path)
{
    const transmitter_mapping mapping =
        mapping_path.empty() ? transmitter_mapping() : read_mapping(mapping_path);
    const auto mapped = mapping.columns.find("lat");
    const std::vector<std::string> names =
        mapped == mapping.columns.end() ? transmitter_fields().at("lat")
                                        : std::vector{ parse_title(mapped->second).name };
    const table source = table::with_header(
        path,
        [&](const auto& titles) {
            return titles.size() > 2 &&
                   std::any_of(titles.begin(), titles.end(), [&](const auto& title) {
                       return std::count(names.begin(), names.end(), title.name) > 0;
                   });
        },
        "a latitude; name other headers in a --mapping");
    for (size_t i = 0; i < source.header().size(); ++i)
        if (const std::string title = to_lower(source.header()[i]);
            mapping.metres_per_unit == 1 && title.find("height") != std::string::npos &&
            (source.titles()[i].unit == "ft" || source.titles()[i].unit == "feet"))
            throw input_error(
                path +
                ": its heights are in feet; give height_unit = \"ft\" in a --mapping");
    list_reader reader(source, mapping);
    transmitter_list list{ {}, source.warnings() };
    for (const auto& row : source.rows())
        list.transmitters.push_back(reader.read(row));
    if (!reader.has_frequencies())
        list.warnings.push_back(path +
                                " has no frequencies, so every transmitter counts in the "
                                "band, and there are no norms by frequency");
    if (reader.guessed_heights > 0)
        list.warnings.push_back(
            fmt::format("{}: {} transmitters have no height, and are taken as 30 m up",
                        path,
                        reader.guessed_heights));
    if (source.guessed_code_page())
        list.warnings.push_back(code_page_warning(path));
    return list;
}

} // namespace gr::emscan
