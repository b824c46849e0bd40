// SPDX-License-Identifier: GPL-3.0-or-later
#include "demo_files.h"
#include "demos.h"
#include "findings.h"
#include "scan_run.h"
#include <gnuradio/emscan/formats/file.h>
#include <fmt/format.h>
#include <random>

namespace gr::emscan::app {
namespace {

constexpr int mast_count = 115;
constexpr int station_count = 925;
constexpr double channel_hz = 200e3;
constexpr double too_strong_db = 12;

struct city {
    std::vector<licensed_transmitter>
        licensed; ///< the first is the one that is overpowered
    licensed_transmitter pirate;
    std::string list = "name,latitude,longitude,freq_mhz,bandwidth_khz,erp_w,height_m\n";
};

/// A GSM network like that of SM.2454's example. Channels 60 to 62 are free.
city plan_city(const geo_position& centre)
{
    std::mt19937 random(2454);
    const auto draw = [&](double low, double high) {
        return low + (high - low) * static_cast<double>(random()) / 0x1p32;
    };
    std::vector<geo_position> masts{ destination(centre, { 3, 50 }) };
    while (masts.size() < mast_count) {
        const double distance_km = 22 * std::sqrt(draw(0.008, 1));
        masts.push_back(destination(centre, { distance_km, draw(0, 360) }));
    }
    city made{ {},
               { "unlicensed", destination(centre, { 4.2, 215 }), 947.23e6, 0, 14, 15 } };
    for (int i = 0; i < station_count; ++i) {
        const int channel = 1 + (i * 37 + i / 121) % 121;
        const double erp_w =
            i == 0 ? 10 : std::round(10 * 1.5 * std::pow(20 / 1.5, draw(0, 1))) / 10;
        const licensed_transmitter& each =
            made.licensed.emplace_back(licensed_transmitter{
                fmt::format("Mast {} / {}", i % mast_count + 1, i / mast_count + 1),
                masts[i % mast_count],
                935e6 + channel_hz * (channel < 60 ? channel : channel + 3),
                channel_hz,
                to_db(erp_w) + 2.15,
                25.0 + i % mast_count % 4 * 5 });
        made.list += fmt::format("{},{:.6f},{:.6f},{:.1f},200,{},{}\n",
                                 each.name,
                                 each.place.lat_deg,
                                 each.place.lon_deg,
                                 each.freq_hz / 1e6,
                                 erp_w,
                                 each.height_m);
    }
    return made;
}

int64_t survey_city(station_file file,
                    const std::vector<licensed_transmitter>& on_air,
                    const geo_position& place,
                    const std::string& name,
                    const std::string& path)
{
    file.setup.info.position = place;
    file.setup.info.site = name;
    std::vector<emitter>& emitters = file.simulated.world.emitters;
    emitters.clear();
    for (const auto& each : on_air) {
        const course way = course_between(place, each.place);
        const double loss_db = hata_loss(each.freq_hz,
                                         1e3 * way.distance_km,
                                         each.height_m,
                                         file.setup.info.antenna_height_m,
                                         surroundings::urban)
                                   .loss_db;
        // No path is quite as the model says.
        emitters.push_back(
            { each.name,
              each.bandwidth_hz > 0 ? emitter_kind::noise : emitter_kind::carrier,
              { way.azimuth_deg, 0 },
              each.freq_hz,
              each.eirp_dbw + 30 - loss_db + 1.5 * std::sin(1e3 * way.distance_km),
              each.bandwidth_hz });
    }
    tell("Surveying the city from " + name);
    return run_survey(file, path, false, false);
}

} // namespace

json run_city_demo(const std::string& folder, const std::string& tiles)
{
    make_folder(folder);
    write_file(folder + "/station.toml", city_toml);
    const station_file file = read_station_file(folder + "/station.toml");
    const geo_position centre = file.setup.info.position.value();
    const city made = plan_city(centre);
    findings_request request{ folder + "/lawful.db" };
    request.norms.list_path = folder + "/transmitters.csv";
    request.norms.options.area = surroundings::urban;
    request.tiles = tiles;
    write_file(request.norms.list_path, made.list);

    remove_campaign(request.campaign);
    request.survey = survey_city(file, made.licensed, centre, "Centre", request.campaign);
    json result{ { "lawful", findings(request).document(false)["violations"] } };

    std::vector<licensed_transmitter> on_air = made.licensed;
    on_air.front().eirp_dbw += too_strong_db;
    on_air.push_back(made.pirate);
    request.campaign = folder + "/city.db";
    remove_campaign(request.campaign);
    survey_city(
        file, on_air, destination(centre, { 5.5, 262 }), "West", request.campaign);
    survey_city(
        file, on_air, destination(centre, { 5.8, 172 }), "South", request.campaign);
    request.survey = survey_city(file, on_air, centre, "Centre", request.campaign);
    const findings found(request);
    const json document = found.document(false);
    result["violations"] = document["violations"];
    for (auto& each : result["violations"]) {
        const licensed_transmitter& truth =
            each["kind"] == "unlicensed" ? made.pirate : made.licensed.front();
        each["true_azimuth_deg"] = course_between(centre, truth.place).azimuth_deg;
        if (each["fix"].is_null())
            continue;
        const cross_fix& fix = found.spatial().fixes().at(each["fix"]);
        each.update({ { "sites", fix.sightings.size() },
                      { "miss_km", distance_km(fix.place, truth.place) },
                      { "major_km", fix.ellipse95.major_km },
                      { "inside",
                        fix.ellipse95.holds(course_between(fix.place, truth.place)) } });
    }
    result["report"] = write_report(found, folder);
    return result;
}

void print_city_demo(const json& result)
{
    print(fmt::format("\nA city of {} licensed stations on {} masts gives {} violations "
                      "while all keep to their licences.\n"
                      "With one {:g} dB too strong and one unlicensed:",
                      station_count,
                      mast_count,
                      result["lawful"].size(),
                      too_strong_db));
    std::vector<std::vector<std::string>> rows{ { "found",
                                                  "MHz",
                                                  "dB over",
                                                  "azimuth",
                                                  "true",
                                                  "sites",
                                                  "fix: km out",
                                                  "ellipse km" } };
    for (const auto& each : result["violations"])
        rows.push_back({ each["kind"],
                         fixed(each.value("freq_hz", missing) / 1e6, 3),
                         fixed(each["excess_db"], 1),
                         fixed(each["azimuth_deg"], 1),
                         fixed(each["true_azimuth_deg"], 1),
                         fixed(each.value("sites", missing), 0),
                         fixed(each.value("miss_km", missing), 2),
                         fixed(each.value("major_km", missing), 2) });
    print_table(rows);
    print("\nNorms and fixes: " + result["report"].get<std::string>());
}

} // namespace gr::emscan::app
