// SPDX-License-Identifier: GPL-3.0-or-later
#include "demo_files.h"
#include "demos.h"
#include "study_output.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>
#include <fmt/format.h>
#include <map>

namespace gr::emscan::app {
namespace {

const std::vector<std::pair<std::string, const char*>> examples{
    { "single-entry", sharing_single_entry_toml },
    { "pointing", sharing_pointing_toml },
    { "density", sharing_density_toml },
    { "aggregate", sharing_aggregate_toml },
    { "given-aggregates", sharing_given_aggregates_toml },
    { "monte-carlo", sharing_monte_carlo_toml },
    { "telescope", sharing_telescope_toml }
};

/// The computed rows that a line of printed values stands for.
std::vector<json> rows_for(const json& printed, const json& computed)
{
    std::vector<json> rows;
    const json wanted = printed.value("where", json::object());
    for (const auto& row : computed[printed["from"].get<std::string>()]) {
        bool fits = true;
        for (const auto& [key, value] : wanted.items())
            fits = fits && row[key] == value;
        if (fits)
            rows.push_back(row);
    }
    return rows;
}

std::string label_of(const json& row, const json& keys)
{
    std::vector<std::string> words;
    for (const std::string key : keys)
        words.push_back(row[key].is_string() ? row[key].get<std::string>()
                        : ends_with(key, "_hz")
                            ? format_frequency(row[key])
                            : fmt::format("{:g} dBi", row[key].get<double>()));
    return join(words, ", ");
}

struct tally {
    double values = 0;
    double alike = 0;
    double largest = 0;
};

/// Sets each printed value beside ours. They are alike if ours rounds to it.
void compare(const std::map<std::string, json>& computed, study_result& summary)
{
    study_table& counts =
        summary.add_table("agreement",
                          "The report's tables, computed from the models",
                          { "table", "values", "alike", "largest_difference" });
    study_table& reasons = summary.add_table(
        "reasons", "Why the others differ", { "reason", "explanation" });
    study_table& values = summary.add_table(
        "comparison",
        "Each printed value beside the computed one",
        { "table", "row", "quantity", "printed", "computed", "difference", "reason" });
    const json report = json::parse(sharing_printed_json);
    std::vector<std::string> used;
    for (const auto& table : report["tables"]) {
        tally sum;
        const std::vector<json> rows = rows_for(table, computed.at(table["study"]));
        for (const auto& [column, texts] : table["values"].items()) {
            const std::string line = texts;
            const auto cells = split(line, ' ');
            for (size_t i = 0; i < cells.size(); ++i) {
                const auto printed = try_number(cells[i]);
                if (!printed)
                    continue;
                const double ours =
                    rows.at(i).at(column).get<double>() /
                    (ends_with(column, "low_hz") || ends_with(column, "high_hz") ? 1e9
                                                                                 : 1);
                const size_t point = cells[i].find('.');
                const double half = 0.5 * std::pow(0.1,
                                                   point == std::string_view::npos
                                                       ? 0
                                                       : cells[i].size() - point - 1);
                const double difference = ours - *printed;
                const bool is_alike = std::abs(difference) <= half * (1 + 1e-9);
                std::string reason =
                    is_alike
                        ? ""
                        : table.value("why", json::object()).value(column, "rounding");
                if (!is_alike && std::abs(difference) >
                                     report["reasons"][reason].value("up_to", INFINITY))
                    reason = "unexplained";
                if (!is_alike && std::count(used.begin(), used.end(), reason) == 0)
                    used.push_back(reason);
                values.add({ table["name"].get<std::string>(),
                             label_of(rows[i], table["rows"]),
                             column,
                             *printed,
                             ours,
                             difference,
                             reason });
                sum = { sum.values + 1,
                        sum.alike + (is_alike ? 1 : 0),
                        std::max(sum.largest, std::abs(difference)) };
            }
        }
        counts.add({ table["name"].get<std::string>(),
                     sum.values,
                     sum.alike,
                     std::round(100 * sum.largest) / 100 });
    }
    for (const auto& reason : used)
        reasons.add({ reason, report["reasons"][reason]["text"].get<std::string>() });
}

/// The report's aggregates were read from its own deployments, so ours can only come near
/// them.
void compare_aggregates(const std::map<std::string, json>& computed,
                        study_result& summary)
{
    study_table& table = summary.add_table(
        "aggregates",
        "EIRP in 200 MHz: the report's highest of 1000 runs, and ours at 0.01 %",
        { "sensor", "printed_dbm" });
    std::map<std::string, size_t> row_of;
    for (const auto& row : computed.at("given-aggregates")["required"])
        if (row_of.try_emplace(row["sensor"], table.rows.size()).second)
            table.add(
                { row["sensor"].get<std::string>(), row["aggregate_dbm"].get<double>() });
    const json& ours = computed.at("monte-carlo")["required"];
    for (const auto& row : ours) {
        if (row["band"] != ours[0]["band"])
            continue;
        if (row["sensor"] == ours[0]["sensor"])
            table.columns.push_back(
                fmt::format("scenario_{}_dbm", table.columns.size() - 1));
        table.rows[row_of.at(row["sensor"])].emplace_back(
            row["aggregate_dbm"].get<double>());
    }
    summary.findings.emplace_back(
        "In scenario 2 a few links may point at the zenith. The report leaves that "
        "scenario's peaks out for its nadir sensors, and we do not.");
}

/// One chart with the bands from the report's aggregates, and from our own deployments.
void gather_bands(const study_result& from,
                  const std::string& prefix,
                  study_result& summary)
{
    for (const auto& finding : from.findings)
        summary.findings.push_back(prefix + finding);
    for (const auto& table : from.tables) {
        const auto own =
            std::find_if(summary.tables.begin(),
                         summary.tables.end(),
                         [&](const auto& each) { return each.name == table.name; });
        if (own != summary.tables.end() && table.name == "unusable")
            own->rows.insert(own->rows.end(), table.rows.begin(), table.rows.end());
        else if (own == summary.tables.end() &&
                 (table.name == "unusable" || table.name == "protected"))
            summary.tables.push_back(table);
    }
    summary.charts = { from.charts.front() };
}

} // namespace

void run_sharing_demo(const std::string& folder, bool wants_json)
{
    study_result summary{ "Report ITU-R SM.2450, computed again", "comparison" };
    std::map<std::string, json> computed;
    json links = json::array();
    for (const auto& [name, text] : examples) {
        const std::string path = fmt::format("{}/{}.toml", folder, name);
        write_file(path, text);
        tell("Running " + path);
        const study_result result = run_study_file(path);
        write_study(result, fmt::format("{}/{}", folder, name));
        computed[name] = to_json(result);
        links.push_back({ { "title", result.title }, { "folder", name } });
        if (result.kind == "monte-carlo")
            gather_bands(result,
                         name == "monte-carlo" ? "Our deployments, " : "The report's ",
                         summary);
    }
    compare_aggregates(computed, summary);
    compare(computed, summary);
    const std::string page = write_study(summary, folder, { { "links", links } });
    if (wants_json) {
        json document = to_json(summary);
        document["report"] = page;
        print_json(document);
        return;
    }
    // The reasons are too long for columns.
    const auto reasons =
        std::find_if(summary.tables.begin(), summary.tables.end(), [](const auto& each) {
            return each.name == "reasons";
        });
    for (const auto& row : std::exchange(reasons->rows, {}))
        summary.findings.push_back(fmt::format("\nDifference, {}: {}",
                                               std::get<std::string>(row[0]),
                                               std::get<std::string>(row[1])));
    summary.tables.pop_back();
    print_study(summary);
    print("\nEvery value, and the seven studies: " + page);
}

} // namespace gr::emscan::app
