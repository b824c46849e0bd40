// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/level_table.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <algorithm>
#include <map>

namespace gr::emscan {
namespace {

constexpr size_t most_directions = 20'000;

const std::vector<std::string>& names_of(const std::string& column)
{
    static const std::map<std::string, std::vector<std::string>> names{
        { "azimuth", { "azimuth", "az", "azim", "azimut", "azimuthangle", "bearing" } },
        { "elevation", { "elevation", "el", "elev", "elevationangle" } },
        { "peak", { "peak", "peaklevel", "peakpower", "max", "maximum", "level" } },
        { "mean", { "mean", "meanlevel", "meanpower", "average", "avg" } },
        { "noise", { "noise", "noiselevel", "noisepower", "noisefloor" } },
        { "file", { "file", "filename", "path" } },
    };
    return names.at(column);
}

bool is_header(const std::vector<column_title>& titles)
{
    const auto has = [&](const std::string& column) {
        const auto& names = names_of(column);
        return std::any_of(titles.begin(), titles.end(), [&](const auto& title) {
            return std::count(names.begin(), names.end(), title.name) > 0;
        });
    };
    return has("azimuth") && (has("peak") || has("mean") || has("noise") || has("file"));
}

class row_reader
{
public:
    row_reader(const table& source, const table_row& row) : d_table(source), d_row(row) {}

    std::string text(const std::vector<std::string>& names) const
    {
        const auto column = d_table.find(names);
        return column && !is_missing_value(d_row.cell(*column))
                   ? std::string(d_row.cell(*column))
                   : "";
    }

    /// The value and its unit.
    std::pair<double, std::string> quantity(const std::vector<std::string>& names) const
    {
        const auto column = d_table.find(names);
        if (!column)
            return { missing, "" };
        return { d_table.number(d_row, *column), d_table.unit(d_row, *column) };
    }

    double angle_deg(const std::string& column) const
    {
        const auto [value, unit] = quantity(names_of(column));
        return here([&, value = value, unit = unit] {
            return unit.empty() || choose("unit of angle", unit, { "deg", "rad" }) == 0
                       ? value
                       : to_deg(value);
        });
    }

