// SPDX-License-Identifier: GPL-3.0-or-later
#include "json_output.h"
#include "orbit_input.h"
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

class elements_command : public command
{
    void declare(flags& options) override
    {
        options.required("file", "FILE", d_input.path, "TLE or OMM elements");
        d_input.declare_checksums(options);
    }

    void run() override
    {
        const elements_file file = d_input.read();
        json sets = json::array();
        std::vector<std::vector<std::string>> rows{
            { "sat", "name", "epoch", "period min", "inclination", "eccentricity" }
        };
        for (const auto& each : file.sets) {
            sets.push_back({ { "sat", each.number },
                             { "name", each.name },
                             { "epoch", format_time(each.epoch) },
                             { "mean_motion_rev_per_day", each.mean_motion_rev_per_day },
                             { "eccentricity", each.eccentricity },
                             { "inclination_deg", each.inclination_deg },
                             { "node_deg", each.node_deg },
                             { "perigee_deg", each.perigee_deg },
                             { "mean_anomaly_deg", each.mean_anomaly_deg },
                             { "bstar", each.bstar } });
            rows.push_back({ std::to_string(each.number),
                             each.name,
                             to_second(each.epoch),
                             fixed(each.period_s() / 60, 1),
                             fixed(each.inclination_deg, 2),
                             fixed(each.eccentricity, 4) });
        }
        if (wants_json) {
            print_json({ { "format", file.format },
                         { "rejected", file.rejected },
                         { "sets", sets } });
            return;
        }
        print_table(rows);
        print(fmt::format("\n{} sets as {}, and {} left out",
                          file.sets.size(),
                          file.format,
                          file.rejected));
    }

    orbit_input d_input;
};

} // namespace

std::unique_ptr<command> make_elements() { return std::make_unique<elements_command>(); }

} // namespace gr::emscan::app
