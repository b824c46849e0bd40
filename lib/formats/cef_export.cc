// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/survey_export.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

/// DD.MM.SSx, or DDD.MM.SSx for a longitude.
std::string sexagesimal(double angle_deg, int degree_digits, const char* signs)
{
    const long seconds = std::lround(std::abs(angle_deg) * 3600);
    return fmt::format("{:0{}}.{:02}.{:02}{}",
                       seconds / 3600,
                       degree_digits,
                       seconds / 60 % 60,
                       seconds % 60,
                       signs[angle_deg < 0 ? 1 : 0]);
}

/// Users' text must not start a header line of its own.
std::string one_line(std::string text)
{
    std::replace_if(
        text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
    return text.empty() ? "unknown" : text;
}

void require_one_even_axis(const std::vector<const measurement*>& entries)
{
    if (entries.empty() || entries.front()->data.size() == 0)
        throw input_error("CEF holds spectra, and this survey has levels only");
    spectrum even = entries.front()->data;
    even.axis_hz.clear();
    if (!std::all_of(entries.begin(), entries.end(), [&](const auto* each) {
            return same_axis(even, each->data);
        }))
        throw input_error("CEF needs spectra on one evenly spaced axis; export these as "
                          "CSV with --what spectra");
}

std::string header_of(const survey_info& info,
                      const std::vector<const measurement*>& entries)
{
    const auto& [context, levels, data] = *entries.front();
    std::string text;
    const auto add = [&](const char* key, const std::string& value) {
        text += fmt::format("{} {}\n", key, value);
    };
    add("FileType", "Common Exchange Format 2.0");
    add("LocationName", one_line(info.site));
    if (const auto place = context.position ? context.position : info.position) {
        add("Latitude", sexagesimal(place->lat_deg, 2, "NS"));
        add("Longitude", sexagesimal(place->lon_deg, 3, "EW"));
    }
    add("FreqStart", fmt::format("{:.14g}", data.low_hz / 1e3));
    add("FreqStop", fmt::format("{:.14g}", data.high_hz() / 1e3));
    add("AntennaType", one_line(entries.back()->context.antenna));
    add("FilterBandwidth",
        fmt::format("{:.8g}",
                    (std::isnan(data.rbw_hz) ? data.bin_hz : data.rbw_hz) / 1e3));
    add("LevelUnits", to_string(data.unit));
    add("Date", format_time(data.time.value_or(0)).substr(0, 10));
    add("DataPoints", std::to_string(data.size()));
    add("ScanTime", fmt::format("{:.6g}", data.duration_s));
    add("Detector", data.frames > 0 ? "RMS" : "unknown");
    if (entries.size() == 1 && context.pointing) {
        add("AntennaAzimuth", fmt::format("{:06.2f}", context.pointing->azimuth_deg));
        add("AntennaElevation", fmt::format("{:05.2f}", context.pointing->elevation_deg));
    } else {
        // The format has one azimuth for a whole file.
        std::vector<std::string> ways;
        for (const auto* each : entries) {
            const auto& way = each->context.pointing;
            ways.push_back(
                way ? fmt::format("{:.1f}/{:.1f}", way->azimuth_deg, way->elevation_deg)
                    : to_string(each->context.role));
        }
        add("Note", "azimuth/elevation of each scan: " + join(ways, " "));
    }
    return text + "\n";
}

} // namespace

std::string to_cef(const survey_info& info, std::vector<const measurement*> entries)
{
    require_one_even_axis(entries);
    std::stable_sort(entries.begin(), entries.end(), [](const auto* a, const auto* b) {
        return a->data.time < b->data.time;
    });
    std::string text = header_of(info, entries);
    for (const auto* each : entries) {
        text += format_time(each->data.time.value_or(0)).substr(11, 8);
        for (const float power : each->data.average)
            text += std::isfinite(power) ? fmt::format(",{:.2f}", to_db(power)) : ",";
        text += '\n';
    }
    return text;
}

} // namespace gr::emscan
