// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "drawing.h"
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/hardware/program.h>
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

} // namespace

std::string draw_report(const std::string& folder,
                        const std::string& document,
                        std::vector<std::string> arguments)
{
    make_folder(folder);
    const fs::path whole = fs::absolute(folder).lexically_normal();
    write_file(whole / "analysis.json", document);
    tell("Drawing the report");
    const char* known = std::getenv("PYTHONPATH");
    // With the safe path, a stray numpy.py in the working folder is not run.
    arguments.insert(arguments.begin(),
                     { "env",
                       "PYTHONSAFEPATH=1",
                       "PYTHONPATH=" + python_folder().string() +
                           (known ? std::string(":") + known : ""),
                       EMSCAN_PYTHON,
                       "-m",
                       "gnuradio.emscan.report",
                       whole / "analysis.json",
                       whole });
    try {
        run_program(arguments, "", drawing_timeout_s, was_interrupted);
    } catch (const std::runtime_error&) {
        throw std::runtime_error("the report was not drawn; drawing needs "
                                 "python3-matplotlib, python3-jinja2 and libjs-leaflet");
    }
    return whole / "index.html";
}

void declare_tiles(flags& options, std::string& tiles)
{
    options.optional(
        "--tiles",
        "URL",
        [&tiles](const std::string& text) { tiles = parse_tiles(text); },
        "Map tiles, with {z}, {x} and {y}, or none (OpenStreetMap)");
}

} // namespace gr::emscan::app
