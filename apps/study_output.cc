// SPDX-License-Identifier: GPL-3.0-or-later
#include "drawing.h"
#include "study_output.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/study_file.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

constexpr size_t most_printed_rows = 60;

std::string text_of(const std::string& column, const study_cell& cell)
{
    const double* number = std::get_if<double>(&cell);
    if (!number)
        return std::get<std::string>(cell);
    if (std::isnan(*number))
        return "-";
    if (ends_with(column, "_hz") && column.find("_db") == std::string::npos)
        return format_frequency(*number, 5);
    return column.find("_db") != std::string::npos && !ends_with(column, "_km")
               ? fixed(*number, 1)
               : fmt::format("{:.5g}", *number);
}

} // namespace

study_result run_study_file(const std::string& path, size_t threads)
{
    study plan = read_study_file(path);
    plan.runs.threads = threads;
    progress shown("Deploying");
    return with_context(path, [&] {
        return run_study(plan, [&](double share) { shown.update(share); });
    });
}

json to_json(const study_result& result)
{
    json document{ { "title", result.title },
                   { "kind", result.kind },
                   { "findings", result.findings },
                   { "warnings", result.warnings } };
    for (const auto& table : result.tables) {
        json rows = json::array();
        for (const auto& row : table.rows) {
            json& entry = rows.emplace_back();
            for (size_t i = 0; i < row.size(); ++i)
                std::visit([&](const auto& value) { entry[table.columns[i]] = value; },
                           row[i]);
        }
        document[table.name] = std::move(rows);
    }
    return document;
}

void print_study(const study_result& result)
{
    print(result.title);
    for (const auto& table : result.tables) {
        if (table.is_curve || table.rows.empty() || table.name == "unusable")
            continue;
        print("\n" + table.title);
        if (table.rows.size() > most_printed_rows) {
            print(
                fmt::format("{} rows; see them with --json or --out", table.rows.size()));
            continue;
        }
        std::vector<std::vector<std::string>> lines{ table.columns };
        for (const auto& row : table.rows) {
            auto& line = lines.emplace_back();
            for (size_t i = 0; i < row.size(); ++i)
                line.push_back(text_of(table.columns[i], row[i]));
        }
        print_table(lines);
    }
    print("\n" + join(result.findings, "\n"));
}

std::string
write_study(const study_result& result, const std::string& folder, const json& more)
{
    make_folder(folder);
    json document = to_json(result);
    document.update({ { "subject", "study" },
                      { "tables", json::array() },
                      { "charts", json::array() } });
    for (const auto& table : result.tables) {
        write_file(folder + "/" + table.name + ".csv", to_csv(table));
        document["tables"].push_back({ { "name", table.name },
                                       { "title", table.title },
                                       { "columns", table.columns },
                                       { "is_curve", table.is_curve } });
    }
    for (const auto& chart : result.charts)
        document["charts"].push_back({ { "table", chart.table },
                                       { "title", chart.title },
                                       { "x", chart.x },
                                       { "y", chart.y },
                                       { "y_label", chart.y_label },
                                       { "by", chart.by },
                                       { "panel", chart.panel },
                                       { "log_x", chart.is_log_x },
                                       { "log_y", chart.is_log_y },
                                       { "span_db", chart.span_db } });
    document.update(more);
    return draw_report(folder, dump(document));
}

} // namespace gr::emscan::app
