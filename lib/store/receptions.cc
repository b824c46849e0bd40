// SPDX-License-Identifier: GPL-3.0-or-later
#include "solution_rows.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/store/receptions.h>

namespace gr::emscan {
namespace {

std::string uid_of(const reception& pass)
{
    const geo_position station = pass.station.value_or(geo_position{});
    // A file is the same wherever it has been moved to.
    return fmt::format("{}|{}|{}|{:.3f}|{:.3f}|{}|{}",
                       pass.satellite.number,
                       pass.when.start,
                       pass.when.end,
                       station.lat_deg,
                       station.lon_deg,
                       pass.lut,
                       pass.source.substr(pass.source.rfind('/') + 1));
}

int64_t put_solution(inserter& add, const pass_solution& row)
{
    return add([&](auto&& field) {
        field("fingerprint", row.fingerprint());
        field("curve_id", row.curve_id);
        fields::of_solution(row, field);
    });
}

/// Its sites are worked out again when they are next updated.
void remove_reception(const sql::database& database, const std::string& uid)
{
    sql::statement old(database, "SELECT id FROM reception WHERE uid = ?");
    old.bind(uid);
    if (!old.step())
        return;
    const int64_t id = old.whole().value_or(0);
    old.reset();
    database.execute(fmt::format(
        "UPDATE site SET stale = 1 WHERE id IN (SELECT site_id FROM member JOIN solution "
        "ON solution.id = "
        "solution_id JOIN curve ON curve.id = curve_id WHERE reception_id = {0}); "
        "DELETE FROM reception WHERE id = {0}",
        id));
}

auto curve_selector(const sql::database& database, const std::string& where)
{
    return selector(
        database,
        "curve WHERE " + where,
        fields::flat_curve(),
        [](auto& flat, auto&& field) { fields::of_located_curve(flat, field); });
}

auto pass_selector(const sql::database& database, const std::string& rest)
{
    return selector(
        database, "reception " + rest, observed_pass(), [](auto& pass, auto&& field) {
            fields::of_observed_pass(pass, field);
        });
}

} // namespace

int64_t add_reception(campaign& target, const reception& pass)
{
    const sql::database& database = target.database();
    sql::transaction whole(database);
    remove_reception(database, uid_of(pass));
    const int64_t id = insert(database, "reception", [&](auto&& field) {
        field("uid", uid_of(pass));
        fields::of_reception(pass, field);
    });
    inserter add_curve(database, "curve");
    inserter add_solution(database, "solution", "IGNORE");
    for (const auto& each : pass.curves) {
        const fields::flat_curve flat(each);
        const int64_t curve_id = add_curve([&](auto&& field) {
            field("reception_id", id);
            fields::of_located_curve(flat, field);
        });
        if (each.solution) {
            pass_solution row = solution_row(pass, each);
            row.curve_id = curve_id;
            put_solution(add_solution, row);
        }
    }
    inserter add_burst(database, "burst");
    for (const auto& each : pass.bursts)
        add_burst([&](auto&& field) {
            field("reception_id", id);
            fields::of_burst(each, field);
        });
    for (const auto& each : pass.lost)
        insert(database, "lost_burst", [&](auto&& field) {
            field("reception_id", id);
            fields::of_lost_burst(each, field);
        });
    whole.commit();
    return id;
}

reception load_reception(const campaign& source, std::optional<int64_t> id)
{
    const sql::database& database = source.database();
    return with_context(source.path(), [&] {
        auto found =
            selector(database,
                     id ? "reception WHERE id = ?" : "reception ORDER BY id DESC LIMIT 1",
                     reception(),
                     [](auto& pass, auto&& field) {
                         field("id", pass.id);
                         fields::of_reception(pass, field);
                     })(id);
        if (found.empty())
            throw input_error(id ? fmt::format("there is no pass {}", *id)
                                 : "it holds no located pass yet");
        reception& pass = found.front();
        for (const auto& flat :
             curve_selector(database, "reception_id = ? ORDER BY id")(pass.id))
            pass.curves.push_back(flat.unfold());
        pass.bursts = selector(
            database,
            "burst WHERE reception_id = ? ORDER BY rowid",
            beacon_burst(),
            [](auto& burst, auto&& field) { fields::of_burst(burst, field); })(pass.id);
        pass.lost = selector(database,
                             "lost_burst WHERE reception_id = ? ORDER BY rowid",
                             lost_burst(),
                             [](auto& lost, auto&& field) {
                                 fields::of_lost_burst(lost, field);
                             })(pass.id);
        return std::move(pass);
    });
}

stored_curve load_curve(const campaign& source, int64_t curve_id)
{
    const auto curves = curve_selector(source.database(), "id = ?")(curve_id);
    const auto passes = pass_selector(
        source.database(),
        "WHERE id = (SELECT reception_id FROM curve WHERE id = ?)")(curve_id);
    if (curves.empty() || passes.empty())
        throw input_error(
            fmt::format("{} is damaged: curve {} is missing", source.path(), curve_id));
    return { curves.front().unfold(), passes.front().satellite };
}

int64_t count_receptions(const campaign& source)
{
    return single_value(source.database(), "SELECT count(*) FROM reception");
}

bool has_simulated_receptions(const campaign& source)
{
    return single_value(source.database(), "SELECT max(simulated) FROM reception") != 0;
}

std::vector<observed_pass> observed_passes(const campaign& source)
{
    return pass_selector(source.database(), "ORDER BY start_ns")();
}

size_t add_solutions(campaign& target, const std::vector<pass_solution>& solutions)
{
    sql::transaction whole(target.database());
    inserter add(target.database(), "solution", "IGNORE");
    size_t added = 0;
    for (const auto& each : solutions)
        added += put_solution(add, each) != 0 ? 1 : 0;
    whole.commit();
    return added;
}

int64_t count_solutions(const campaign& source)
{
    return single_value(source.database(), "SELECT count(*) FROM solution");
}

std::vector<pass_solution> load_solutions(const campaign& source,
                                          std::optional<int64_t> site)
{
    return solution_selector(source.database(),
                             site ? "site_id = ? ORDER BY solution_id"
                                  : "1 ORDER BY id")(site);
}

} // namespace gr::emscan
