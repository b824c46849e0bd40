// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "console.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/base/units.h>
#include <CLI/CLI.hpp>
#include <malloc.h>

namespace gr::emscan::app {

void flags::required(const std::string& name,
                     const std::string& kind,
                     std::string& target,
                     const std::string& help)
{
    d_parser.add_option(name, target, help)->type_name(kind)->required();
}

void flags::toggle(const std::string& name, bool& target, const std::string& help)
{
    d_parser.add_flag(name, target, help);
}

void flags::optional(const std::string& name,
                     const std::string& kind,
                     const std::function<void(const std::string&)>& take,
                     const std::string& help)
{
    const auto named = [name, take](const std::string& text) {
        with_context(name, [&] { take(text); });
    };
    d_parser.add_option_function<std::string>(name, named, help)->type_name(kind);
}

void flags::repeated(const std::string& name,
                     const std::string& kind,
                     std::vector<std::string>& target,
                     const std::string& help)
{
    auto* option = d_parser.add_option(name, target, help)->type_name(kind);
    if (starts_with(name, "-"))
        option->allow_extra_args(false);
    else
        option->required();
}

void flags::optional(const std::string& name,
                     const std::string& kind,
                     std::string& target,
                     const std::string& help)
{
    optional(
        name, kind, [&target](const std::string& text) { target = text; }, help);
}

void flags::number(const std::string& name,
                   const std::string& kind,
                   double& target,
                   double low,
                   double high,
                   const std::string& help)
{
    optional(
        name,
        kind,
        [&target, low, high](const std::string& text) {
            target = parse_number(text);
            require_range("the value", target, low, high);
        },
        help);
}

void flags::frequency(const std::string& name,
                      double& target_hz,
                      double low_hz,
                      const std::string& help)
{
    optional(
        name,
        "HZ",
        [&target_hz, low_hz](const std::string& text) {
            target_hz = parse_frequency_hz(text);
            require_range("the value in Hz", target_hz, low_hz, 1e13);
        },
        help);
}

void flags::relax(const std::string& name) { d_parser.get_option(name)->required(false); }

void flags::insist(const std::string& name) { d_parser.get_option(name)->required(); }

void flags::exclusive(const std::string& one, const std::string& other)
{
    d_parser.get_option(one)->excludes(other);
}

int64_t flags::parse_whole(const std::string& text, double low, double high)
{
    const double value = parse_number(text);
    require_range("the value", value, low, high);
    if (value != std::floor(value))
        throw input_error(in_quotes(text) + " is not a whole number");
    return static_cast<int64_t>(value);
}

namespace {

int run_program(int argc, char** argv)
{
    CLI::App parser(
        "Spectrum monitoring with an SDR and a rotator. Start with: emscan demo",
        "emscan");
    parser.set_version_flag("--version", "emscan " EMSCAN_VERSION);
    parser.require_subcommand(0, 1);
    bool wants_json = false;
    parser.add_flag("--json", wants_json)->group("");

    std::map<std::string, std::unique_ptr<command>> commands;
    std::vector<std::string> names;
    const auto add =
        [&](const char* name, std::unique_ptr<command> made, const char* summary) {
            flags options(*parser.add_subcommand(name, summary));
            made->declare(options);
            options.toggle("--json", wants_json, "Print the result as JSON");
            commands[name] = std::move(made);
            names.emplace_back(name);
        };
    add("demo", make_demo(), "Run a simulated job and write its report");
    add("spectrum",
        make_spectrum(),
        "Noise, mean and peak of a recording or a spectrum file");
    add("survey", make_survey(), "Run the scan of a station file");
    add("import", make_import(), "Store tables of directions as a survey");
    add("analyze", make_analyze(), "Bearings and levels of a survey");
    add("report",
        make_report(),
        "Write a survey, a pass or the sites as HTML, with figures");
    add("export", make_export(), "Write results as CSV, CEF, GeoJSON or KML");
    add("elements", make_elements(), "List the satellites in a file of orbital elements");
    add("look", make_look(), "Where a satellite is at one time");
    add("passes", make_passes(), "When satellites rise and set");
    add("track", make_track(), "Follow satellites' passes, unattended");
    add("curves", make_curves(), "Doppler curves of a recording or a spectrogram");
    add("locate", make_locate(), "Find emitters from a pass's Doppler curves");
    add("beacons", make_beacons(), "Decode 406 MHz distress beacons");
    add("sites",
        make_sites(),
        "Group solutions into interference sites, and raise alerts");
    add("feedback", make_feedback(), "Close a site with what the field team found");
    add("itu-report", make_itu_report(), "Write the monthly interference report");
    add("merge", make_merge(), "Join campaigns from several stations");
    add("loss", make_loss(), "One propagation model, antenna pattern or threshold");
    add("study", make_study(), "Whether transmitters harm passive sensors or telescopes");
    add("simulate", make_simulate(), "Write a station file's scene as a SigMF recording");
    add("check", make_check(), "Try every device of a station");
    add("calibrate",
        make_calibrate(),
        "Measure a receiver's scale from a known tone, or its noise");

    if (argc > 1 && argv[1][0] != '-' && commands.count(argv[1]) == 0) {
        const auto nearest = nearest_word(argv[1], names);
        throw input_error("unknown command " + in_quotes(argv[1]) +
                          (nearest ? "; did you mean " + *nearest + "?"
                                   : "; use one of: " + join(names, ", ")));
    }
    try {
        parser.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return parser.exit(error) == 0 ? 0 : 2;
    }
    if (parser.get_subcommands().empty()) {
        tell(parser.help());
        return 2;
    }
    command& chosen = *commands.at(parser.get_subcommands().front()->get_name());
    chosen.wants_json = wants_json;
    reserve_output();
    chosen.run();
    finish_output();
    return 0;
}

} // namespace
} // namespace gr::emscan::app

int main(int argc, char** argv)
{
    // Otherwise each thread's heap keeps the large spectra that it has freed.
    mallopt(M_MMAP_THRESHOLD, 1 << 20);

    try {
        return gr::emscan::app::run_program(argc, argv);
    } catch (const std::exception& error) {
        gr::emscan::app::tell(std::string("emscan: ") + error.what());
        return dynamic_cast<const gr::emscan::input_error*>(&error) ? 2 : 1;
    }
}
