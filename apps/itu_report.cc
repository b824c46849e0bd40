// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "doppler_output.h"
#include "itu_report.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/alert_text.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/store/receptions.h>
#include <gnuradio/emscan/store/sites.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

class itu_report_command : public command
{
    void declare(flags& options) override
    {
        options.required("--db", "FILE", d_campaign, "The campaign");
        options.optional(
            "--month",
            "YYYY-MM",
            [this](const std::string& text) { d_month = parse_month(text); },
            "The month, in UTC");
        options.insist("--month");
        options.required(
            "--out", "FILE", d_out, "FILE.xlsx, or FILE.csv for the same as CSV");
        options.whole("--mid",
                      d_mid,
                      201,
                      775,
                      "Your country's three digits, which the campaign then keeps");
        options.number("--min-ratio",
                       "SHARE",
                       d_rules.least_ratio,
                       0,
                       1,
                       "List sites from this detection ratio (0.1)");
        options.whole("--min-passes",
                      d_rules.least_passes,
                      1,
                      1e6,
                      "And from this many passes in the month (10)");
    }

    void run() override
    {
        const bool is_csv = ends_with(to_lower(d_out), ".csv");
        if (!is_csv && !ends_with(to_lower(d_out), ".xlsx"))
            throw input_error("--out must end in .xlsx or .csv");
        refuse_overwriting(d_out, { d_campaign });
        const auto source = open_with_sites(d_campaign);
        if (d_mid) {
            campaign store(d_campaign, campaign::access::write);
            store_mid(store, *d_mid);
        }
        const monthly_report report = make_monthly_report(*source, d_month, d_rules);
        if (report.mid == 0)
            warn("the sites' IDs begin with 000; give your country's digits once, with "
                 "--mid");
        if (std::any_of(report.rows.begin(), report.rows.end(), [](const auto& row) {
                return std::isnan(row.ratio);
            }))
            warn("some sites have no observed pass on record, so they have no detection "
                 "ratio, and are listed by their passes alone");
        write_file(d_out, is_csv ? monthly_csv(report) : monthly_workbook(report));

        json sites = json::array();
        for (const auto& row : report.rows)
            sites.push_back({ { "id", row.site.id },
                              { "site_id", site_code(report.mid, row.site.id) },
                              { "passes", row.passes },
                              { "ratio", row.ratio },
                              { "carried_over", row.is_carried_over } });
        if (wants_json)
            print_json({ { "file", d_out }, { "sites", sites } });
        else
            print(fmt::format("Wrote {}, with {} site{}",
                              d_out,
                              sites.size(),
                              sites.size() == 1 ? "" : "s"));
    }

    std::string d_campaign;
    std::string d_out;
    time_span d_month;
    std::optional<int64_t> d_mid;
    listing_rules d_rules;
};

} // namespace

monthly_report make_monthly_report(const campaign& source,
                                   const time_span& month,
                                   const listing_rules& rules)
{
    monthly_report report{
        month, load_mid(source), rules, {}, has_simulated_receptions(source)
    };
    const pass_log log(observed_passes(source));
    const site_rules grouping = load_site_rules(source);
    for (const auto& site : load_sites(source, rules.least_passes))
        if (auto row = list_site(
                site, load_solutions(source, site.id), log, month, grouping, rules))
            report.rows.push_back(std::move(*row));
    std::sort(report.rows.begin(), report.rows.end(), [](const auto& a, const auto& b) {
        return a.site.id < b.site.id;
    });
    return report;
}

std::unique_ptr<command> make_itu_report()
{
    return std::make_unique<itu_report_command>();
}

} // namespace gr::emscan::app
