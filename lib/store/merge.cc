// SPDX-License-Identifier: GPL-3.0-or-later
#include "rows.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/store/merge.h>
#include <gnuradio/emscan/store/receptions.h>
#include <gnuradio/emscan/store/sites.h>
#include <filesystem>
#include <map>

namespace gr::emscan {
namespace {

/// Another campaign, as the schema `other`.
class attachment
{
public:
    attachment(const sql::database& database, const std::string& path)
        : d_database(database)
    {
        sql::statement attach(database, "ATTACH ? AS other");
        attach.bind(std::filesystem::absolute(path).string());
        attach.step();
    }
    ~attachment()
    {
        try {
            d_database.execute("DETACH other");
        } catch (const std::exception&) { // closing the campaign will do it
        }
    }
    attachment(const attachment&) = delete;
    attachment& operator=(const attachment&) = delete;

    /// Copies the rows that `rest` picks from the table, named `o` there. A column in
    /// `changes` takes that expression in place of its value.
    int64_t copy(const std::string& table,
                 const std::map<std::string, std::string>& changes,
                 const std::string& rest) const
    {
        std::vector<std::string> names;
        std::vector<std::string> values;
        for (sql::statement columns(
                 d_database,
                 fmt::format("SELECT name FROM pragma_table_info('{}', 'main')", table));
             columns.step();) {
            const auto change = changes.find(names.emplace_back(columns.text()));
            values.push_back(change == changes.end() ? "o." + names.back()
                                                     : change->second);
        }
        d_database.execute(fmt::format("INSERT OR IGNORE INTO main.{0} ({1}) SELECT {2} "
                                       "FROM other.{0} AS o {3} ORDER BY o.rowid",
                                       table,
                                       join(names, ", "),
                                       join(values, ", "),
                                       rest));
        return d_database.changes();
    }

private:
    const sql::database& d_database;
};

int64_t last_id(const sql::database& database, const std::string& table)
{
    return single_value(database, "SELECT max(id) FROM main." + table);
}

/// Pairs each row's parent there, `p`, with the same one here, `m`.
std::string by_parent(const std::string& parent)
{
    return fmt::format(
        "JOIN other.{0} AS p ON p.id = o.{0}_id JOIN main.{0} AS m ON m.uid = p.uid",
        parent);
}

void copy_surveys(const sql::database& database,
                  const attachment& other,
                  merge_counts& counts)
{
    const std::string only_new = fmt::format(
        "{} WHERE m.id > {}", by_parent("survey"), last_id(database, "survey"));
    counts.surveys = other.copy("survey", { { "id", "NULL" } }, "");
    for (const char* table : { "setting", "pass", "element_set" })
        other.copy(table, { { "survey_id", "m.id" } }, only_new);
    // A survey may have gone on since it was last merged.
    counts.measurements = other.copy(
        "measurement",
        { { "id", "NULL" }, { "survey_id", "m.id" } },
        by_parent("survey") + " WHERE NOT EXISTS (SELECT 1 FROM main.measurement WHERE "
                              "survey_id = m.id AND step IS o.step)");
}

void copy_receptions(const sql::database& database,
                     const attachment& other,
                     merge_counts& counts)
{
    const std::string only_new = fmt::format(
        "{} WHERE m.id > {}", by_parent("reception"), last_id(database, "reception"));
    const int64_t shift = last_id(database, "curve");
    counts.passes = other.copy("reception", { { "id", "NULL" } }, "");
    other.copy("curve",
               { { "id", fmt::format("o.id + {}", shift) }, { "reception_id", "m.id" } },
               only_new);
    for (const char* table : { "burst", "lost_burst" })
        other.copy(table, { { "reception_id", "m.id" } }, only_new);
    counts.solutions = other.copy(
        "solution",
        { { "id", "NULL" }, { "curve_id", fmt::format("o.curve_id + {}", shift) } },
        fmt::format("WHERE (o.curve_id IS NULL OR o.curve_id + {} IN (SELECT id FROM "
                    "main.curve)) AND "
                    "o.fingerprint NOT IN (SELECT fingerprint FROM main.solution)",
                    shift));
}

/// A closed site there is the one here that holds most of its solutions.
int64_t copy_feedback(campaign& target, const campaign& source)
{
    int64_t closed = 0;
    for (const auto& site : load_sites(source)) {
        if (!site.feedback.closed)
            continue;
        const int64_t id = single_value(
            target.database(),
            fmt::format("SELECT here.site_id FROM other.member AS there JOIN "
                        "other.solution AS o ON o.id = there.solution_id "
                        "JOIN main.solution AS m USING (fingerprint) JOIN main.member AS "
                        "here ON here.solution_id = m.id "
                        "WHERE there.site_id = {} GROUP BY here.site_id ORDER BY "
                        "count(*) DESC LIMIT 1",
                        site.id));
        if (id != 0 && load_site(target, id).feedback.closed < site.feedback.closed) {
            close_site(target, id, site.feedback);
            ++closed;
        }
    }
    return closed;
}

} // namespace

merge_counts merge_campaign(campaign& target, const std::string& source_path)
{
    const campaign source(source_path, campaign::access::read);
    merge_counts counts;
    if (std::filesystem::equivalent(source_path, target.path()))
        return counts;
    const sql::database& database = target.database();
    const attachment other(database, source_path);
    const bool has_sites = count_receptions(source) + count_solutions(source) > 0;
    // A deferred one, so that the other file is only read, and may be in use or
    // read-only.
    sql::transaction whole(database, sql::transaction::kind::deferred);
    database.execute("DELETE FROM main.property WHERE 0"); // takes our own write lock
    copy_surveys(database, other, counts);
    if (has_sites)
        copy_receptions(database, other, counts);
    whole.commit();
    if (!has_sites)
        return counts;
    if (counts.solutions > 0)
        update_sites(target, load_site_rules(target), false);
    counts.closed_sites = copy_feedback(target, source);
    return counts;
}

} // namespace gr::emscan
