// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "doppler_output.h"
#include <gnuradio/emscan/alert_delivery.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/solution_table.h>
#include <gnuradio/emscan/store/receptions.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

class sites_command : public command
{
    void declare(flags& options) override
    {
        options.repeated(
            "solutions", "FILE", d_tables, "Tables with SM.2258's column names, to add");
        options.relax("solutions");
        options.required("--db",
                         "FILE",
                         d_campaign,
                         "The campaign, which is made if there are tables to add");
        options.number("--radius",
                       "KM",
                       d_radius_km,
                       1,
                       500,
                       "Solutions this near are one site (50)");
        options.frequency("--span", d_span_hz, 1, "And this near in frequency (100k)");
        options.whole("--alert-passes",
                      d_alert_passes,
                      1,
                      1e6,
                      "Passes that must agree for an alert (8)");
        options.number("--alert-radius",
                       "KM",
                       d_alert_radius_km,
                       0.01,
                       1000,
                       "The iterated radius must be under this (12)");
        options.whole("--mid",
                      d_mid,
                      201,
                      775,
                      "Your country's three digits, which begin each site's ID");
        options.optional("--spool",
                         "DIR",
                         d_routes.spool_folder,
                         "Write each alert there, as text and JSON");
        options.optional(
            "--command",
            "WORDS",
            [this](const std::string& text) { d_routes.command = split_command(text); },
            "Run this for each alert, with no shell, and the JSON on its standard input");
        options.whole("--min-passes",
                      d_least_passes,
                      1,
                      1e6,
                      "List only sites with this many passes (1)");
    }

    void run() override
    {
        std::vector<pass_solution> solutions = read_tables();
        if (d_tables.empty())
            campaign(d_campaign, campaign::access::read)
                .path(); // so that a mistyped name makes no file
        campaign store(d_campaign, campaign::access::write);
        if (const size_t added = add_solutions(store, solutions); !d_tables.empty())
            tell(fmt::format("Added {} solutions; {} were there already",
                             added,
                             solutions.size() - added));
        solutions = {};
        if (d_mid)
            store_mid(store, *d_mid);
        const site_rules rules = rules_from(load_site_rules(store));
        update_sites(store, rules);

        std::vector<alert_texts> alerts;
        const std::vector<std::string> problems =
            deliver_alerts(store,
                           d_routes,
                           { "console", [&](const site_alert&, const alert_texts& texts) {
                                alerts.push_back(texts);
                            } });
        const std::vector<interference_site> sites = load_sites(store, d_least_passes);
        if (wants_json)
            print_document(sites, alerts, rules, load_mid(store));
        else
            print_text(sites, alerts, rules);
        if (!problems.empty())
            throw std::runtime_error(join(problems, "; "));
    }

    std::vector<pass_solution> read_tables() const
    {
        std::vector<pass_solution> solutions;
        for (const auto& path : d_tables) {
            solution_table table = read_solutions(path);
            for (const auto& warning : table.warnings)
                warn(warning);
            std::move(table.solutions.begin(),
                      table.solutions.end(),
                      std::back_inserter(solutions));
        }
        return solutions;
    }

    site_rules rules_from(site_rules rules) const
    {
        const auto choose_given = [](double given, double kept) {
            return std::isnan(given) ? kept : given;
        };
        return { choose_given(d_radius_km, rules.radius_km),
                 choose_given(d_span_hz, rules.span_hz),
                 d_alert_passes.value_or(rules.alert_passes),
                 choose_given(d_alert_radius_km, rules.alert_radius_km) };
    }

    static void print_document(const std::vector<interference_site>& sites,
                               const std::vector<alert_texts>& alerts,
                               const site_rules& rules,
                               int64_t mid)
    {
        json document{ { "sites", json::array() }, { "alerts", json::array() } };
        for (const auto& each : sites)
            document["sites"].push_back(as_json(each, rules, mid));
        for (const auto& each : alerts)
            document["alerts"].push_back(json::parse(each.json));
        print_json(document);
    }

    static void print_text(const std::vector<interference_site>& sites,
                           const std::vector<alert_texts>& alerts,
                           const site_rules& rules)
    {
        for (const auto& each : alerts)
            print(each.text);
        if (sites.empty())
            print("There is no site");
        else
            print_sites(sites, rules);
    }

    std::vector<std::string> d_tables;
    std::string d_campaign;
    double d_radius_km = missing;
    double d_span_hz = missing;
    double d_alert_radius_km = missing;
    std::optional<int64_t> d_alert_passes;
    std::optional<int64_t> d_mid;
    int64_t d_least_passes = 1;
    alert_routes d_routes;
};

} // namespace

std::unique_ptr<command> make_sites() { return std::make_unique<sites_command>(); }

} // namespace gr::emscan::app
