// SPDX-License-Identifier: GPL-3.0-or-later
#include "rows.h"
#include "schema.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/store/campaign.h>
#include <gnuradio/emscan/survey/fields.h>
#include <fmt/format.h>
#include <sqlite3.h>
#include <unistd.h>
#include <algorithm>

#include <filesystem>

namespace gr::emscan {
namespace {

template <typename Measurement, typename Visitor>
void visit_measurement(Measurement& entry, bool with_bins, Visitor&& field)
{
    fields::of_context(entry.context, field);
    fields::of_levels(entry.levels, field);
    fields::of_spectrum(entry.data, field);
    if (with_bins)
        fields::of_bins(entry.data, field);
}

std::unique_ptr<sql::database> open_database(const std::string& path,
                                             campaign::access mode)
{
    if (mode == campaign::access::write)
        return std::make_unique<sql::database>(
            path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
    // A reader opens for writing where it may, so that it tidies the log away afterwards.
    std::error_code ignored;
    const std::filesystem::path whole = std::filesystem::absolute(path, ignored);
    const bool is_frozen = std::filesystem::exists(whole, ignored) &&
                           access(whole.parent_path().c_str(), W_OK) != 0 &&
                           !std::filesystem::exists(path + "-wal", ignored);
    return std::make_unique<sql::database>(
        path, is_frozen ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE);
}

} // namespace

campaign::campaign(const std::string& path, access mode)
    : d_path(path), d_database(open_database(path, mode))
{
    prepare_schema(*d_database, path, mode == access::write);
    if (mode == access::read)
        d_database->execute("PRAGMA query_only = ON");
}

campaign::~campaign() = default;

int64_t campaign::add_survey(const survey_data& survey)
{
    sql::transaction whole(*d_database);
    insert(*d_database, "survey", [&](auto&& field) {
        fields::of_survey(survey.info, field);
    });
    const int64_t id = d_database->last_id();
    for (const auto& setting : survey.info.settings)
        insert(*d_database, "setting", [&](auto&& field) {
            field("survey_id", id);
            field("name", setting.first);
            field("value", setting.second);
        });
    for (const auto& entry : survey.measurements)
        add_measurement(id, entry);
    if (survey.pass)
        add_pass(id, *survey.pass);
    whole.commit();
    return id;
}

void campaign::add_measurement(int64_t survey_id, const measurement& entry)
{
    insert(*d_database, "measurement", [&](auto&& field) {
        field("survey_id", survey_id);
        visit_measurement(entry, true, field);
    });
}

void campaign::add_pass(int64_t survey_id, const tracked_pass& pass)
{
    insert(*d_database, "pass", [&](auto&& field) {
        field("survey_id", survey_id);
        field("sat", pass.satellite.number);
        fields::of_pass(pass, field);
    });
    std::vector<element_set> all = pass.others;
    all.push_back(pass.satellite);
    for (const auto& each : all)
        insert(*d_database, "element_set", [&](auto&& field) {
            field("survey_id", survey_id);
            fields::of_elements(each, field);
        });
}

std::optional<tracked_pass> campaign::load_pass(int64_t survey_id) const
{
    tracked_pass pass;
    const auto pass_names =
        columns_of([&](auto&& field) { fields::of_pass(pass, field); });
    sql::statement query(*d_database,
                         fmt::format("SELECT sat, {} FROM pass WHERE survey_id = ?",
                                     join(pass_names, ", ")));
    query.bind(survey_id);
    if (!query.step())
        return std::nullopt;
    const auto followed = query.whole();
    row_reader pass_row{ query };
    fields::of_pass(pass, fields::reader<row_reader>{ pass_row });

    const auto names =
        columns_of([&](auto&& field) { fields::of_elements(pass.satellite, field); });
    sql::statement sets(
        *d_database,
        fmt::format("SELECT {} FROM element_set WHERE survey_id = ? ORDER BY sat",
                    join(names, ", ")));
    sets.bind(survey_id);
    for (row_reader row{ sets }; sets.step();) {
        element_set each;
        fields::of_elements(each, fields::reader<row_reader>{ row });
        (each.number == followed ? pass.satellite : pass.others.emplace_back()) = each;
    }
    return pass;
}

int64_t campaign::begin_pass(const survey_info& info, const tracked_pass& pass)
{
    // Only under the same settings, or its levels would not compare; and not if the clock
    // went back.
    sql::statement query(
        *d_database,
        "SELECT survey_id FROM pass WHERE sat = ?1 AND start_ns <= ?2 + 1000000000 AND "
        "end_ns > ?2 + 1000000000 AND NOT EXISTS (SELECT 1 FROM measurement WHERE "
        "measurement.survey_id = pass.survey_id AND time_ns > ?2 + 1000000000) ORDER BY "
        "survey_id DESC");
    query.bind(pass.satellite.number);
    query.bind(pass.when.start);
    const auto id = query.step() ? query.whole() : std::nullopt;
    while (query.step())
        continue;
    if (!id || load(id, false).info.settings != info.settings)
        return add_survey({ info, {}, pass });
    sql::statement extend(*d_database,
                          "UPDATE pass SET end_ns = max(end_ns, ?) WHERE survey_id = ?");
    extend.bind(pass.when.end);
    extend.bind(id);
    extend.step();
    return *id;
}

utc_ns campaign::last_pass_time() const
{
    sql::statement query(*d_database,
                         "SELECT time_ns FROM measurement JOIN pass USING (survey_id) "
                         "ORDER BY measurement.id DESC LIMIT 1");
    return query.step() ? query.whole().value_or(0) : 0;
}

std::vector<survey_listing> campaign::surveys() const
{
    const survey_info blank;
    const auto names = columns_of([&](auto&& field) { fields::of_survey(blank, field); });
    sql::statement query(*d_database,
                         fmt::format("SELECT id, (SELECT count(*) FROM measurement WHERE "
                                     "survey_id = survey.id), {} FROM survey ORDER BY id",
                                     join(names, ", ")));
    std::vector<survey_listing> found;
    for (row_reader row{ query }; query.step();) {
        survey_listing& each = found.emplace_back();
        each.info.id = query.whole().value_or(0);
        each.measurements = query.whole().value_or(0);
        fields::of_survey(each.info, fields::reader<row_reader>{ row });
        sql::statement settings(
            *d_database,
            "SELECT name, value FROM setting WHERE survey_id = ? ORDER BY rowid");
        for (settings.bind(each.info.id); settings.step();)
            each.info.settings.push_back({ settings.text(), settings.text() });
    }
    return found;
}

survey_data campaign::load(std::optional<int64_t> survey_id, bool with_spectra) const
{
    const auto all = surveys();
    const auto chosen =
        std::find_if(all.rbegin(), all.rend(), [&](const survey_listing& each) {
            return survey_id ? each.info.id == *survey_id : each.measurements > 0;
        });
    if (chosen == all.rend())
        throw input_error(survey_id ? fmt::format("{} has no survey {}; it holds {}",
                                                  d_path,
                                                  *survey_id,
                                                  all.size())
                                    : d_path + " holds no measurements yet");

    survey_data survey{ chosen->info, {}, load_pass(chosen->info.id) };
    const measurement blank;
    const auto names =
        columns_of([&](auto&& field) { visit_measurement(blank, with_spectra, field); });
    sql::statement query(
        *d_database,
        fmt::format("SELECT {} FROM measurement WHERE survey_id = ? ORDER BY step, id",
                    join(names, ", ")));
    query.bind(survey.info.id);
    for (row_reader row{ query }; query.step();) {
        measurement& entry = survey.measurements.emplace_back();
        with_context(d_path + " is damaged", [&] {
            visit_measurement(entry, with_spectra, fields::reader<row_reader>{ row });
            require_consistent(entry.data);
        });
    }
    return survey;
}

} // namespace gr::emscan
