// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "doppler_report.h"
#include "pass_watch.h"
#include <gnuradio/emscan/alert_delivery.h>
#include <gnuradio/emscan/store/receptions.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

// The computer's clock stamps samples when they arrive, which is a buffer or two late.
constexpr double live_clock_error_s = 0.05;

listening
settings_of(const station_file& file, const tracked_pass& pass, const geo_position& site)
{
    const locate_job& job = file.locate.value();
    listening settings{ {}, {}, job.solving.processor };
    if (job.downlink) {
        settings.downlink = downlink_settings{ *job.downlink };
        settings.downlink->path = { { pass.satellite }, site };
    } else {
        settings.search.band = file.setup.band;
        settings.wants_beacons = file.setup.band.low_hz < distress_band.high_hz &&
                                 file.setup.band.high_hz > distress_band.low_hz;
    }
    return settings;
}

void tell_findings(const reception& pass)
{
    for (const auto& each : pass.curves)
        if (each.solution && !each.curve.is_sideband()) {
            const position_candidate& best = each.solution->candidates.front();
            tell(fmt::format("{} on {:.4f} MHz at {:.3f}, {:.3f}, within {:.1f} km; "
                             "{:.0f} % for this side, {}",
                             each.curve.kind == curve_kind::beacon
                                 ? "Beacon " + each.curve.hex_id
                                 : "Emitter (" + to_string(each.curve.kind) + ")",
                             best.freq_hz / 1e6,
                             best.place.lat_deg,
                             best.place.lon_deg,
                             best.ellipse95.major_km,
                             100 * best.probability,
                             each.solution->quality()));
        }
    if (pass.curves.empty())
        tell("No curve was heard");
}

} // namespace

std::string pass_name(const element_set& satellite, utc_ns start)
{
    std::string stamp = to_second(start);
    stamp.erase(std::remove_if(stamp.begin(),
                               stamp.end(),
                               [](char c) { return c == '-' || c == ':'; }),
                stamp.end());
    return fmt::format("{}_{}", satellite.number, stamp);
}

pass_watch::pass_watch(gr::top_block& graph,
                       const station_file& file,
                       const station_radio& radio,
                       const tracked_pass& pass,
                       const geo_position& site)
    : d_file(file),
      d_pass(pass),
      d_site(site),
      d_listener(graph,
                 radio.source,
                 { radio.state.rate_hz,
                   radio.state.center_hz,
                   {},
                   radio.kind == stream_source::live },
                 settings_of(file, pass, site))
{
}

void pass_watch::conclude(const std::string& campaign_path)
{
    const locate_job& job = d_file.locate.value();
    reception pass = d_listener.take();
    pass.locked_share *= pass.when.length_s();
    pass.when.start = std::max(pass.when.start, d_pass.when.start);
    pass.locked_share = std::min(pass.locked_share / pass.when.length_s(), 1.0);
    // A pass that was not heard must not count against a site's detection ratio.
    if (pass.when.length_s() < 10 || pass.locked_share < 0.02) {
        warn("the satellite was not heard, so the pass is not on record as observed");
        return;
    }
    pass.source = "track";
    pass.lut = d_file.setup.info.site;
    pass.station = d_site;
    pass.satellite = d_pass.satellite;
    pass.simulated = d_file.setup.radio.driver == "sim";
    for (auto& each : pass.curves)
        each.curve.source = fmt::format("track#{}", each.curve.id);
    solving_options options = job.solving;
    options.locator.clock_error_s = pass.simulated ? 0 : live_clock_error_s;
    solve_reception(pass, options);
    tell_findings(pass);

    campaign store(campaign_path, campaign::access::write);
    pass.id = add_reception(store, pass);
    update_sites(store, load_site_rules(store));
    for (const auto& problem :
         deliver_alerts(store,
                        job.alerts,
                        { "console", [](const site_alert&, const alert_texts& texts) {
                             tell(texts.text);
                         } }))
        warn(problem);
    try {
        if (!job.report_folder.empty() && !was_interrupted())
            tell("Report: " +
                 write_pass_report(pass,
                                   job.report_folder + "/" +
                                       pass_name(pass.satellite, d_pass.when.start),
                                   job.tiles));
    } catch (const std::exception& error) {
        warn(error.what());
    }
}

} // namespace gr::emscan::app
