// SPDX-License-Identifier: GPL-3.0-or-later
#include "demo_files.h"
#include "demos.h"
#include "drawing.h"
#include "findings.h"
#include "json_output.h"
#include "scan_run.h"
#include "track_run.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/survey_json.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

/// The nearest bearing whose band holds the emitter's frequency.
const bearing* bearing_of(const emitter& truth, const survey_analysis& analysis)
{
    const bearing* best = nullptr;
    for (const auto& each : analysis.bearings)
        if (each.band && truth.freq_hz >= each.band->low_hz &&
            truth.freq_hz <= each.band->high_hz &&
            (!best || separation_deg(each.towards, truth.bearing) <
                          separation_deg(best->towards, truth.bearing)))
            best = &each;
    return best;
}

class demo_command : public command
{
    void declare(flags& options) override
    {
        options.optional(
            "job",
            "survey|sky|406|sharing",
            [this](const std::string& text) {
                d_job = static_cast<job>(
                    choose("demo", text, { "survey", "sky", "406", "sharing" }));
            },
            "Which job to simulate");
        options.optional("--out",
                         "DIR",
                         d_folder,
                         "The folder for the campaign and its report (emscan-demo)");
        declare_tiles(options, d_tiles);
    }

    void run() override
    {
        make_folder(d_folder);
        if (d_job == job::distress_band)
            run_406_demo(d_folder, d_tiles, wants_json);
        else if (d_job == job::sharing)
            run_sharing_demo(d_folder, wants_json);
        else
            run_scan_demo(d_job == job::sky);
    }

    void run_scan_demo(bool is_sky) const
    {
        const std::string station_path =
            d_folder + (is_sky ? "/demo-sky.toml" : "/demo-station.toml");
        write_file(station_path, is_sky ? sky_toml : simulated_toml);
        if (is_sky)
            write_file(d_folder + "/glonass-nominal.csv", glonass_nominal_csv);
        const station_file file = read_station_file(station_path);
        findings_request request{ d_folder + (is_sky ? "/demo-sky.db" : "/demo.db") };
        if (is_sky) {
            remove_campaign(request.campaign);
            run_track(file, request.campaign, { missing, 1 });
            if (was_interrupted())
                throw std::runtime_error("interrupted");
        } else {
            request.survey = run_survey(file, request.campaign, false);
        }
        request.tiles = d_tiles;
        const findings found(request);
        const std::string page = write_report(found, d_folder);
        const json city = is_sky ? json() : run_city_demo(d_folder + "/city", d_tiles);
        if (wants_json) {
            print_document(file.simulated.world, found, page, city);
        } else if (is_sky) {
            print_sky(file.simulated.world, found, page);
        } else {
            print_text(file.simulated.world, found, page);
            print_city_demo(city);
        }
    }

    static void print_document(const scene& truth,
                               const findings& found,
                               const std::string& page,
                               const json& city)
    {
        json document = found.document(false);
        if (!city.is_null())
            document["city"] = city;
        for (const auto& each : truth.emitters)
            document["truth"].push_back(
                { { "name", each.name },
                  { "kind", to_string(each.kind) },
                  { "azimuth_deg", each.satellite ? missing : each.bearing.azimuth_deg },
                  { "elevation_deg",
                    each.satellite ? missing : each.bearing.elevation_deg },
                  { "power_dbm", each.power_dbm },
                  { "freq_hz", each.freq_hz } });
        document["report"] = page;
        print_json(document);
    }

    static void
    print_text(const scene& truth, const findings& found, const std::string& page)
    {
        found.print_overview();
        std::vector<std::vector<std::string>> rows{ { "planted emitter",
                                                      "MHz",
                                                      "true azimuth",
                                                      "found",
                                                      "sigma",
                                                      "true elevation",
                                                      "found",
                                                      "class" } };
        for (const auto& each : truth.emitters) {
            bearing lost;
            lost.towards = { missing, missing };
            lost.sigma_deg = missing;
            const bearing* match = bearing_of(each, found.analysis());
            const bearing& seen = match ? *match : lost;
            rows.push_back({ each.name,
                             fixed(each.freq_hz / 1e6, 3),
                             fixed(each.bearing.azimuth_deg, 1),
                             fixed(seen.towards.azimuth_deg, 1),
                             fixed(seen.sigma_deg, 1),
                             fixed(each.bearing.elevation_deg, 1),
                             fixed(seen.towards.elevation_deg, 1),
                             match ? to_string(seen.kind) : "not found" });
        }
        print("");
        print_table(rows);
        print("\nReport: " + page);
    }

    static void
    print_sky(const scene& truth, const findings& found, const std::string& page)
    {
        found.print_overview();
        std::vector<std::vector<std::string>> rows{
            { "planted emitter", "MHz", "azimuth", "elevation", "dBm on the axis" }
        };
        for (const auto& each : truth.emitters)
            rows.push_back(
                { each.name,
                  fixed(each.freq_hz / 1e6, 4),
                  fixed(each.satellite ? missing : each.bearing.azimuth_deg, 1),
                  fixed(each.satellite ? missing : each.bearing.elevation_deg, 1),
                  fixed(each.power_dbm + truth.antennas.front().pattern.gain_dbi, 1) });
        print("");
        print_table(rows);
        print("\nReport: " + page);
    }

    enum class job { survey, sky, distress_band, sharing };

    job d_job = job::survey;
    std::string d_tiles = usual_tiles;
    std::string d_folder = "emscan-demo";
};

} // namespace

void remove_campaign(const std::string& path)
{
    for (const char* suffix : { "", "-wal", "-shm" })
        std::filesystem::remove(path + suffix);
}

std::unique_ptr<command> make_demo() { return std::make_unique<demo_command>(); }

} // namespace gr::emscan::app
