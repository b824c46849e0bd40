// SPDX-License-Identifier: GPL-3.0-or-later
#include "findings.h"
#include "json_output.h"
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/survey_json.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#include <csignal>
#include <filesystem>

namespace fs = std::filesystem;

namespace gr::emscan::app {
namespace {

constexpr double drawing_timeout_s = 900;

/// The folder that holds gnuradio/emscan: in the build tree, or where it was installed.
fs::path python_folder()
{
    const fs::path beside = fs::read_symlink("/proc/self/exe").parent_path();
    const fs::path built = beside / ".." / "python_modules";
    return fs::exists(built) ? built : beside / EMSCAN_PYTHON_FROM_BIN;
}

void run_python(std::vector<std::string> words)
{
    const char* known = std::getenv("PYTHONPATH");
    setenv("PYTHONPATH",
           (python_folder().string() + (known ? std::string(":") + known : "")).c_str(),
           1);
    setenv("PYTHONSAFEPATH", "1", 1); // a stray numpy.py in the working folder is not run
    words.insert(words.begin(), EMSCAN_PYTHON);
    std::vector<char*> arguments(words.size() + 1);
    std::transform(words.begin(), words.end(), arguments.begin(), [](std::string& word) {
        return word.data();
    });
    pid_t child = 0;
    if (const int error = posix_spawn(
            &child, arguments[0], nullptr, nullptr, arguments.data(), environ))
        throw std::runtime_error("cannot run " EMSCAN_PYTHON ": " +
                                 std::generic_category().message(error));

    int status = 0;
    for (const deadline end(drawing_timeout_s); waitpid(child, &status, WNOHANG) == 0;
         patience().pause(0.02))
        if (end.has_passed() || was_interrupted())
            kill(child, SIGKILL);
    if (!WIFEXITED(status) || WEXITSTATUS(status) != 0)
        throw std::runtime_error("the report was not drawn; drawing needs "
                                 "python3-matplotlib and python3-jinja2");
}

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
    }

    void run() override
    {
        const std::string page = write_report(findings(d_request), d_folder, d_times);
        if (wants_json)
            print_json({ { "report", page } });
        else
            print("Report: " + page);
    }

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
    make_folder(folder);
    const fs::path whole = fs::absolute(folder).lexically_normal();
    write_file(whole / "analysis.json",
               analysis_json(found.analysis(), found.changes(), true));
    tell("Drawing the report");
    points.insert(points.begin(),
                  { "-m", "gnuradio.emscan.report", whole / "analysis.json", whole });
    run_python(points);
    return whole / "index.html";
}

std::unique_ptr<command> make_report() { return std::make_unique<report_command>(); }

} // namespace gr::emscan::app
