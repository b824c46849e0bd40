// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/curve_file.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <algorithm>
#include <map>

namespace gr::emscan {
namespace {

const std::vector<std::string> time_names{ "time", "timestamp", "datetime",
                                           "utc",  "timeutc",   "mjd" };
const std::vector<std::string> freq_names{ "freq", "frequency" };
constexpr double unix_epoch_mjd = 40587;
constexpr double last_mjd = 124593; // 2200

bool is_header(const std::vector<column_title>& titles)
{
    const auto has = [&](const std::vector<std::string>& names) {
        return std::any_of(titles.begin(), titles.end(), [&](const auto& title) {
            return std::count(names.begin(), names.end(), title.name) > 0;
        });
    };
    return has(time_names) && has(freq_names);
}

bool is_mjd(double value) { return value >= unix_epoch_mjd && value < last_mjd; }

/// STRF writes no header, so its first row tells.
bool is_strf(const std::string& path)
{
    text_reader reader(path);
    for (std::string line; reader.next(line);)
        if (const cell_list cells = split_cells(line, ' ');
            !cells.empty() && !starts_with(cells[0], "#"))
            return cells.size() >= 2 && is_mjd(loose_number(cells[0]).value_or(0)) &&
                   loose_number(cells[1]);
    return false;
}

utc_ns time_of(std::string_view date, std::string_view time)
{
    const std::optional<double> mjd = loose_number(time);
    if (!mjd)
        return parse_time(std::string(date) + " " + std::string(time));
    if (!is_mjd(*mjd))
        throw input_error(in_quotes(time) +
                          " is neither a date and time nor a modified Julian date");
    return to_ns((*mjd - unix_epoch_mjd) * 86400);
}

} // namespace

curve_file read_curves(const std::string& path)
{
    require_text_file(path, 64);
    const bool strf = is_strf(path);
    const table source =
        strf ? table::of_numbers(path)
             : table::with_header(path, is_header, "a time column and a freq_hz column");
    const size_t time = source.find(time_names).value_or(0);
    const size_t freq = source.find(freq_names).value_or(1);
    const size_t date = source.find({ "date" }).value_or(SIZE_MAX);
    const size_t id = source.find({ "curve", "curveid" }).value_or(strf ? 3 : SIZE_MAX);

    const size_t group = source.find({ "group" }).value_or(SIZE_MAX);
    const size_t kind = source.find({ "kind" }).value_or(SIZE_MAX);
    curve_file result{ {}, source.warnings() };
    std::map<std::string_view, size_t> places;
    std::map<std::string_view, int64_t> leaders;
    size_t empty_rows = 0;
    for (const auto& row : source.rows()) {
        const double value = source.number(row, freq);
        if (std::isnan(value)) {
            ++empty_rows;
            continue;
        }
        const auto [place, is_new] = places.emplace(row.cell(id), places.size());
        if (is_new) {
            const auto number = static_cast<int64_t>(places.size());
            doppler_curve& curve = result.curves.emplace_back(
                doppler_curve{ path, {}, curve_kind::unknown, number });
            if (!row.cell(group).empty())
                curve.group = leaders.emplace(row.cell(group), number).first->second;
            try {
                parse_into(row.cell(kind), curve.kind);
            } catch (const input_error&) { // someone else's column of that name
            }
        }
        result.curves[place->second].points.push_back(
            with_context(source.where(row), [&] {
                const double freq_hz = value * frequency_scale(source.unit(row, freq));
                if (freq_hz < 1e6)
                    throw input_error(in_quotes(row.cell(freq)) +
                                      " is under 1 MHz; give the whole received "
                                      "frequency, and its unit in the header");
                return curve_point{ time_of(row.cell(date), row.cell(time)), freq_hz };
            }));
    }
    if (result.curves.empty())
        throw input_error(path + " holds no points");
    if (places.size() > 1)
        for (const auto& [name, place] : places)
            result.curves[place].source += "#" + std::string(name);
    if (empty_rows > 0)
        result.warnings.push_back(path + ": rows left out for having no frequency: " +
                                  std::to_string(empty_rows));
    return result;
}

} // namespace gr::emscan
