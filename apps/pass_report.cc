// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include "doppler_report.h"
#include "drawing.h"
#include "map_json.h"
#include <gnuradio/emscan/doppler/prediction.h>
#include <gnuradio/emscan/formats/cities.h>
#include <gnuradio/emscan/formats/file.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

constexpr size_t most_map_centres = 40;

json curve_json(const reception& pass, const located_curve& located)
{
    const doppler_curve& curve = located.curve;
    json item{ { "id", curve.id },
               { "kind", to_string(curve.kind) },
               { "group", curve.group == 0 ? curve.id : curve.group },
               { "hex_id", curve.hex_id },
               { "snr_db", curve.snr_db() },
               { "error", located.error },
               { "solution", nullptr } };
    for (const auto& point : curve.points) {
        item["times_s"].push_back(
            std::round(to_seconds(point.time - pass.when.start) * 100) / 100);
        item["freqs_hz"].push_back(std::round(point.freq_hz * 10) / 10);
    }
    if (!located.solution)
        return item;
    item["solution"] = as_json(pass, located);
    for (size_t i = 0; i < located.solution->candidates.size() && !curve.is_sideband();
         ++i) {
        const position_candidate& each = located.solution->candidates[i];
        item["solution"]["candidates"][i].update(
            { { "near", describe_place(each.place) },
              { "residuals_hz", residuals_hz(curve, pass.satellite, each) } });
    }
    return item;
}

json map_of(const reception& pass, const std::string& tiles)
{
    std::vector<map_feature> features;
    std::vector<geo_position> centres;
    time_span flown = pass.when;
    for (const auto& each : pass.curves) {
        if (!each.solution || each.curve.is_sideband())
            continue;
        const size_t first = features.size();
        add_features(features, solution_row(pass, each), std::to_string(each.curve.id));
        for (size_t i = first; i < features.size(); ++i)
            features[i].properties.emplace_back("key",
                                                static_cast<double>(each.curve.id));
        for (const auto& candidate : each.solution->candidates)
            if (centres.size() < most_map_centres)
                centres.push_back(candidate.place);
        const utc_ns tca = each.solution->candidates.front().tca.value_or(flown.start);
        if (tca > pass.when.start - to_ns(900))
            flown = { std::min(flown.start, tca), std::max(flown.end, tca) };
    }
    features.push_back({ map_feature::shape::line,
                         "track",
                         pass.satellite.label(),
                         ground_track(pass.satellite, flown, 15) });
    if (pass.station)
        features.push_back({ map_feature::shape::point,
                             "station",
                             pass.lut.empty() ? "Station" : pass.lut,
                             { *pass.station } });
    if (centres.empty())
        centres.push_back(features.front().places[features.front().places.size() / 2]);
    return map_json(features, centres, tiles);
}

} // namespace

std::string write_pass_report(const reception& pass,
                              const std::string& folder,
                              const std::string& tiles)
{
    json document{ { "subject", "pass" },
                   { "id", pass.id },
                   { "source", pass.source },
                   { "lut", pass.lut },
                   { "satellite", pass.satellite.label() },
                   { "orbit", pass.orbit },
                   { "epoch", to_second(pass.satellite.epoch) },
                   { "start", to_millisecond(pass.when.start) },
                   { "end", to_second(pass.when.end) },
                   { "length_s", pass.when.length_s() },
                   { "simulated", pass.simulated },
                   { "locked_share", pass.locked_share },
                   { "steady_hz", pass.others.steady_hz },
                   { "products", pass.others.products },
                   { "throughput", as_json(pass.throughput) },
                   { "warnings", json::array() },
                   { "correction",
                     { { "reference", pass.correction.reference },
                       { "time_s", pass.correction.time_s },
                       { "freq_hz", pass.correction.freq_hz } } },
                   { "curves", json::array() },
                   { "bursts", json::array() },
                   { "lost", json::array() },
                   { "waterfall", nullptr },
                   { "map", map_of(pass, tiles) } };
    if (is_old(pass.satellite, pass.when.start))
        document["warnings"].push_back(age_warning(pass.satellite, pass.when.start));
    for (const auto& each : pass.curves)
        document["curves"].push_back(curve_json(pass, each));
    for (const auto& each : pass.bursts)
        document["bursts"].emplace_back(as_json(each))["time_s"] =
            each.time ? to_seconds(*each.time - pass.when.start) : missing;
    for (const auto& each : pass.lost)
        document["lost"].emplace_back(as_json(each))["time_s"] =
            to_seconds(each.time - pass.when.start);

    if (const waterfall& picture = pass.picture; picture.rows() > 0) {
        make_folder(folder + "/figures");
        write_file(folder + "/figures/waterfall.u8",
                   { reinterpret_cast<const char*>(picture.cells.data()),
                     picture.rows() * picture.columns });
        document["waterfall"] = { { "file", "figures/waterfall.u8" },
                                  { "columns", picture.columns },
                                  { "start_s",
                                    to_seconds(picture.start - pass.when.start) },
                                  { "row_s", picture.row_s },
                                  { "low_hz", picture.low_hz },
                                  { "bin_hz", picture.bin_hz },
                                  { "step_db", waterfall::step_db } };
    }
    return draw_report(folder, dump(document));
}

} // namespace gr::emscan::app
