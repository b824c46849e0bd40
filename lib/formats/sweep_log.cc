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

constexpr size_t leading_cells = 6; // date, time, low, high, step, samples
constexpr size_t most_warnings = 20;

bool is_sweep_row(const cell_list& cells)
{
    const auto is_number = [](const std::string& cell) {
        return loose_number(cell).has_value();
    };
    return cells.size() > leading_cells && cells[1].find(':') != std::string::npos &&
           std::all_of(cells.begin() + 2, cells.begin() + leading_cells, is_number);
}

/// One hop.
struct sweep_row {
    std::string stamp;
    double low_hz = 0;
    double step_hz = 0;
    size_t claimed_bins = 0;
    double samples = 0;
    std::vector<float> power;
};

sweep_row parse_row(const cell_list& cells)
{
    if (!is_sweep_row(cells))
        throw input_error("it is not date, time, low, high, step, samples and levels");
    const auto number = [&](size_t column) {
        return loose_number(cells[column]).value_or(missing);
    };
    sweep_row row{ cells[0] + " " + cells[1], number(2), number(4), 0, number(5) };
    require_range("the lowest frequency in Hz", row.low_hz, -1e13, 1e13);
    require_range("the step in Hz", row.step_hz, 1e-6, 1e12);
    const double bins = std::round((number(3) - row.low_hz) / row.step_hz);
    require_range("the number of bins", bins, 0, most_bins_per_sweep);
    row.claimed_bins = static_cast<size_t>(bins);
    for (size_t column = leading_cells; column < cells.size(); ++column)
        row.power.push_back(row.samples == 0 ? static_cast<float>(missing)
                                             : power_of(cells[column]));
    // The step is printed to 0.01 Hz, which blurs the count in a long row.
    if (static_cast<double>(row.power.size()) > bins * (1 + 0.005 / row.step_hz) + 2)
        throw input_error(
            fmt::format("it has {} levels for {} bins", row.power.size(), bins));
    return row;
}

/// The tools share a layout, and differ in details that the first row shows.
struct dialect {
    std::string name = "soapy_power";
    bool repeats_last_bin = false;
    bool stamps_whole_sweeps = false;
    double first_bin_steps = 0; ///< from a row's low edge to its first bin's centre

    explicit dialect(const sweep_row& row)
    {
        const size_t count = row.power.size();
        if (count > row.claimed_bins) {
            name = "rtl_power";
            stamps_whole_sweeps = true;
            repeats_last_bin =
                count > 1 && !(std::abs(row.power[count - 1] - row.power[count - 2]) > 0);
        } else if (std::abs(row.samples - 4.0 * static_cast<double>(row.claimed_bins)) <
                   0.5) {
            name = "hackrf_sweep";
            first_bin_steps = 0.5;
        }
    }
};

/// Gathers rows into sweeps. Each sweep waits for the next, which shows if it is partial.
class sweep_builder
{
public:
    sweep_builder(std::string path, const spectrum_listener& listener)
        : d_path(std::move(path)), d_listener(listener)
    {
    }

    void warn(const std::string& text)
    {
        if (++d_warnings <= most_warnings)
            d_listener.on_warning(
                d_path + text +
                (d_warnings == most_warnings ? " (further warnings are left out)" : ""));
    }

    void add(sweep_row row)
    {
        if (!d_dialect)
            d_dialect.emplace(row);
        if (d_dialect->repeats_last_bin &&
            row.power.size() > std::max<size_t>(1, row.claimed_bins))
            row.power.pop_back();
        if (!d_rows.empty() && starts_new_sweep(row))
            close_sweep();
        if (d_rows.empty()) {
            d_time = time_of(row.stamp);
            d_bins = 0;
        }
        d_bins += row.power.size();
        if (d_bins > most_bins_per_sweep)
            throw input_error(
                fmt::format("{}: a sweep has more than {} bins, which is the limit",
                            d_path,
                            most_bins_per_sweep));
        d_stamp = row.stamp;
        const double low_hz = row.low_hz;
        d_rows.emplace(low_hz, std::move(row));
    }

    std::string finish()
    {
        if (!d_dialect)
            throw input_error(d_path + " has no usable row");
        close_sweep();
        release(nullptr);
        return d_dialect->name;
    }

private:
    struct outline {
        frequency_band band;
        size_t bins = 0;
        double step_hz = 0;

