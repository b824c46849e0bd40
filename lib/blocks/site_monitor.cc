// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/alert_delivery.h>
#include <gnuradio/emscan/doppler_messages.h>
#include <gnuradio/emscan/site_monitor.h>
#include <gnuradio/emscan/store/doppler_fields.h>
#include <gnuradio/emscan/store/receptions.h>

namespace gr::emscan {
namespace {

class site_monitor_impl : public site_monitor, guarded_block
{
public:
    site_monitor_impl(const std::string& path,
                      const site_rules& rules,
                      alert_routes routes)
        : gr::block("site_monitor", no_streams(), no_streams()),
          d_campaign(path, campaign::access::write),
          d_rules(rules),
          d_routes(std::move(routes))
    {
        validate(rules);
        offer({ "alert", "report" });
        listen("solution", [this](const message::view& input) {
            const pass_solution solution = message::to_solution(input);
            update([&] { add_solutions(d_campaign, { solution }); });
        });
        listen("pass", [this](const message::view& input) {
            const reception pass = message::to_reception(input);
            update([&] { add_reception(d_campaign, pass); });
        });
    }

    bool start() override
    {
        update([] {});
        return true;
    }

    void set_alert_rule(int64_t passes, double radius_km) override
    {
        site_rules asked;
        asked.alert_passes = passes;
        asked.alert_radius_km = radius_km;
        validate(asked);
        defer("alert rule", [=] {
            d_rules.alert_passes = passes;
            d_rules.alert_radius_km = radius_km;
        });
    }

private:
    void before_done() override
    {
        update([] {});
    }

    void update(const std::function<void()>& store)
    {
        try {
            store();
            // A pass's solutions come together, and are judged together.
            if (nmsgs(pmt::intern("solution")) > 0)
                return;
            update_sites(d_campaign, d_rules);
            alert_listener listener{ "message port" };
            if (has_listeners("alert"))
                listener.take = [this](const site_alert& alert,
                                       const alert_texts& texts) {
                    message::builder made;
                    fields::of_findings(
                        alert.site,
                        made("site", alert.site.id)("reason", alert.reason)(
                            "name", texts.name)("text", texts.text)("json", texts.json));
                    send("alert", made.dict());
                };
            for (const auto& problem : deliver_alerts(d_campaign, d_routes, listener))
                report_trouble("warning", problem);
        } catch (const std::exception& error) {
            report_trouble("fault",
                           std::string("cannot update the sites: ") + error.what());
        }
    }

    campaign d_campaign;
    site_rules d_rules;
    alert_routes d_routes;
};

} // namespace

site_monitor::sptr site_monitor::make(const std::string& path,
                                      const site_rules& rules,
                                      const alert_routes& routes)
{
    return gnuradio::make_block_sptr<site_monitor_impl>(path, rules, routes);
}

} // namespace gr::emscan
