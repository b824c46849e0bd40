// SPDX-License-Identifier: GPL-3.0-or-later
#include "demo_files.h"
#include "demos.h"
#include "doppler_output.h"
#include "doppler_report.h"
#include "itu_report.h"
#include "track_run.h"
#include <gnuradio/emscan/alert_delivery.h>
#include <gnuradio/emscan/formats/elements_file.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/sim/curve_scene.h>
#include <gnuradio/emscan/store/receptions.h>
#include <fmt/format.h>
#include <filesystem>
#include <future>

namespace gr::emscan::app {
namespace {

constexpr int64_t demo_mid = 227;
constexpr double share_on_air = 0.5;

void stop_if_interrupted()
{
    if (was_interrupted())
        throw std::runtime_error("interrupted");
}

/// The month's other passes. Each interferer is on the air in some of them.
std::vector<reception> simulate_month(const station_file& file,
                                      const std::vector<ground_transmitter>& transmitters,
                                      const reception& first)
{
    std::mt19937_64 random(2258);
    std::vector<reception> passes;
    const geo_position site = file.simulated.world.site;
    for (utc_ns day = first.when.end + to_ns(600);
         day < month_of(first.when.start).end - to_ns(86400);
         day += to_ns(86400)) {
        const element_set elements = renewed(first.satellite, day);
        for (const auto& each :
             find_passes({ elements, site }, { day, day + to_ns(86400) }, horizon(5))
                 .passes) {
            std::vector<ground_transmitter> active;
            std::copy_if(transmitters.begin(),
                         transmitters.end(),
                         std::back_inserter(active),
                         [&](const auto& source) {
                             return source.kind != transmitter_kind::beacon &&
                                    source.bandwidth_hz < 10e3 &&
                                    std::bernoulli_distribution(share_on_air)(random);
                         });
            reception& pass = passes.emplace_back(
                simulate_pass(active, elements, { each.aos, each.los }, {}, random));
            pass.lut = first.lut;
            pass.station = site;
        }
    }
    return passes;
}

void run_month(const station_file& file,
               const std::vector<ground_transmitter>& transmitters,
               const reception& first,
               campaign& store,
               const std::string& spool)
{
    std::vector<reception> passes = simulate_month(file, transmitters, first);
    const auto solve_alternate = [&](size_t start) {
        for (size_t i = start; i < passes.size() && !was_interrupted(); i += 2)
            solve_reception(passes[i], {});
    };
    tell(fmt::format("Locating a month of {} passes", passes.size()));
    auto other_half = std::async(std::launch::async, solve_alternate, 1);
    solve_alternate(0);
    other_half.get();
    for (size_t i = 0; i < passes.size(); ++i) {
        stop_if_interrupted();
        add_reception(store, passes[i]);
        // A station does this after each pass. Every few days is quicker, and ends alike.
        if (i % 20 == 19 || i + 1 == passes.size())
            update_sites(store, {});
    }
    for (const auto& problem : deliver_alerts(store, { spool }))
        warn(problem);
}

/// The curve that lies nearest to a transmitter, on either side, among those of its sort.
const located_curve* curve_of(const ground_transmitter& truth, const reception& pass)
{
    const located_curve* best = nullptr;
    double least_km = 100;
    for (const auto& each : pass.curves)
        for (size_t i = 0; each.solution && !each.curve.is_sideband() &&
                           i < each.solution->candidates.size();
             ++i)
            if (const double miss_km = distance_km(each.solution->candidates[i].place,
                                                   truth.position.value());
                miss_km < least_km && (each.curve.kind == curve_kind::beacon) ==
                                          (truth.kind == transmitter_kind::beacon)) {
                least_km = miss_km;
                best = &each;
            }
    return best;
}

json compare_with_truth(const std::vector<ground_transmitter>& transmitters,
                        const reception& pass,
                        const std::vector<interference_site>& sites)
{
    json list = json::array();
    for (const auto& truth : transmitters) {
        if (!truth.position)
            continue;
        json& item = list.emplace_back(json{ { "name", truth.name },
                                             { "kind", to_string(truth.kind) },
                                             { "lat_deg", truth.position->lat_deg },
                                             { "lon_deg", truth.position->lon_deg },
                                             { "freq_hz", truth.freq_hz } });
        if (const located_curve* found = curve_of(truth, pass)) {
            const position_candidate& first = found->solution->candidates.front();
            item.update({ { "found_as", to_string(found->curve.kind) },
                          { "miss_km", distance_km(first.place, *truth.position) },
                          { "major_km", first.ellipse95.major_km },
                          { "probability", first.probability } });
        }
        for (const auto& site : sites)
            if (const double miss_km = distance_km(site.best.place, *truth.position);
                miss_km < 50 && site.passes > 1 && !item.contains("site"))
                item.update({ { "site", site.id },
                              { "site_passes", site.passes },
                              { "site_miss_km", miss_km },
                              { "site_radius_km", site.best.radius_km } });
    }
    return list;
}

void print_text(const json& result, const reception& pass)
{
    std::vector<std::vector<std::string>> rows{ { "planted",
                                                  "MHz",
                                                  "found as",
                                                  "one pass: km out",
                                                  "ellipse km",
                                                  "probability",
                                                  "month: passes",
                                                  "km out",
                                                  "radius km" } };
    for (const auto& each : result["truth"])
        rows.push_back({ each["name"],
                         fixed(each.value("freq_hz", missing) / 1e6, 4),
                         each.value("found_as", "not located"),
                         fixed(each.value("miss_km", missing), 1),
                         fixed(each.value("major_km", missing), 1),
                         fixed(each.value("probability", missing), 2),
                         fixed(each.value("site_passes", missing), 0),
                         fixed(each.value("site_miss_km", missing), 1),
                         fixed(each.value("site_radius_km", missing), 1) });
    print_table(rows);
    print("");
    for (const auto& each : pass.lost)
        print(fmt::format("Lost a burst of {} at {}: {}",
                          each.hex_id,
                          to_second(each.time).substr(11, 8),
                          each.cause));
    for (const auto& [label, key] : { std::pair("\nPass:     ", "report"),
                                      std::pair("Sites:    ", "sites_report"),
                                      std::pair("Alerts:   ", "alerts"),
                                      std::pair("Workbook: ", "workbook") })
        print(label + result[key].get<std::string>());
}

} // namespace

void run_406_demo(const std::string& folder, const std::string& tiles, bool wants_json)
{
    const std::string whole = std::filesystem::absolute(folder).lexically_normal();
    write_file(whole + "/demo-lut.toml", lut_toml);
    write_file(whole + "/sarsat-nominal.csv", sarsat_nominal_csv);
    const station_file file = read_station_file(whole + "/demo-lut.toml");
    const std::vector<ground_transmitter>& transmitters =
        file.simulated.world.emitters.back().repeater.value().transmitters;
    const std::string path = whole + "/demo-406.db";
    remove_campaign(path);
    run_track(file, path, { missing, 1 });
    stop_if_interrupted();

    campaign store(path, campaign::access::write);
    store_mid(store, demo_mid);
    const reception pass = load_reception(store);
    json result{ { "solutions", json::array() },
                 { "lost", json::array() },
                 { "sites", json::array() },
                 { "report", write_pass_report(pass, whole, tiles) },
                 { "alerts", whole + "/alerts" },
                 { "workbook", whole + "/itu-report.xlsx" } };
    run_month(file, transmitters, pass, store, result["alerts"]);
    write_file(
        result["workbook"],
        monthly_workbook(make_monthly_report(store, month_of(pass.when.start), {})));
    result["sites_report"] = write_sites_report(path, whole + "/sites", tiles);

    const std::vector<interference_site> sites = load_sites(store);
    result["truth"] = compare_with_truth(transmitters, pass, sites);
    for (const auto& each : pass.curves)
        if (each.solution)
            result["solutions"].push_back(as_json(pass, each));
    for (const auto& each : pass.lost)
        result["lost"].push_back(as_json(each));
    for (const auto& each : sites)
        result["sites"].push_back(as_json(each, {}, demo_mid));
    if (wants_json)
        print_json(result);
    else
        print_text(result, pass);
}

} // namespace gr::emscan::app