        bool is_part_of(const outline& other) const
        {
            return step_hz == other.step_hz && bins < other.bins &&
                   band.low_hz >= other.band.low_hz && band.high_hz <= other.band.high_hz;
        }
    };

    static outline outline_of(const spectrum& sweep)
    {
        return { { sweep.low_hz, sweep.high_hz() }, sweep.size(), sweep.rbw_hz };
    }

    bool starts_new_sweep(const sweep_row& row) const
    {
        const sweep_row& lowest = d_rows.begin()->second;
        const bool stamps_sweeps = d_dialect && d_dialect->stamps_whole_sweeps;
        return d_rows.count(row.low_hz) > 0 || row.step_hz != lowest.step_hz ||
               (row.stamp != d_stamp && (stamps_sweeps || row.low_hz < lowest.low_hz));
    }

    std::optional<utc_ns> time_of(const std::string& stamp)
    {
        try {
            return parse_time(stamp);
        } catch (const input_error& error) {
            if (!std::exchange(d_warned_of_time, true))
                warn(std::string(": sweeps are left without a time, because ") +
                     error.what());
            return std::nullopt;
        }
    }

    void close_sweep()
    {
        spectrum sweep;
        sweep.time = d_time;
        sweep.unit = level_unit::db;
        sweep.rbw_hz = d_rows.begin()->second.step_hz;
        const double first_bin_steps = d_dialect ? d_dialect->first_bin_steps : 0;
        std::vector<double> axis_hz;
        for (const auto& [low_hz, row] : std::exchange(d_rows, {}))
            for (size_t bin = 0; bin < row.power.size(); ++bin) {
                const double freq_hz =
                    low_hz + (static_cast<double>(bin) + first_bin_steps) * row.step_hz;
                if (!axis_hz.empty() && freq_hz < axis_hz.back() + row.step_hz / 2)
                    continue; // hops overlap
                axis_hz.push_back(freq_hz);
                sweep.average.push_back(row.power[bin]);
            }
        set_axis(sweep, std::move(axis_hz));
        release(&sweep);
        d_held = std::move(sweep);
    }

    void release(const spectrum* next)
    {
        if (!d_held)
            return;
        const outline own = outline_of(*d_held);
        const bool is_partial =
            own.is_part_of(d_last_whole) || (next && own.is_part_of(outline_of(*next)));
        ++d_sweeps;
        if (is_partial)
            warn(fmt::format(": sweep {} is partial, with {} bins", d_sweeps, own.bins));
        else
            d_last_whole = own;
        d_listener.on_sweep(std::move(*d_held), is_partial);
    }

    std::string d_path;
    const spectrum_listener& d_listener;
    std::optional<dialect> d_dialect;
    std::map<double, sweep_row> d_rows;
    std::string d_stamp;
    std::optional<utc_ns> d_time;
    std::optional<spectrum> d_held;
    outline d_last_whole;
    size_t d_bins = 0;
    size_t d_sweeps = 0;
    size_t d_warnings = 0;
    bool d_warned_of_time = false;
};

} // namespace

std::optional<char> sweep_log_separator(const std::vector<std::string>& head)
{
    for (const char separator : table_separators)
        for (const auto& line : head)
            if (is_sweep_row(
                    split_cells(std::string_view(line).substr(0, 300), separator)))
                return separator;
    return std::nullopt;
}

std::string
read_sweep_log(const std::string& path, char separator, const spectrum_listener& listener)
{
    sweep_builder sweeps(path, listener);
    text_reader reader(path);
    bool has_rows = false;
    for (std::string line; reader.next(line); listener.on_progress(reader.progress())) {
        const cell_list cells = split_cells(line, separator);
        const auto is_number = [](const std::string& cell) {
            return loose_number(cell).has_value();
        };
        const bool is_title =
            !has_rows && std::count_if(cells.begin(), cells.end(), is_number) < 3;
        if (cells.empty() || starts_with(cells[0], "#") || is_title)
            continue;
        has_rows = true;
        sweep_row row;
        try {
            row = parse_row(cells);
            // Its last number may have lost digits, too.
            if (reader.ended_mid_line() && row.power.size() < row.claimed_bins)
                throw input_error("it was cut short");
        } catch (const input_error& error) {
            sweeps.warn(fmt::format(", line {}: left out a row, because {}",
                                    reader.line_number(),
                                    error.what()));
            continue;
        }
        sweeps.add(std::move(row));
    }
    return sweeps.finish();
}

} // namespace gr::emscan
