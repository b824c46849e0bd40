// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "json_output.h"
#include <gnuradio/emscan/store/merge.h>

namespace gr::emscan::app {
namespace {

class merge_command : public command
{
    void declare(flags& options) override
    {
        options.repeated("input",
                         "FILE",
                         d_inputs,
                         "The campaigns to take from, which are not changed");
        options.required("--db,--out",
                         "FILE",
                         d_campaign,
                         "The campaign to add to, which is made if it is missing");
    }

    void run() override
    {
        for (const auto& path : d_inputs)
            campaign(path, campaign::access::read)
                .path(); // a bad one stops it before any change
        campaign target(d_campaign, campaign::access::write);
        json list = json::array();
        std::vector<std::vector<std::string>> rows{ { "new from",
                                                      "surveys",
                                                      "measurements",
                                                      "passes",
                                                      "solutions",
                                                      "closed sites" } };
        for (const auto& path : d_inputs) {
            const merge_counts added = merge_campaign(target, path);
            list.push_back({ { "input", path },
                             { "surveys", added.surveys },
                             { "measurements", added.measurements },
                             { "passes", added.passes },
                             { "solutions", added.solutions },
                             { "closed_sites", added.closed_sites } });
            rows.push_back({ path });
            for (const int64_t count : { added.surveys,
                                         added.measurements,
                                         added.passes,
                                         added.solutions,
                                         added.closed_sites })
                rows.back().push_back(std::to_string(count));
        }
        if (wants_json)
            print_json({ { "merged", list } });
        else
            print_table(rows);
    }

    std::vector<std::string> d_inputs;
    std::string d_campaign;
};

} // namespace

std::unique_ptr<command> make_merge() { return std::make_unique<merge_command>(); }

} // namespace gr::emscan::app
