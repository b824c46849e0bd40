// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/doppler/waterfall.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr size_t most_rows = 1500;

void merge_pairs_of_rows(waterfall& picture)
{
    const size_t columns = picture.columns;
    picture.cells.resize((picture.rows() + 1) / 2 * 2 * columns);
    for (size_t row = 0; 2 * row < picture.rows(); ++row)
        for (size_t i = 0; i < columns; ++i)
            picture.cells[row * columns + i] =
                std::max(picture.cells[2 * row * columns + i],
                         picture.cells[(2 * row + 1) * columns + i]);
    picture.cells.resize(picture.cells.size() / 2);
    picture.row_s *= 2;
}

} // namespace

void waterfall::add(const waterfall_row& row)
{
    if (cells.empty()) {
        const double usual = median({ row.power.begin(), row.power.end() });
        if (!(usual > 0 && row.duration_s > 0))
            return;
        *this = { row.time - to_ns(row.duration_s / 2),
                  row.duration_s,
                  row.low_hz,
                  row.bin_hz,
                  row.power.size(),
                  {},
                  to_db(usual) - 50 };
    }
    if (row.time < start || row.power.size() != columns ||
        std::abs(row.low_hz - low_hz) > bin_hz)
        return;
    while (to_seconds(row.time - start) / row_s >= most_rows)
        merge_pairs_of_rows(*this);
    const auto index = static_cast<size_t>(to_seconds(row.time - start) / row_s);
    cells.resize(std::max(cells.size(), (index + 1) * columns));
    for (size_t i = 0; i < columns; ++i)
        if (uint8_t& cell = cells[index * columns + i]; row.power[i] > 0)
            cell = std::max(
                cell,
                static_cast<uint8_t>(std::clamp(
                    std::round((to_db(row.power[i]) - base_db) / step_db), 1.0, 255.0)));
}

double waterfall::median_db(utc_ns time, const frequency_band& band) const
{
    if (cells.empty() || time < start ||
        to_seconds(time - start) / row_s >= static_cast<double>(rows()))
        return missing;
    const auto row = static_cast<size_t>(to_seconds(time - start) / row_s);
    const auto column_at = [&](double freq_hz) {
        return static_cast<size_t>(
            std::clamp((freq_hz - low_hz) / bin_hz, 0.0, static_cast<double>(columns)));
    };
    std::vector<double> levels_db;
    for (size_t i = column_at(band.low_hz); i < column_at(band.high_hz); ++i)
        if (const uint8_t cell = cells[row * columns + i])
            levels_db.push_back(base_db + step_db * cell);
    return median(levels_db);
}

double waterfall::usual_db(const frequency_band& band) const
{
    std::vector<double> levels_db;
    for (size_t row = 0; row < rows(); row += 1 + rows() / 100)
        levels_db.push_back(
            median_db(start + to_ns((static_cast<double>(row) + 0.5) * row_s), band));
    return median(levels_db);
}

} // namespace gr::emscan
