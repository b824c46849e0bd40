// SPDX-License-Identifier: GPL-3.0-or-later
#include "json_output.h"
#include "orbit_input.h"
#include "track_run.h"
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

json plan_json(const planned_pass& planned)
{
    const auto& [pass, max_elevation_deg, plan] = planned;
    json item = { { "sat", pass.satellite.number },
                  { "name", pass.satellite.name },
                  { "start", to_millisecond(pass.when.start) },
                  { "end", to_millisecond(pass.when.end) },
                  { "max_elevation_deg", max_elevation_deg },
                  { "mode", plan.mode },
                  { "worst_error_deg", plan.worst_error_deg },
                  { "losses", json::array() } };
    for (const auto& loss : plan.losses)
        item["losses"].push_back({ { "start", to_millisecond(loss.when.start) },
                                   { "end", to_millisecond(loss.when.end) },
                                   { "azimuth_deg", loss.where.azimuth_deg },
                                   { "elevation_deg", loss.where.elevation_deg },
                                   { "worst_error_deg", loss.worst_deg },
                                   { "cause", loss.cause } });
    for (const auto& command : plan.commands)
        item["commands"].push_back({ { "time", to_millisecond(command.time) },
                                     { "azimuth_deg", command.angles.azimuth_deg },
                                     { "elevation_deg", command.angles.elevation_deg } });
    return item;
}

class track_command : public command
{
    void declare(flags& options) override
    {
        options.required("station",
                         "STATION.toml",
                         d_station,
                         "The station, with [track] and its satellites");
        options.optional(
            "--db", "FILE", d_campaign, "The campaign, which is made if it is missing");
        options.number("--hours",
                       "H",
                       d_limits.hours,
                       1e-4,
                       24 * 366,
                       "Stop after this long (never; 24 in a simulation)");
        options.whole("--passes", d_limits.passes, 1, 1e9, "Stop after this many passes");
        options.toggle("--plan",
                       d_only_plans,
                       "List the schedule and the rotator's plans, and do nothing");
    }

    void run() override
    {
        if (d_only_plans) {
            print_plans(preview_track(read_station_file(d_station), d_limits));
            return;
        }
        if (d_campaign.empty())
            throw input_error("--db is required, unless --plan is given");
        const auto surveys =
            run_track(read_station_file(d_station), d_campaign, d_limits);
        if (wants_json)
            print_json({ { "surveys", surveys } });
        else if (surveys.empty())
            print("No pass was measured");
        else
            print(fmt::format("The passes are in {} as surveys {} to {}",
                              d_campaign,
                              surveys.front(),
                              surveys.back()));
    }

    void print_plans(const std::vector<planned_pass>& passes) const
    {
        json list = json::array();
        std::vector<std::vector<std::string>> rows{
            { "satellite", "start", "end", "elevation", "rotator" }
        };
        for (const auto& each : passes) {
            list.push_back(plan_json(each));
            rows.push_back({ each.pass.satellite.label(),
                             to_second(each.pass.when.start),
                             to_second(each.pass.when.end).substr(11, 8),
                             fixed(each.max_elevation_deg, 1),
                             each.pass.plan });
        }
        if (wants_json)
            print_json({ { "passes", list } });
        else if (passes.empty())
            print("No pass is due");
        else
            print_table(rows);
    }

    std::string d_station;
    std::string d_campaign;
    track_limits d_limits;
    bool d_only_plans = false;
};

} // namespace

std::unique_ptr<command> make_track() { return std::make_unique<track_command>(); }

} // namespace gr::emscan::app
