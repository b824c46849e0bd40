// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "spectrum_input.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/survey_json.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

class spectrum_command : public command
{
    void declare(flags& options) override
    {
        options.required(
            "input",
            "FILE",
            d_path,
            "SigMF, WAV or raw IQ; or a sweep log, analyser trace, table or CEF file");
        options.optional(
            "--average",
            "N|all",
            [this](const std::string& text) {
                d_input.average =
                    to_lower(text) == "all" ? 0 : flags::parse_whole(text, 1, 1e12);
            },
            "Frames or sweeps in each spectrum (all frames; one sweep)");
        d_input.declare(options);
    }

    void run() override
    {
        d_input.read(d_path, [this](const spectrum_input::result& each) {
            if (wants_json)
                print(spectrum_json(
                    each.data, each.levels, each.offset_s, each.is_partial));
            else
                print_row(each);
        });
    }

    void print_row(const spectrum_input::result& each)
    {
        constexpr const char* layout = "{:<28} {:>8} {:>9} {:>8} {:>8} {:>13}  {}";
        const spectrum& data = each.data;
        const aggregates& levels = each.levels;
        const std::string heading = fmt::format(
            "{} to {}, {} bins{}, levels in {}",
            format_frequency(data.low_hz, 10),
            format_frequency(data.high_hz(), 10),
            data.size(),
            std::isnan(data.rbw_hz) ? ""
                                    : ", resolution " + format_frequency(data.rbw_hz, 5),
            to_string(data.unit));
        if (heading != d_heading) {
            print((d_heading.empty() ? "" : "\n") + heading);
            print(fmt::format(layout,
                              "time",
                              "noise",
                              "corrected",
                              "mean",
                              "peak",
                              "peak MHz",
                              "class"));
            d_heading = heading;
        }
        const std::string offset =
            std::isnan(each.offset_s) ? "-" : fmt::format("+{:.6f} s", each.offset_s);
        std::string remarks = each.is_partial ? " (partial)" : "";
        if (levels.missing_bins > 0)
            remarks += fmt::format(" ({} bins missing)", levels.missing_bins);
        print(fmt::format(layout,
                          data.time ? format_time(*data.time / 1000 * 1000) : offset,
                          fixed(levels.noise_db, 2),
                          fixed(levels.noise_corrected_db, 2),
                          fixed(levels.mean_db, 2),
                          fixed(levels.peak_db, 2),
                          fixed(levels.peak_hz / 1e6, 6),
                          to_string(levels.kind) + remarks));
    }

    std::string d_path;
    spectrum_input d_input;
    std::string d_heading;
};

} // namespace

std::unique_ptr<command> make_spectrum() { return std::make_unique<spectrum_command>(); }

} // namespace gr::emscan::app
