// SPDX-License-Identifier: GPL-3.0-or-later

#include "columns.h"
#include "spectrum_readers.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <algorithm>
#include <regex>
#include <utility>

namespace gr::emscan {
namespace {

/// What an analyser writes above its trace.
struct trace_notes {
    std::string maker = "table";
    cell_list names; ///< of all columns, the frequency's included
    std::string freq_unit;
    std::string level_unit;
    double rbw_hz = missing;
    double points = missing;
    std::string date;
    std::string clock;
    std::string zone;

    /// A FieldFox line: "! KEY value".
    void read_marked(const cell_list& cells)
    {
        static const std::regex stamp(R"(! TIMESTAMP (?:\w+,? )?(\d.*))");
        static const std::regex offset(R"(! TIMEZONE \((?:GMT|UTC)([-+]\d\d:\d\d)\).*)");
        const std::string line = join(cells, " ").substr(0, 200);
        std::smatch m;
        if (starts_with(line, "! FILETYPE"))
            maker = "Keysight FieldFox";
        else if (starts_with(line, "! DATA UNIT "))
            level_unit = line.substr(12);
        else if (starts_with(line, "! FREQ UNIT "))
            freq_unit = line.substr(12);
        else if (starts_with(line, "! DATA "))
            names = cells;
        else if (std::regex_match(line, m, stamp))
            date = m[1];
        else if (std::regex_match(line, m, offset))
            zone = m[1];
    }

    /// The others write "key,value[,unit]".
    void read_keyed(const cell_list& cells)
    {
        static const std::regex bare_time(R"((\d\d:\d\d:\d\d) (\d\d)\.(\d\d)\.(\d{4}))");
        const std::string key = parse_title(cells[0]).name;
        const std::string value = cells.size() > 1 ? cells[1] : "";
        std::smatch m;
        if (key == "yaxisunit" || key == "yaxisunits" || key == "yunit") {
            level_unit = value;
            maker = key == "yunit" ? "R&S" : "Keysight";
        } else if (key == "xaxisunit" || key == "xaxisunits" || key == "xunit") {
            freq_unit = value;
        } else if (key == "rbw") {
            const bool has_unit = cells.size() > 2 && ends_with(to_lower(cells[2]), "hz");
            rbw_hz = loose_number(value).value_or(missing) *
                     frequency_scale(has_unit ? cells[2] : "");
        } else if (key == "numberofpoints" || key == "values") {
            points = loose_number(value).value_or(missing);
        } else if (key == "tracename") {
            names = cells;
        } else if (key == "instrumentmode") {
            maker = "R&S";
        } else if (key == "date" || key == "time") {
            (key == "date" ? date : clock) = value;
        } else if (cells[0].size() < 40 && std::regex_match(cells[0], m, bare_time)) {
            date = m.format("$4-$2-$3 $1");
        }
    }

