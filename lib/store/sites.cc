// SPDX-License-Identifier: GPL-3.0-or-later
#include "site_rows.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/sarsat/place_grid.h>
#include <gnuradio/emscan/store/sites.h>

namespace gr::emscan {
namespace {

template <typename Alert, typename Visitor>
void visit_alert(Alert& alert, Visitor&& field)
{
    field("id", alert.id);
    field("site_id", alert.site.id);
    field("reason", alert.reason);
    fields::of_findings(alert.site, field);
}

} // namespace

double property(const sql::database& database, const std::string& name, double otherwise)
{
    sql::statement query(database, "SELECT value FROM property WHERE name = ?");
    query.bind(name);
    return query.step() ? query.real() : otherwise;
}

void set_property(const sql::database& database, const std::string& name, double value)
{
    inserter(database, "property", "REPLACE")([&](auto&& field) {
        field("name", name);
        field("value", value);
    });
}

void put_site(inserter& replace,
              const interference_site& site,
              const site_rules& rules,
              bool is_stale)
{
    const place_grid grid(2 * rules.radius_km);
    replace([&](auto&& field) {
        field("id", site.id);
        field("stale", is_stale);
        field("cell", grid.cell_of(site.best.place));
        field("mirror_cell",
              site.mirror ? std::optional(grid.cell_of(*site.mirror)) : std::nullopt);
        fields::of_site(site, field);
    });
}

site_rules load_site_rules(const campaign& source)
{
    const sql::database& database = source.database();
    const site_rules usual;
    return { property(database, "site_radius_km", usual.radius_km),
             property(database, "site_span_hz", usual.span_hz),
             std::llround(property(
                 database, "alert_passes", static_cast<double>(usual.alert_passes))),
             property(database, "alert_radius_km", usual.alert_radius_km) };
}

std::vector<interference_site> load_sites(const campaign& source, int64_t least_passes)
{
    auto sites =
        site_selector(source.database(), "WHERE passes >= ? ORDER BY id")(least_passes);
    std::stable_sort(sites.begin(), sites.end(), [](const auto& a, const auto& b) {
        return a.passes > b.passes;
    });
    return sites;
}

interference_site load_site(const campaign& source, int64_t id)
{
    const auto found = site_selector(source.database(), "WHERE id = ?")(id);
    if (found.empty())
        throw input_error(
            fmt::format("{} has no site {}; emscan sites lists them", source.path(), id));
    return found.front();
}

interference_site close_site(campaign& target, int64_t id, const site_feedback& feedback)
{
    sql::transaction whole(target.database());
    interference_site site = load_site(target, id);
    site.feedback = feedback;
    site.passes_since_closing = 0;
    if (feedback.position && std::isnan(feedback.error_km)) {
        site.feedback.error_km = distance_km(site.best.place, *feedback.position);
        site.feedback.radius_km = site.best.radius_km;
    }
    inserter replace(target.database(), "site", "REPLACE");
    put_site(replace, site, load_site_rules(target), site.last > feedback.closed);
    whole.commit();
    return site;
}

int64_t load_mid(const campaign& source)
{
    return std::llround(property(source.database(), "mid", 0));
}

void store_mid(campaign& target, int64_t mid)
{
    set_property(target.database(), "mid", static_cast<double>(mid));
}

std::vector<std::pair<site_alert, delivery>>
undelivered_alerts(const campaign& source, const std::string& channel)
{
    std::vector<std::pair<site_alert, delivery>> alerts;
    sql::statement states(source.database(),
                          "SELECT id, coalesce(state, 0) AS so_far FROM alert LEFT JOIN "
                          "delivery ON alert_id = id "
                          "AND channel = ? WHERE so_far < 2 ORDER BY id");
    selector one(source.database(),
                 "alert WHERE id = ?",
                 site_alert(),
                 [](auto& alert, auto&& field) { visit_alert(alert, field); });
    for (states.bind(channel); states.step();) {
        const std::optional<int64_t> id = states.whole();
        alerts.emplace_back(one(id).at(0),
                            static_cast<delivery>(states.whole().value_or(0)));
    }
    return alerts;
}

void mark_alerts(campaign& target,
                 const std::vector<int64_t>& ids,
                 const std::string& channel,
                 delivery state)
{
    sql::transaction whole(target.database());
    inserter replace(target.database(), "delivery", "REPLACE");
    for (const int64_t id : ids)
        replace([&](auto&& field) {
            field("alert_id", id);
            field("channel", channel);
            field("state", static_cast<int>(state));
        });
    whole.commit();
}

std::vector<site_alert> load_alerts(const campaign& source, int64_t site_id)
{
    return selector(source.database(),
                    "alert WHERE site_id = ? ORDER BY id",
                    site_alert(),
                    [](auto& alert, auto&& field) { visit_alert(alert, field); })(
        site_id);
}

} // namespace gr::emscan