    template <typename Action>
    auto here(Action&& action) const -> decltype(action())
    {
        return with_context(d_table.where(d_row), action);
    }

private:
    const table& d_table;
    const table_row& d_row;
};

std::optional<double> compass_deg(const std::string& lower)
{
    const auto points = split("n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw", ' ');
    const auto found = std::find(points.begin(), points.end(), lower);
    return found == points.end()
               ? std::nullopt
               : std::optional(22.5 * static_cast<double>(found - points.begin()));
}

dwell_context read_context(const row_reader& row)
{
    dwell_context context;
    context.antenna = row.text({ "antenna" });
    context.polarization = row.text({ "polarization", "polarisation" });
    const std::string azimuth = to_lower(row.text(names_of("azimuth")));
    if (const std::string role = row.text({ "role" }); !role.empty())
        context.role = row.here([&] { return parse_antenna_role(role); });
    else if (starts_with(azimuth, "omni") ||
             (azimuth.empty() && starts_with(to_lower(context.antenna), "omni")))
        context.role = antenna_role::omni;
    if (context.role != antenna_role::directional)
        return context;

    const double elevation_deg = row.angle_deg("elevation");
    const auto point_deg = compass_deg(azimuth);
    double azimuth_deg = point_deg ? *point_deg : row.angle_deg("azimuth");
    if (std::isnan(azimuth_deg) && elevation_deg == 90)
        azimuth_deg = 0;
    row.here([&] {
        if (std::isnan(azimuth_deg))
            throw input_error("the azimuth is missing; write omni there for an "
                              "omnidirectional reference");
        require_range("the azimuth", azimuth_deg, -180, 450);
        context.pointing = { wrap_360(azimuth_deg),
                             std::isnan(elevation_deg) ? 0 : elevation_deg };
        require_range("the elevation", context.pointing->elevation_deg, -90, 90);
    });
    return context;
}

/// Fills in the levels and their unit, and returns whether there were any.
bool read_levels(const row_reader& row,
                 std::optional<level_unit> given_unit,
                 measurement& entry)
{
    const std::string row_unit = row.text({ "unit", "units" });
    std::optional<level_unit> unit;
    std::vector<double*> unlabelled;
    double offset_db = 0;
    const auto read = [&](const std::vector<std::string>& names, double& level_db) {
        auto [value, text] = row.quantity(names);
        // A plain "dB" in the header only says that the column is logarithmic.
        if (!row_unit.empty() && (text.empty() || text == "db"))
            text = row_unit;
        level_db = value;
        if (std::isnan(value))
            return;
        row.here([&, &text = text] {
            require_range("the " + names.front() + " level", level_db, -300, 300);
            if (text.empty() || (text == "db" && given_unit)) {
                unlabelled.push_back(&level_db);
                return;
            }
            const auto scale = level_scale(text);
            if (const auto other = unit ? unit : given_unit;
                other && *other != scale.first)
                throw input_error(
                    fmt::format("the {} level is in {}, not in {} like the rest",
                                names.front(),
                                to_string(scale.first),
                                to_string(*other)));
            std::tie(unit, offset_db) = scale;
            level_db += offset_db;
        });
    };
    aggregates& levels = entry.levels;
    read(names_of("peak"), levels.peak_db);
    read(names_of("mean"), levels.mean_db);
    read(names_of("noise"), levels.noise_db);
    read({ "noisecorrected" }, levels.noise_corrected_db);
    for (double* level_db : unlabelled)
        *level_db += offset_db;
    entry.data.unit = unit.value_or(given_unit.value_or(level_unit::db));
    return unit || !unlabelled.empty();
}

std::optional<utc_ns> read_time(const row_reader& row)
{
    const std::string date = row.text({ "date" });
    const std::string time = row.text({ "time", "timestamp", "datetime" });
    // Neither a count nor a time of day alone places anything.
    if (date.empty() && (time.empty() || time.find(':') <= 2 || loose_number(time)))
        return std::nullopt;
    return row.here([&] { return parse_time(date + " " + time); });
}

} // namespace

level_table read_level_table(const std::string& path, std::optional<level_unit> unit)
{
    const table source = table::with_header(
        path,
        is_header,
        "an azimuth column and either peak, mean and noise or a file column");
    require_range(path + ": the number of rows",
                  static_cast<double>(source.rows().size()),
                  1,
                  most_directions);
    level_table result{ {}, source.warnings() };
    const auto warn_once = [&](const std::string& text) {
        if (std::find(result.warnings.begin(), result.warnings.end(), text) ==
            result.warnings.end())
            result.warnings.push_back(text);
    };
    for (const auto& each : source.rows()) {
        const row_reader row(source, each);
        level_table_row read{ source.where(each),
                              { read_context(row) },
                              row.text(names_of("file")) };
        measurement& entry = read.entry;
        entry.data.time = read_time(row);
        if (!entry.data.time && !row.text({ "time", "timestamp", "datetime" }).empty())
            warn_once(path + ": times without a date are left out; write them like "
                             "2026-03-04T12:30:00Z");
        const std::string words =
            entry.context.antenna + entry.context.polarization + read.file;
        if (source.guessed_code_page() &&
            std::any_of(
                words.begin(), words.end(), [](unsigned char c) { return c >= 0x80; }))
            warn_once(code_page_warning(path));
        if (!read.file.empty()) {
            read.file = path_beside(path, read.file);
        } else if (!read_levels(row, unit, entry)) {
            result.warnings.push_back(read.where +
                                      ": left out a direction with no levels");
            continue;
        }
        const auto freq = row.quantity({ "peakfreq", "peakfrequency" });
        entry.levels.peak_hz =
            row.here([&] { return freq.first * frequency_scale(freq.second); });
        result.rows.push_back(std::move(read));
    }
    if (result.rows.empty())
        throw input_error(path + " holds no levels");
    return result;
}

} // namespace gr::emscan
