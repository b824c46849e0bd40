// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "findings.h"
#include <gnuradio/emscan/formats/survey_json.h>

namespace gr::emscan::app {
namespace {

class analyze_command : public command
{
    void declare(flags& options) override
    {
        d_request.declare(options);
        d_request.declare_baseline(options);
    }

    void run() override
    {
        const findings found(d_request);
        if (wants_json) {
            print_json(found.document(false));
        } else {
            found.print_overview();
            found.print_directions();
        }
    }

    findings_request d_request;
};

} // namespace

std::unique_ptr<command> make_analyze() { return std::make_unique<analyze_command>(); }

} // namespace gr::emscan::app
