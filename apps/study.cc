// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "study_output.h"
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/study_file.h>

namespace gr::emscan::app {
namespace {

class study_command : public command
{
    void declare(flags& options) override
    {
        options.optional("file", "FILE.toml", d_path, "The study");
        options.optional(
            "--out",
            "DIR",
            d_folder,
            "A folder for the report page, its JSON and a CSV file for each table");
        options.whole("--threads",
                      d_threads,
                      1,
                      1024,
                      "For deployments (all cores); it never changes a result");
        options.toggle(
            "--presets", d_lists_presets, "Print the presets that a study can name");
        options.exclusive("--presets", "file");
        options.exclusive("--presets", "--out");
    }

    void run() override
    {
        if (d_lists_presets) {
            if (wants_json)
                print_json({ { "presets", study_presets() } });
            else
                print(std::string(study_presets()));
            return;
        }
        if (d_path.empty())
            throw input_error(
                "study needs a FILE.toml; `emscan demo sharing` writes one of each kind");
        if (!d_folder.empty())
            make_folder(d_folder);
        const study_result result = run_study_file(d_path, d_threads);
        for (const auto& each : result.warnings)
            warn(each);
        const std::string page = d_folder.empty() ? "" : write_study(result, d_folder);
        if (wants_json) {
            json document = to_json(result);
            if (!page.empty())
                document["report"] = page;
            print_json(document);
            return;
        }
        print_study(result);
        if (!page.empty())
            print("\nReport: " + page);
    }

    std::string d_path;
    std::string d_folder;
    size_t d_threads = 0;
    bool d_lists_presets = false;
};

} // namespace

std::unique_ptr<command> make_study() { return std::make_unique<study_command>(); }

} // namespace gr::emscan::app
