// SPDX-License-Identifier: GPL-3.0-or-later
#include "spectrum_readers.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <algorithm>
#include <map>
#include <utility>

namespace gr::emscan {
namespace {

constexpr int64_t day_ns = 86'400'000'000'000;

class cef_header
{
public:
    void add(std::string_view line)
    {
        const size_t gap = std::min(line.find_first_of(" \t"), line.size());
        if (d_values.size() < 100)
            d_values[to_lower(line.substr(0, gap))] = trim(line.substr(gap));
    }

    std::string text(const std::string& key) const
    {
        const auto found = d_values.find(to_lower(key));
        return found == d_values.end() ? "" : found->second;
    }

    /// One number for each band, or one for all.
    double number(const std::string& key, size_t band) const
    {
        const std::string value = text(key);
        const auto parts = split(value, ';');
        return loose_number(parts[std::min(band, parts.size() - 1)]).value_or(missing);
    }

    /// An empty spectrum for each band, with its bins NaN.
    std::vector<spectrum> bands() const
    {
        std::vector<spectrum> found(split(text("FreqStart"), ';').size());
        double all_points = 0;
        for (size_t band = 0; band < found.size(); ++band) {
            const auto required = [&](const std::string& key) {
                if (std::isnan(number(key, band)))
                    throw input_error(key + " is missing or is not a number");
                return number(key, band);
            };
            const double points = required("DataPoints");
            all_points += points;
            require_range("DataPoints", points, 1, most_bins_per_sweep);
            require_range("DataPoints", all_points, 1, most_bins_per_sweep);
            spectrum& blank = found[band];
            blank.low_hz = 1e3 * required("FreqStart");
            require_range("FreqStop",
                          required("FreqStop"),
                          blank.low_hz / 1e3 + (points > 1 ? 1e-9 : 0),
                          1e10);
            blank.bin_hz =
                (1e3 * required("FreqStop") - blank.low_hz) / std::max(1.0, points - 1);
            blank.rbw_hz = 1e3 * number("FilterBandwidth", band);
            blank.duration_s = std::fmax(0, number("ScanTime", band));
            blank.average.assign(static_cast<size_t>(points),
                                 static_cast<float>(missing));
        }
        return found;
    }

private:
    std::map<std::string, std::string> d_values;
};

bool is_scan(std::string_view line)
{
    return line.size() > 8 && std::isdigit(static_cast<unsigned char>(line[0])) &&
           line.find(':') <= 2;
}

/// Returns whether the scan held all its levels.
bool read_levels(std::string_view part, double offset_db, spectrum& sweep)
{
    auto cells = split(part, ',');
    // The time comes first, and later bands may start with a bare comma.
    if (trim(cells.front()).empty() || cells.front().find(':') != std::string_view::npos)
        cells.erase(cells.begin());
    while (cells.size() > sweep.size() && trim(cells.back()).empty())
        cells.pop_back();
    if (cells.size() > sweep.size())
        throw input_error(fmt::format(
            "{} levels, where DataPoints says {}", cells.size(), sweep.size()));
    for (size_t bin = 0; bin < cells.size(); ++bin)
        sweep.average[bin] = power_of(cells[bin], offset_db);
    return cells.size() == sweep.size();
}

} // namespace

bool is_cef(const std::vector<std::string>& head)
{
    const auto has = [&](std::string_view key) {
        return std::any_of(head.begin(), head.end(), [&](const auto& line) {
            return starts_with(to_lower(trim(line).substr(0, 20)), key);
        });
    };
    return has("freqstart") && (has("filetype") || has("datapoints"));
}

void read_cef(const std::string& path, const spectrum_listener& listener)
{
    text_reader reader(path);
    cef_header header;
    std::string line;
    while (reader.next(line) && !is_scan(trim(line)))
        header.add(trim(line));
    if (!is_scan(trim(line)))
        throw input_error(path + " has a CEF header but no scans");
    const auto bands = with_context(path, [&] { return header.bands(); });
    const auto scale = with_context(path + ": LevelUnits", [&] {
        return level_scale(split(header.text("LevelUnits"), ';')[0]);
    });
    utc_ns midnight =
        with_context(path + ": Date", [&] { return parse_time(header.text("Date")); });

    utc_ns previous = 0;
    do {
        if (trim(line).empty())
            continue;
        const std::string where = fmt::format("{}, line {}", path, reader.line_number());
        const auto parts = split(trim(line), ';');
        const utc_ns of_day = with_context(where, [&] {
            return parse_time("1970-01-01T" +
                              std::string(parts[0].substr(0, parts[0].find(','))));
        });
        // Scans carry no date, so a time that goes back is on the next day.
        midnight += of_day < std::exchange(previous, of_day) ? day_ns : 0;
        if (parts.size() > bands.size() && !trim(parts[bands.size()]).empty())
            throw input_error(where + ": it has more bands than the header");
        for (size_t band = 0; band < std::min(parts.size(), bands.size()); ++band) {
            spectrum sweep = bands[band];
            sweep.time = midnight + of_day;
            sweep.unit = scale.first;
            const bool is_whole = with_context(
                where, [&] { return read_levels(parts[band], scale.second, sweep); });
            if (!is_whole)
                listener.on_warning(where + ": the scan is truncated");
            listener.on_sweep(std::move(sweep), !is_whole);
        }
        listener.on_progress(reader.progress());
    } while (reader.next(line));
}

} // namespace gr::emscan
