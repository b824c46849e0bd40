// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/alert_text.h>
#include <gnuradio/emscan/formats/cities.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/monthly_report.h>
#include <gnuradio/emscan/formats/survey_export.h>
#include <fmt/format.h>
#include <xlsxwriter.h>
#include <map>
#include <variant>

namespace gr::emscan {
namespace {

struct number_cell {
    double value;
    int decimals;
};
struct date_cell {
    utc_ns time;
    bool is_time_of_day;
};
using cell = std::variant<std::string, number_cell, date_cell>;

constexpr size_t most_other_lines = 12;

std::vector<std::string> headers_of(const listing_rules& rules)
{
    return { "Site ID",
             "Country",
             "Nearest city",
             "Direction from the city",
             "Distance from the city (km)",
             "Search radius (km)",
             "Mean latitude (deg)",
             "Mean longitude (deg)",
             "Mean detected frequency (MHz)",
             "Modulation (N, ME, PE)",
             "Impact on the system (H, M, L)",
             fmt::format("Monthly detection ratio (listed from {:g})", rules.least_ratio),
             "First date (YYMMDD)",
             "Last date (YYMMDD)",
             "Occurrence date (YYMMDD)",
             "Occurrence weekday",
             "Occurrence start (UTC)",
             "Occurrence end (UTC)",
             fmt::format("Observations this period (listed from {} passes)",
                         rules.least_passes),
             "Observations in all",
             "Other details",
             "Status (1 open, 0 closed)",
             "Confirmed country",
             "Confirmed nearest city",
             "Confirmed latitude (deg)",
             "Confirmed longitude (deg)",
             "Equipment type",
             "Assigned frequency (MHz)",
             "Assigned band (MHz)",
             "Class of emission",
             "Power characteristics",
             "Cause",
             "Action taken",
             "Other data" };
}

std::string details_of(const monthly_row& row, bool is_simulated)
{
    std::vector<std::string> parts;
    if (is_simulated)
        parts.emplace_back("Simulated");
    if (row.is_carried_over)
        parts.emplace_back("Listed for continuity");
    if (std::isnan(row.ratio))
        parts.emplace_back("No observed passes are on record, so there is no ratio");
    if (row.other_hz.size() > most_other_lines) {
        parts.push_back(fmt::format("{} more lines from {:.3f} to {:.3f} MHz",
                                    row.other_hz.size(),
                                    row.other_hz.front() / 1e6,
                                    row.other_hz.back() / 1e6));
    } else if (!row.other_hz.empty()) {
        std::vector<std::string> lines;
        for (const double freq_hz : row.other_hz)
            lines.push_back(fmt::format("{:.3f}", freq_hz / 1e6));
        parts.push_back("Also on " + join(lines, ", ") + " MHz");
    }
    return join(parts, ". ");
}

std::vector<cell> cells_of(const monthly_row& row, const monthly_report& report)
{
    const interference_site& site = row.site;
    const site_feedback& found = site.feedback;
    const city town = nearest_city(site.iterated.place);
    const course way = course_between(town.place, site.iterated.place);
    const std::string impact = row.during.impact();
    const geo_position truth = found.position.value_or(geo_position{ missing, missing });
    const city true_town = found.position ? nearest_city(truth) : city();
    const auto count = [](int64_t value) {
        return number_cell{ static_cast<double>(value), 0 };
    };

    std::vector<cell> cells{ site_code(report.mid, site.id),
                             town.country,
                             town.name,
                             compass_point(way.azimuth_deg),
                             number_cell{ way.distance_km, 0 },
                             number_cell{ site.iterated.radius_km, 1 },
                             number_cell{ site.iterated.place.lat_deg, 2 },
                             number_cell{ site.iterated.place.lon_deg, 2 },
                             number_cell{ row.freq_hz / 1e6, 3 },
                             std::array{ "", "N", "ME", "PE", "" }.at(
                                 static_cast<size_t>(site.kind)),
                             impact.empty()       ? ""
                             : impact == "high"   ? "H"
                             : impact == "medium" ? "M"
                                                  : "L",
                             number_cell{ row.ratio, 2 },
                             date_cell{ site.first, false },
                             date_cell{ site.last, false } };
    if (const auto& day = row.latest_day)
        cells.insert(cells.end(),
                     { date_cell{ day->start, false },
                       std::array{ "Th", "Fr", "Sa", "Su", "Mo", "Tu", "We" }.at(
                           day->start / to_ns(86400) % 7),
                       date_cell{ day->start, true },
                       date_cell{ day->end, true } });
    cells.resize(18);
    cells.insert(cells.end(),
                 { count(row.passes),
                   count(site.passes),
                   details_of(row, report.is_simulated),
                   count(site.is_open() ? 1 : 0),
                   found.country.empty() ? true_town.country : found.country,
                   found.city.empty() ? true_town.name : found.city,
                   number_cell{ truth.lat_deg, 3 },
                   number_cell{ truth.lon_deg, 3 },
                   found.equipment,
                   number_cell{ found.assigned_hz / 1e6, 4 },
                   found.assigned_band,
                   found.emission_class,
                   found.power,
                   found.cause,
                   found.action,
                   found.remarks });
    return cells;
}

std::string text_of(const cell& value)
{
    if (const auto* number = std::get_if<number_cell>(&value))
        return std::isnan(number->value)
                   ? ""
                   : fmt::format("{:.{}f}", number->value, number->decimals);
    if (const auto* date = std::get_if<date_cell>(&value)) {
        const std::string iso = format_time(date->time);
        return date->is_time_of_day
                   ? iso.substr(11, 5)
                   : iso.substr(2, 2) + iso.substr(5, 2) + iso.substr(8, 2);
    }
    return csv_text(std::get<std::string>(value));
}

class sheet_writer
{
public:
    sheet_writer(lxw_workbook* book, lxw_worksheet* sheet) : d_book(book), d_sheet(sheet)
    {
    }

