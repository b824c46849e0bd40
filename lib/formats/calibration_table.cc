// SPDX-License-Identifier: GPL-3.0-or-later
#include "columns.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/calibration_table.h>
#include <fmt/format.h>
#include <algorithm>
#include <set>

namespace gr::emscan {
namespace {

size_t frequency_column(const table& source)
{
    const auto& titles = source.titles();
    const auto found = std::find_if(titles.begin(), titles.end(), is_frequency_title);
    return found == titles.end() ? 0 : static_cast<size_t>(found - titles.begin());
}

} // namespace

db_curve read_db_curve(const std::string& path)
{
    const table source = table::of_numbers(path);
    const size_t freq_column = frequency_column(source);
    const auto freqs_hz = frequencies_hz(source, freq_column);
    std::vector<std::pair<double, double>> points;
    for (size_t i = 0; i < freqs_hz.size(); ++i) {
        const table_row& row = source.rows()[i];
        std::vector<size_t> others;
        for (size_t column = 0; column < row.cells.size(); ++column)
            if (column != freq_column && !row.cells[column].empty() &&
                (others.empty() || loose_number(row.cells[column])))
                others.push_back(column);
        if (others.size() != 1 || std::isnan(source.number(row, others[0])))
            throw input_error(source.where(row) +
                              ": a row needs a frequency and exactly one value in dB");
        if (const std::string unit = source.unit(row, others[0]);
            !unit.empty() && (!starts_with(unit, "db") || unit == "dbd"))
            throw input_error(
                fmt::format("{}: the value is in {}, and must be in dB, dBi or dB/m",
                            source.where(row),
                            in_quotes(unit)));
        points.emplace_back(freqs_hz[i], source.number(row, others[0]));
    }
    return { points, path };
}

std::vector<receiver_point> read_receiver_table(const std::string& path)
{
    const auto is_header = [](const std::vector<column_title>& titles) {
        return std::any_of(titles.begin(), titles.end(), is_frequency_title) &&
               std::any_of(titles.begin(), titles.end(), [](const auto& title) {
                   return title.name == "fullscale" || title.name == "offset";
               });
    };
    const table source =
        table::with_header(path, is_header, "freq_hz and full_scale_dbm columns");
    const auto freqs_hz = frequencies_hz(source, frequency_column(source));
    std::vector<receiver_point> points;
    for (size_t i = 0; i < freqs_hz.size(); ++i) {
        const auto value = [&](const std::vector<std::string>& names) {
            const auto column = source.find(names);
            return column ? source.number(source.rows()[i], *column) : missing;
        };
        points.push_back({ freqs_hz[i],
                           value({ "gain" }),
                           value({ "fullscale", "offset" }),
                           value({ "noise" }) });
    }
    return points;
}

std::string receiver_table_csv(std::vector<receiver_point> points)
{
    std::stable_sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
        return a.freq_hz < b.freq_hz;
    });
    const auto cell = [](double value) {
        return std::isnan(value) ? "" : fmt::format("{:.2f}", value);
    };
    std::string text = "freq_hz,gain_db,full_scale_dbm,noise_dbfs_per_hz\n";
    for (const auto& each : points)
        text += fmt::format("{:.0f},{},{},{}\n",
                            each.freq_hz,
                            cell(each.gain_db),
                            cell(each.full_scale_dbm),
                            cell(each.noise_dbfs_per_hz));
    return text;
}

double receiver_noise_dbfs_per_hz(const std::vector<receiver_point>& points,
                                  double freq_hz,
                                  double gain_db)
{
    double noise_db = missing;
    double nearest_hz = freq_hz / 10;
    for (const auto& each : points)
        if (each.is_for(gain_db) && !std::isnan(each.noise_dbfs_per_hz) &&
            std::abs(each.freq_hz - freq_hz) <= nearest_hz) {
            nearest_hz = std::abs(each.freq_hz - freq_hz);
            noise_db = each.noise_dbfs_per_hz;
        }
    return noise_db;
}

db_curve full_scale_curve(const std::string& path, double gain_db)
{
    std::vector<std::pair<double, double>> points;
    std::set<double> other_gains_db;
    for (const auto& each : read_receiver_table(path)) {
        if (std::isnan(each.full_scale_dbm))
            continue;
        if (each.is_for(gain_db))
            points.emplace_back(each.freq_hz, each.full_scale_dbm);
        else
            other_gains_db.insert(each.gain_db);
    }
    if (points.empty() && !other_gains_db.empty())
        throw input_error(fmt::format("{} was measured at a gain of {} dB; set gain_db "
                                      "to that, or run emscan calibrate at the new gain",
                                      path,
                                      fmt::join(other_gains_db, " or ")));
    return { points, path };
}

} // namespace gr::emscan
