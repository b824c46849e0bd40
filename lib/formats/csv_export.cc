// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/survey_export.h>
#include <fmt/format.h>

namespace gr::emscan {
namespace {

std::string cell(double value, int decimals)
{
    return std::isfinite(value) ? fmt::format("{:.{}f}", value, decimals) : "";
}

std::string row(const std::vector<std::string>& cells) { return join(cells, ",") + "\n"; }

/// A level's column name ends in its unit: peak_dbm.
std::string suffix_of(level_unit unit)
{
    return unit == level_unit::dbuv_per_m ? "dbuv_m" : to_lower(to_string(unit));
}

} // namespace

std::string csv_text(std::string_view text)
{
    std::string safe(text);
    if (!text.empty() &&
        std::string_view("=+-@\t\r").find(trim(text).empty() ? text[0] : trim(text)[0]) !=
            std::string_view::npos)
        safe.insert(0, "'");
    if (safe.find_first_of(",;\t\"\r\n") == std::string::npos)
        return safe;
    std::string quoted = "\"";
    for (const char letter : safe)
        quoted += letter == '"' ? "\"\"" : std::string(1, letter);
    return quoted + '"';
}

std::string measurements_csv(const survey_data& survey)
{
    const level_unit unit = survey.measurements.empty()
                                ? level_unit::db
                                : survey.measurements.front().data.unit;
    std::string text = fmt::format(
        "azimuth_deg,elevation_deg,peak_{0},mean_{0},noise_{0},noise_corrected_{0},peak_"
        "freq_hz,class,"
        "time,site,lat_deg,lon_deg,antenna_height_m,antenna,role,polarization,low_hz,"
        "high_hz,rbw_hz,frames,overflows,clipped_samples\n",
        suffix_of(unit));
    for (const auto& [context, levels, data] : survey.measurements) {
        const direction way = context.pointing.value_or(direction{ missing, missing });
        const geo_position place = context.position.value_or(
            survey.info.position.value_or(geo_position{ missing, missing }));
        const bool has_bins = data.size() > 0;
        text += row({ cell(way.azimuth_deg, 2),
                      cell(way.elevation_deg, 2),
                      cell(levels.peak_db, 2),
                      cell(levels.mean_db, 2),
                      cell(levels.noise_db, 2),
                      cell(levels.noise_corrected_db, 2),
                      cell(levels.peak_hz, 1),
                      has_bins ? to_string(levels.kind) : "",
                      data.time ? format_time(*data.time) : "",
                      csv_text(survey.info.site),
                      cell(place.lat_deg, 6),
                      cell(place.lon_deg, 6),
                      cell(survey.info.antenna_height_m, 2),
                      csv_text(context.antenna),
                      to_string(context.role),
                      csv_text(context.polarization),
                      cell(has_bins ? data.low_hz : missing, 1),
                      cell(has_bins ? data.high_hz() : missing, 1),
                      cell(data.rbw_hz, 2),
                      data.frames > 0 ? std::to_string(data.frames) : "",
                      std::to_string(context.overflows + data.gaps),
                      std::to_string(data.clipped_samples) });
    }
    return text;
}

std::string bearings_csv(const survey_analysis& analysis)
{
    std::string text =
        fmt::format("azimuth_deg,sigma_deg,elevation_deg,elevation_sigma_deg,excess_db,"
                    "level_{0},power_{0},freq_hz,low_hz,high_hz,class,caution\n",
                    suffix_of(analysis.unit));
    for (const auto& each : analysis.bearings) {
        const frequency_band band =
            each.band.value_or(frequency_band{ missing, missing });
        text += row({ cell(each.towards.azimuth_deg, 2),
                      cell(each.sigma_deg, 2),
                      cell(each.towards.elevation_deg, 2),
                      cell(each.elevation_sigma_deg, 2),
                      cell(each.excess_db(), 2),
                      cell(each.level_db, 2),
                      cell(each.power_db, 2),
                      cell(each.freq_hz, 1),
                      cell(band.low_hz, 1),
                      cell(band.high_hz, 1),
                      to_string(each.kind),
                      csv_text(each.caution) });
    }
    return text;
}

std::string spectrum_csv(const spectrum& data)
{
    std::string text =
        fmt::format("freq_hz,average_{0},max_hold_{0}\n", suffix_of(data.unit));
    for (size_t bin = 0; bin < data.size(); ++bin)
        text +=
            row({ cell(data.freq_hz(bin), 4),
                  cell(to_db(data.average[bin]), 2),
                  cell(data.max_hold.empty() ? missing : to_db(data.max_hold[bin]), 2) });
    return text;
}

} // namespace gr::emscan