    void write(lxw_row_t row, lxw_col_t column, const cell& value)
    {
        if (const auto* number = std::get_if<number_cell>(&value)) {
            if (!std::isnan(number->value))
                worksheet_write_number(
                    d_sheet,
                    row,
                    column,
                    parse_number(text_of(value)),
                    format(number->decimals == 0
                               ? "0"
                               : "0." + std::string(number->decimals, '0')));
        } else if (const auto* date = std::get_if<date_cell>(&value)) {
            constexpr int64_t unix_epoch_day = 25569;
            const int64_t minute = date->time / to_ns(60);
            const int64_t day = minute / 1440;
            worksheet_write_number(d_sheet,
                                   row,
                                   column,
                                   date->is_time_of_day
                                       ? static_cast<double>(minute % 1440) / 1440
                                       : static_cast<double>(unix_epoch_day + day),
                                   format(date->is_time_of_day ? "hh:mm" : "yymmdd"));
        } else if (const auto& text = std::get<std::string>(value); !text.empty()) {
            // The text format keeps it text even when someone edits the cell.
            worksheet_write_string(d_sheet, row, column, text.c_str(), format("@"));
        }
    }

private:
    lxw_format* format(const std::string& code)
    {
        lxw_format*& made = d_formats[code];
        if (!made) {
            made = workbook_add_format(d_book);
            format_set_num_format(made, code.c_str());
            format_set_align(made, LXW_ALIGN_VERTICAL_TOP);
            format_set_align(made, LXW_ALIGN_LEFT);
            if (code == "@")
                format_set_text_wrap(made);
        }
        return made;
    }

    lxw_workbook* d_book;
    lxw_worksheet* d_sheet;
    std::map<std::string, lxw_format*> d_formats;
};

} // namespace

std::string monthly_csv(const monthly_report& report)
{
    std::string text;
    const auto add_line = [&](const auto& cells) {
        std::vector<std::string> texts;
        for (const auto& each : cells)
            texts.push_back(text_of(each));
        text += join(texts, ",") + "\n";
    };
    add_line(headers_of(report.rules));
    for (const auto& row : report.rows)
        add_line(cells_of(row, report));
    return text;
}

std::string monthly_workbook(const monthly_report& report)
{
    std::vector<std::vector<cell>> rows;
    for (const auto& row : report.rows)
        rows.push_back(cells_of(row, report));
    const std::vector<std::string> headers = headers_of(report.rules);

    // The library's older releases write only to a file.
    const std::unique_ptr<FILE, int (*)(FILE*)> scratch(std::tmpfile(), std::fclose);
    if (!scratch)
        throw std::runtime_error("cannot make a temporary file for the workbook");
    const std::string path = fmt::format("/proc/self/fd/{}", fileno(scratch.get()));
    lxw_workbook* book = workbook_new(path.c_str());
    lxw_worksheet* sheet = workbook_add_worksheet(
        book, format_time(report.month.start).substr(0, 7).c_str());
    lxw_format* heading = workbook_add_format(book);
    format_set_bold(heading);
    format_set_text_wrap(heading);
    format_set_align(heading, LXW_ALIGN_VERTICAL_TOP);
    format_set_bg_color(heading, 0xE4E7EB);
    worksheet_set_row(sheet, 0, 80, nullptr);
    worksheet_freeze_panes(sheet, 1, 1);
    worksheet_set_landscape(sheet);
    worksheet_repeat_rows(sheet, 0, 0);
    worksheet_repeat_columns(sheet, 0, 0);
    sheet_writer writer(book, sheet);
    for (lxw_col_t column = 0; column < headers.size(); ++column) {
        worksheet_write_string(sheet, 0, column, headers[column].c_str(), heading);
        size_t width = 12;
        for (lxw_row_t row = 0; row < rows.size(); ++row) {
            writer.write(row + 1, column, rows[row].at(column));
            width = std::max(width, text_of(rows[row][column]).size() + 1);
        }
        worksheet_set_column(sheet,
                             column,
                             column,
                             static_cast<double>(std::min<size_t>(width, 40) + 1),
                             nullptr);
    }
    if (const lxw_error error = workbook_close(book); error != LXW_NO_ERROR)
        throw std::runtime_error(std::string("cannot make the workbook: ") +
                                 lxw_strerror(error));
    const input_file written(path);
    return written.read(0, written.size());
}

} // namespace gr::emscan
