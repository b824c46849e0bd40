// SPDX-License-Identifier: GPL-3.0-or-later
#include "site_rows.h"
#include "solution_rows.h"
#include <gnuradio/emscan/sarsat/place_grid.h>
#include <gnuradio/emscan/store/receptions.h>
#include <gnuradio/emscan/store/sites.h>
#include <map>
#include <set>

namespace gr::emscan {
namespace {

// With more new solutions than this, reading every site is quicker than looking each up.
constexpr size_t most_looked_up = 5000;

bool is_pinned(const interference_site& site)
{
    return site.alerted.revision > 0 || site.feedback.closed;
}
bool is_firm(const interference_site& site)
{
    return is_pinned(site) || (site.passes >= 4 && !site.mirror);
}

int64_t grouped_until(const sql::database& database)
{
    return std::llround(property(database, "grouped_until", 0));
}

/// Firm sites near the new solutions take what fits them. The others there are taken
/// apart, and grouped afresh with the rest.
class site_update
{
public:
    site_update(campaign& target, const site_rules& rules, bool raises_alerts)
        : d_campaign(target),
          d_database(target.database()),
          d_rules(rules),
          d_raises_alerts(raises_alerts)
    {
    }

    void run()
    {
        const site_rules old = load_site_rules(d_campaign);
        const bool regroups =
            old.radius_km != d_rules.radius_km || old.span_hz != d_rules.span_hz;
        if (regroups || old.alert_passes != d_rules.alert_passes ||
            old.alert_radius_km != d_rules.alert_radius_km)
            change_rules();
        take_new_solutions();
        for (auto& site : regroups || d_pool.size() > most_looked_up
                              ? site_selector(d_database, "")()
                              : sites_near_pool())
            if (regroups ? is_pinned(site) : is_firm(site))
                d_known.push_back(std::move(site));
            else
                dissolve(site.id);
        group_pool();
        for (auto& site : site_selector(d_database, "WHERE stale")())
            if (d_done.count(site.id) == 0)
                finish(site, d_members_of(site.id));
        set_property(d_database, "last_site", static_cast<double>(d_last_id));
    }

private:
    void change_rules()
    {
        set_property(d_database, "site_radius_km", d_rules.radius_km);
        set_property(d_database, "site_span_hz", d_rules.span_hz);
        set_property(
            d_database, "alert_passes", static_cast<double>(d_rules.alert_passes));
        set_property(d_database, "alert_radius_km", d_rules.alert_radius_km);
        d_database.execute("UPDATE site SET stale = 1");
    }

    void take_new_solutions()
    {
        d_pool = solution_selector(d_database,
                                   "id > ? ORDER BY id")(grouped_until(d_database));
        if (!d_pool.empty())
            set_property(
                d_database, "grouped_until", static_cast<double>(d_pool.back().id));
        d_pool.erase(
            std::remove_if(d_pool.begin(),
                           d_pool.end(),
                           [](const auto& each) { return !each.is_interference(); }),
            d_pool.end());
    }

    std::vector<interference_site> sites_near_pool() const
    {
        const place_grid grid(2 * d_rules.radius_km);
        std::set<int64_t> cells;
        for (const auto& each : d_pool)
            for (const auto& side : each.sides)
                if (side.exists())
                    for (const int64_t cell :
                         place_grid::around(grid.cell_of(side.place)))
                        cells.insert(cell);
        const std::string list = fmt::format("{}", fmt::join(cells, ","));
        return site_selector(
            d_database,
            fmt::format("WHERE cell IN ({0}) OR mirror_cell IN ({0}) ORDER BY id",
                        list))();
    }

    void dissolve(int64_t site_id)
    {
        for (auto& each : d_members_of(site_id))
            d_pool.push_back(std::move(each));
        remove(site_id);
    }

    void remove(int64_t site_id)
    {
        d_remove.bind(site_id);
        d_remove.step();
        d_remove.reset();
    }

    void group_pool()
    {
        const std::vector<size_t> owners = group_solutions(d_pool, d_known, d_rules);
        std::map<size_t, std::vector<size_t>> groups;
        for (size_t i = 0; i < owners.size(); ++i)
            groups[owners[i]].push_back(i);
        // Larger groups come first, so they have first pick of their members' old ids.
        for (const auto& [owner, indices] : groups) {
            interference_site site = owner < d_known.size()
                                         ? d_known[owner]
                                         : interference_site{ inherited_id(indices) };
            std::vector<pass_solution> members = owner < d_known.size()
                                                     ? d_members_of(site.id)
                                                     : std::vector<pass_solution>();
            for (const size_t i : indices) {
                d_pool[i].site = site.id;
                members.push_back(d_pool[i]);
            }
            finish(site, members);
        }
        inserter add(d_database, "member", "REPLACE");
        for (const auto& each : d_pool)
            add([&](auto&& field) {
                field("solution_id", each.id);
                field("site_id", each.site);
                field("side", each.real_side);
            });
    }

    int64_t inherited_id(const std::vector<size_t>& indices)
    {
        std::map<int64_t, size_t> votes;
        for (const size_t i : indices)
            if (const auto old = d_pool[i].site; old && d_done.count(*old) == 0)
                ++votes[*old];
        const auto most = std::max_element(
            votes.begin(), votes.end(), [](const auto& a, const auto& b) {
                return a.second < b.second;
            });
        return most == votes.end() ? ++d_last_id : most->first;
    }

    void finish(interference_site& site, const std::vector<pass_solution>& members)
    {
        d_done.insert(site.id);
        if (members.empty() && !is_pinned(site)) {
            remove(site.id);
            return;
        }
        if (!members.empty())
            summarise(site, members, d_rules, [this](int64_t curve_id) {
                return load_curve(d_campaign, curve_id);
            });
        const std::string reason = site.alert_reason(d_rules);
        if (!reason.empty() && d_raises_alerts) {
            site.alerted = { site.alerted.revision + 1, site.best, site.band, site.last };
            d_add_alert([&](auto&& field) {
                field("site_id", site.id);
                field("reason", reason);
                fields::of_findings(site, field);
            });
        }
        put_site(d_replace, site, d_rules, !reason.empty() && !d_raises_alerts);
    }

    campaign& d_campaign;
    const sql::database& d_database;
    site_rules d_rules;
    bool d_raises_alerts;
    decltype(solution_selector(std::declval<sql::database>(), "")) d_members_of =
        solution_selector(d_database, "site_id = ? ORDER BY solution_id");
    inserter d_replace{ d_database, "site", "REPLACE" };
    inserter d_add_alert{ d_database, "alert" };
    sql::statement d_remove{ d_database, "DELETE FROM site WHERE id = ?" };
    int64_t d_last_id = std::llround(property(d_database, "last_site", 0));
    std::vector<pass_solution> d_pool;
    std::vector<interference_site> d_known;
    std::set<int64_t> d_done;
};

} // namespace

bool are_sites_behind(const campaign& source)
{
    const sql::database& database = source.database();
    return single_value(database, "SELECT max(id) FROM solution") >
               grouped_until(database) ||
           single_value(database, "SELECT count(*) FROM site WHERE stale") > 0;
}

void update_sites(campaign& target, const site_rules& rules, bool raises_alerts)
{
    validate(rules);
    sql::transaction whole(target.database());
    site_update(target, rules, raises_alerts).run();
    whole.commit();
}

} // namespace gr::emscan
