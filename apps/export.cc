// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include "findings.h"
#include "json_output.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/survey_export.h>
#include <gnuradio/emscan/store/receptions.h>
#include <gnuradio/emscan/store/sites.h>
#include <fmt/format.h>
#include <filesystem>

namespace gr::emscan::app {
namespace {

class export_command : public command
{
    void declare(flags& options) override
    {
        d_request.declare(options);
        options.optional(
            "--out",
            "FILE",
            d_out,
            "Where to write (the standard output); a folder for --what spectra");
        options.optional(
            "--format",
            "csv|cef|geojson|kml",
            [this](const std::string& text) { d_format = parse_export_format(text); },
            "The format (from --out's suffix, or csv)");
        options.optional(
            "--what",
            "PART",
            [this](const std::string& text) {
                d_part = static_cast<part>(
                    choose("part",
                           text,
                           { "levels", "bearings", "spectra", "solutions", "sites" }));
            },
            "Of a survey: levels (default), bearings, or spectra, as a file for each and "
            "a table that import reads. Of passes: solutions (default) or sites");
    }

    void run() override
    {
        const export_format format = d_format.value_or(format_by_suffix(d_out));
        const bool is_cef = format == export_format::cef;
        if (!d_part)
            d_part = d_request.survey || is_cef || prefers_surveys(d_request.campaign)
                         ? part::levels
                         : part::solutions;
        std::error_code ignored;
        if (std::filesystem::equivalent(d_out, d_request.campaign, ignored))
            throw input_error("--out names the campaign itself");
        if (d_out.empty() && (d_part == part::spectra || wants_json))
            throw input_error(wants_json
                                  ? "--json lists the files written, so it needs --out"
                                  : "--what spectra needs a folder in --out");
        if (is_cef && d_part == part::bearings)
            throw input_error("CEF holds spectra, not bearings; use --format csv");

        if (d_part < part::solutions && format > export_format::cef)
            write_map(format);
        else if (d_part == part::solutions)
            write(d_out,
                  solutions_text(load_solutions(*open_with_sites(d_request.campaign)),
                                 format));
        else if (d_part == part::sites)
            write(d_out,
                  sites_text(load_sites(*open_with_sites(d_request.campaign)), format));
        else if (d_part == part::bearings)
            write(d_out, bearings_csv(findings(d_request).analysis()));
        else if (d_part == part::spectra)
            write_spectra(d_request.load(), is_cef);
        else
            write_whole(d_request.load(), is_cef);

        if (wants_json)
            print_json({ { "files", d_written } });
        else if (!d_written.empty())
            tell("Wrote " + d_written.back());
    }

    void write(const std::string& path, const std::string& text)
    {
        if (path.empty() || path == "-" || path == "/dev/stdout") {
            print(text.substr(0, text.size() - 1));
            return;
        }
        write_file(path, text);
        d_written.push_back(path);
    }

    void write_map(export_format format)
    {
        const std::vector<map_feature> features =
            findings(d_request).spatial().features();
        if (features.empty())
            throw input_error("a map needs a scan of directions from a known position; "
                              "import it with --site");
        write(d_out,
              format == export_format::kml ? to_kml(features, "Spectrum survey")
                                           : to_geojson(features));
    }

    void write_whole(const survey_data& survey, bool is_cef)
    {
        std::vector<const measurement*> all;
        for (const auto& each : survey.measurements)
            all.push_back(&each);
        write(d_out, is_cef ? to_cef(survey.info, all) : measurements_csv(survey));
    }

    void write_spectra(const survey_data& survey, bool is_cef)
    {
        std::string index = "azimuth_deg,elevation_deg,role,antenna,time,file\n";
        progress meter(d_out);
        for (const auto& each : survey.measurements) {
            if (each.data.size() == 0)
                continue;
            make_folder(d_out);
            const std::string name = fmt::format(
                "spectrum-{:04}.{}", d_written.size() + 1, is_cef ? "cef" : "csv");
            write(d_out + "/" + name,
                  is_cef ? to_cef(survey.info, { &each }) : spectrum_csv(each.data));
            const auto& way = each.context.pointing;
            index += fmt::format(
                "{},{},{},{},{}\n",
                way ? fmt::format("{:.2f},{:.2f}", way->azimuth_deg, way->elevation_deg)
                    : ",",
                to_string(each.context.role),
                csv_text(each.context.antenna),
                each.data.time ? format_time(*each.data.time) : "",
                name);
            meter.update(static_cast<double>(d_written.size()) /
                         static_cast<double>(survey.measurements.size()));
        }
        if (d_written.empty())
            throw input_error("this survey has levels only, and no spectra");
        write(d_out + "/directions.csv", index);
    }

    enum class part { levels, bearings, spectra, solutions, sites };

    findings_request d_request;
    std::string d_out;
    std::optional<export_format> d_format;
    std::optional<part> d_part;
    std::vector<std::string> d_written;
};

} // namespace

std::unique_ptr<command> make_export() { return std::make_unique<export_command>(); }

} // namespace gr::emscan::app
