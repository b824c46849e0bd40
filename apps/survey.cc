// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "findings.h"
#include "scan_run.h"
#include <gnuradio/emscan/formats/survey_json.h>

namespace gr::emscan::app {
namespace {

class survey_command : public command
{
    void declare(flags& options) override
    {
        options.required("station", "STATION.toml", d_station, "The station and its job");
        options.required("--db",
                         "FILE",
                         d_request.campaign,
                         "The campaign, which is made if it is missing");
        options.toggle("--resume", d_resume, "Go on with the campaign's last survey");
    }

    void run() override
    {
        d_request.survey =
            run_survey(read_station_file(d_station), d_request.campaign, d_resume);
        const findings found(d_request);
        if (wants_json)
            print(analysis_json(found.analysis(), found.changes(), false));
        else
            found.print_overview();
    }

    std::string d_station;
    findings_request d_request;
    bool d_resume = false;
};

} // namespace

std::unique_ptr<command> make_survey() { return std::make_unique<survey_command>(); }

} // namespace gr::emscan::app
