// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include "doppler_report.h"
#include "drawing.h"
#include "findings.h"
#include "json_output.h"
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/survey_json.h>

#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/store/receptions.h>

namespace gr::emscan::app {
namespace {

size_t nearest_point(const survey_analysis& analysis, utc_ns time)
{
    const auto& pass = analysis.survey->pass;
    if (!pass || analysis.scan.empty())
        throw input_error("this survey did not follow a pass");
    if (time < pass->when.start || time > pass->when.end)
        throw input_error("the pass ran from " + format_time(pass->when.start) + " to " +
                          format_time(pass->when.end));
    const auto distance = [&](const measurement* entry) {
        return std::abs(entry->data.time.value_or(0) - time);
    };
    return static_cast<size_t>(
        std::min_element(analysis.scan.begin(),
                         analysis.scan.end(),
                         [&](auto* a, auto* b) { return distance(a) < distance(b); }) -
        analysis.scan.begin());
}

class report_command : public command
{
    void declare(flags& options) override
    {
        d_request.declare(options);
        d_request.declare_baseline(options);
        options.repeated("--at",
                         "TIME",
                         d_times,
                         "Also draw a pass's spectrum at this time; may be repeated");
        options.required(
            "--out", "DIR", d_folder, "The folder for index.html and the figures");
        options.optional(
            "--what",
            "survey|pass|sites",
            [this](const std::string& text) {
                d_subject = static_cast<subject>(
                    choose("subject", text, { "survey", "pass", "sites" }));
            },
            "What to report on (what the campaign was last used for)");
        options.whole("--pass", d_pass, 1, 1e15, "Which located pass (the newest)");
        declare_tiles(options, d_request.tiles);
    }

    void run() override
    {
        const subject what = d_subject ? *d_subject : usual_subject();
        const std::string page =
            what == subject::survey ? write_report(findings(d_request), d_folder, d_times)
            : what == subject::sites
                ? write_sites_report(d_request.campaign, d_folder, d_request.tiles)
                : write_pass_report(
                      load_reception({ d_request.campaign, campaign::access::read },
                                     d_pass),
                      d_folder,
                      d_request.tiles);
        if (wants_json)
            print_json({ { "report", page } });
        else
            print("Report: " + page);
    }

    enum class subject { survey, pass, sites };

    subject usual_subject() const
    {
        if (d_pass)
            return subject::pass;
        if (d_request.survey || !d_times.empty() || !d_request.baseline.empty() ||
            !d_request.norms.list_path.empty() || prefers_surveys(d_request.campaign))
            return subject::survey;
        const campaign source(d_request.campaign, campaign::access::read);
        return count_receptions(source) == 1 && observed_solutions_only(source)
                   ? subject::pass
                   : subject::sites;
    }

    static bool observed_solutions_only(const campaign& source)
    {
        return count_solutions(source) <=
               static_cast<int64_t>(load_reception(source).curves.size());
    }

    std::optional<subject> d_subject;
    std::optional<int64_t> d_pass;

    findings_request d_request;
    std::string d_folder;
    std::vector<std::string> d_times;
};

} // namespace

std::string write_report(const findings& found,
                         const std::string& folder,
                         const std::vector<std::string>& chosen)
{
    std::vector<std::string> points;
    for (const auto& text : chosen)
        points.push_back(with_context("--at", [&] {
            return std::to_string(nearest_point(found.analysis(), parse_time(text)));
        }));
    return draw_report(folder, dump(found.document(true)), points);
}

std::unique_ptr<command> make_report() { return std::make_unique<report_command>(); }

} // namespace gr::emscan::app