    std::optional<utc_ns> time() const
    {
        // R&S handhelds put the month first.
        static const std::regex month_first(R"((\d\d?)/(\d\d?)/(\d{4}))");
        const std::string day =
            maker == "R&S"
                ? std::regex_replace(date.substr(0, 80), month_first, "$3-$1-$2")
                : date;
        try {
            return parse_time(std::string(trim(day + " " + clock)) + zone);
        } catch (const input_error&) {
            return std::nullopt;
        }
    }
};

trace_notes read_notes(const table& source)
{
    trace_notes notes;
    for (const auto& row : source.preamble()) {
        if (starts_with(row.cells[0], "!"))
            notes.read_marked(row.cells);
        else
            notes.read_keyed(row.cells);
    }
    return notes;
}

struct trace_columns {
    size_t freq = 0;
    size_t level = 1;
};

trace_columns
choose_columns(const table& source, const trace_notes& notes, const std::string& trace)
{
    const auto& titles = source.titles();
    const cell_list& first_row = source.rows().front().cells;
    const auto titled = std::find_if(titles.begin(), titles.end(), is_frequency_title);
    if (titled == titles.end() && source.find({ "azimuth", "az" }))
        throw input_error(
            source.path() +
            " is a table of directions, not a spectrum; read it with emscan import");
    const auto filled = std::find_if(first_row.begin(),
                                     first_row.end(),
                                     [](const auto& cell) { return !cell.empty(); });
    const auto freq = static_cast<size_t>(
        titled != titles.end() ? titled - titles.begin() : filled - first_row.begin());
    if (titles.empty() && notes.maker == "table" && first_row.size() > freq + 2 &&
        trace.empty())
        throw input_error(fmt::format(
            "{} has {} columns and no header; name the columns, or pick the levels with "
            "--trace 1. Decimal commas need semicolons between the cells",
            source.path(),
            first_row.size()));

    // Columns in front of the frequency, such as a row number, count only as a last
    // resort.
    std::vector<size_t> columns;
    std::vector<std::string> names;
    const size_t width = std::max(first_row.size(), titles.size());
    for (size_t column = freq + 1 < width ? freq + 1 : 0; column < width; ++column) {
        if (column == freq ||
            (column < titles.size() && titles[column].name.empty() &&
             titles[column].unit.empty() && source.rows().front().cell(column).empty()))
            continue;
        const cell_list& written = notes.names.empty() ? source.header() : notes.names;
        const std::string name = column < written.size()
                                     ? written[column]
                                     : fmt::format("Trace{}", columns.size() + 1);
        columns.push_back(column);
        names.emplace_back(trim(name.substr(0, name.find_first_of("(["))));
    }
    if (columns.empty())
        throw input_error(source.path() + " has no column of levels");
    if (const auto number = try_number(trace.empty() ? "1" : trace)) {
        require_range(source.path() + ": the trace's number",
                      *number,
                      1,
                      static_cast<double>(columns.size()));
        return { freq, columns[static_cast<size_t>(*number) - 1] };
    }
    for (size_t i = 0; i < names.size(); ++i)
        if (const std::string wanted = parse_title(trace).name,
            name = parse_title(names[i]).name;
            name == wanted || name == "sa" + wanted)
            return { freq, columns[i] };
    return { freq, columns[with_context(source.path(), [&] {
                 return choose("trace", trace, names);
             })] };
}

/// Sorts one sweep's points. Where a frequency comes twice, the first stands.
void publish(spectrum sweep,
             std::vector<std::pair<double, float>> points,
             const spectrum_listener& listener)
{
    std::stable_sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
        return a.first < b.first;
    });
    std::vector<double> axis_hz;
    for (const auto& [freq_hz, power] : points) {
        if (!axis_hz.empty() && freq_hz == axis_hz.back())
            continue;
        axis_hz.push_back(freq_hz);
        sweep.average.push_back(power);
    }
    if (axis_hz.size() < points.size())
        listener.on_warning(
            fmt::format("left out {} points whose frequency came before; if a "
                        "spreadsheet rounded them, save the file with more digits",
                        points.size() - axis_hz.size()));
    set_axis(sweep, std::move(axis_hz));
    listener.on_sweep(std::move(sweep), false);
}

} // namespace

std::string read_trace(const std::string& path,
                       const std::string& trace,
                       const spectrum_listener& listener)
{
    const table source = table::of_numbers(path);
    for (const auto& warning : source.warnings())
        listener.on_warning(warning);
    const trace_notes notes = with_context(path, [&] { return read_notes(source); });
    const trace_columns columns = choose_columns(source, notes, trace);
    const auto freqs_hz = frequencies_hz(source, columns.freq, notes.freq_unit);
    if (static_cast<double>(freqs_hz.size()) < notes.points)
        listener.on_warning(fmt::format("{} is truncated: it has {} of its {} points",
                                        path,
                                        freqs_hz.size(),
                                        notes.points));

    const std::string column_unit = notes.level_unit.empty() ? "dB" : notes.level_unit;
    spectrum blank;
    blank.time = notes.time();
    blank.rbw_hz = notes.rbw_hz;
    std::vector<std::pair<double, float>> points;
    std::optional<level_unit> unit;
    for (size_t i = 0; i < freqs_hz.size(); ++i) {
        const table_row& row = source.rows()[i];
        // A log of several sweeps comes back to its first frequency.
        if (points.size() > 1 && freqs_hz[i] == points.front().first &&
            freqs_hz[i] != points.back().first)
            publish(blank, std::exchange(points, {}), listener);
        const double level_db = source.number(row, columns.level);
        with_context(source.where(row), [&] {
            const std::string own = source.unit(row, columns.level);
            const auto scale = level_scale(own.empty() ? column_unit : own);
            if (!std::isnan(level_db)) {
                require_range("the level", level_db, -350, 350);
                if (unit && unit != scale.first)
                    throw input_error("the levels change their unit here");
                unit = blank.unit = scale.first;
            }
            points.emplace_back(freqs_hz[i], from_db(level_db + scale.second));
        });
    }
    if (!unit)
        throw input_error(path + " holds no levels");
    publish(blank, std::move(points), listener);
    return notes.maker;
}

} // namespace gr::emscan
