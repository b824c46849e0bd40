// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "spectrum_input.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/level_table.h>
#include <gnuradio/emscan/store/campaign.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

class import_command : public command
{
    void declare(flags& options) override
    {
        options.repeated("tables",
                         "TABLE",
                         d_tables,
                         "Tables with an azimuth, and levels or a file for each row; "
                         "together they make one survey");
        options.required(
            "--db", "FILE", d_campaign, "The campaign, which is made if it is missing");
        options.optional(
            "--site",
            "LAT,LON[,HEIGHT_M]",
            [this](const std::string& text) {
                d_survey.info.position = parse_position(text);
            },
            "Where it was measured");
        options.optional("--name", "TEXT", d_survey.info.site, "The site's name");
        options.number("--beamwidth",
                       "DEG",
                       d_survey.info.beamwidth_deg,
                       0.01,
                       360,
                       "The antenna's half-power beamwidth (estimated)");
        options.number("--side-lobe",
                       "DB",
                       d_survey.info.side_lobe_db,
                       -100,
                       -3,
                       "The antenna's highest side or back lobe");
        options.number("--accuracy",
                       "DEG",
                       d_survey.info.pointing_sigma_deg,
                       0,
                       45,
                       "Error of the north alignment, one sigma (0)");
        options.optional(
            "--unit",
            "UNIT",
            [this](const std::string& text) { d_unit = parse_level_unit(text); },
            "Unit of levels that a table leaves without one (dB)");
        d_input.declare(options);
    }

    void run() override
    {
        // All is read before anything is stored, so that a bad row leaves no half survey.
        for (const auto& path : d_tables)
            read_table(path);
        const int64_t id =
            campaign(d_campaign, campaign::access::write).add_survey(d_survey);
        const size_t count = d_survey.measurements.size();
        const std::string unit = to_string(d_survey.measurements.front().data.unit);
        if (wants_json)
            print(fmt::format(R"({{"survey": {}, "measurements": {}, "unit": "{}"}})",
                              id,
                              count,
                              unit));
        else
            print(fmt::format("Stored {} measurements in {} as survey {} of {}",
                              count,
                              unit,
                              id,
                              d_campaign));
    }

    void read_table(const std::string& path)
    {
        level_table source = read_level_table(path, d_unit);
        for (const auto& warning : source.warnings)
            warn(warning);
        d_survey.info.settings.emplace_back("imported from",
                                            path.substr(path.rfind('/') + 1));
        progress meter(path);
        for (auto& row : source.rows) {
            with_context(row.where, [&] { add(row); });
            meter.update(static_cast<double>(&row - source.rows.data()) /
                         static_cast<double>(source.rows.size()));
        }
    }

    void add(level_table_row& row)
    {
        measurement& entry = row.entry;
        if (!row.file.empty()) {
            auto whole = d_input.read_whole(row.file);
            whole.data.time = entry.data.time ? entry.data.time : whole.data.time;
            entry.data = std::move(whole.data);
            entry.levels = whole.levels;
        }
        auto& all = d_survey.measurements;
        if (!all.empty() && entry.data.unit != all.front().data.unit)
            throw input_error(fmt::format("these levels are in {}, and the earlier ones "
                                          "in {}; a survey has one unit",
                                          to_string(entry.data.unit),
                                          to_string(all.front().data.unit)));
        entry.context.position = d_survey.info.position;
        all.push_back(std::move(entry));
    }

    std::vector<std::string> d_tables;
    std::string d_campaign;
    std::optional<level_unit> d_unit;
    spectrum_input d_input;
    survey_data d_survey;
};

} // namespace

std::unique_ptr<command> make_import() { return std::make_unique<import_command>(); }

} // namespace gr::emscan::app
