// SPDX-License-Identifier: GPL-3.0-or-later
#include "joining.h"
#include "sources.h"
#include <gnuradio/emscan/base/error.h>
#include <fmt/format.h>
#include <algorithm>
#include <array>

namespace gr::emscan {
namespace {

constexpr size_t frames_per_window = 128;
constexpr size_t most_bins = 1 << 19;
constexpr size_t most_columns = 2048;
constexpr size_t most_fragments = 3000;
constexpr double longest_hold_s = 3600;
// Emissions too wide for a line are followed in cells of this many bins and frames.
constexpr size_t coarse_cell = 16;
// What noise gives the quietest half of a cell.
constexpr float quiet_level = 0.7F;

/// The mean of each row, and the highest of the bins that share a column.
waterfall_row row_of(const power_window& window, size_t first, utc_ns origin)
{
    const size_t end = std::min(window.frames(), first + window.frames_per_row);
    const size_t pooled = (window.bins + most_columns - 1) / most_columns;
    std::vector<float> sums(window.bins);
    for (size_t frame = first; frame < end; ++frame)
        for (size_t bin = 0; bin < window.bins; ++bin)
            sums[bin] += window.level[frame * window.bins + bin];
    waterfall_row row{
        origin + to_ns((window.times_s[first] + window.times_s[end - 1]) / 2),
        static_cast<double>(window.frames_per_row) * window.frame_s,
        window.low_hz + static_cast<double>(pooled - 1) / 2 * window.bin_hz,
        static_cast<double>(pooled) * window.bin_hz,
        std::vector<float>((window.bins + pooled - 1) / pooled)
    };
    for (size_t bin = 0; bin < window.bins; ++bin)
        row.power[bin / pooled] = std::max(row.power[bin / pooled],
                                           sums[bin] / static_cast<float>(end - first));
    return row;
}

/// Averages the power that is left when the narrow lines are taken out. It spoils `fine`.
power_window coarsen(power_window& fine,
                     const noise_floor& floor,
                     const std::vector<line_state>& lines)
{
    constexpr auto cell = static_cast<double>(coarse_cell);
    power_window coarse{ fine.capacity / coarse_cell,
                         1,
                         fine.bins / coarse_cell,
                         fine.low_hz + (cell - 1) / 2 * fine.bin_hz,
                         cell * fine.bin_hz,
                         cell * fine.frame_s,
                         cell * cell / 3.2,
                         1.1,
                         0.5,
                         false };
    const size_t rows = fine.frames() / coarse_cell;
    coarse.level.resize(rows * coarse.bins);
    const auto edge = [&](double bin) {
        return static_cast<size_t>(std::clamp(bin, 0.0, static_cast<double>(fine.bins)));
    };
    for (size_t frame = 0; frame < rows * coarse_cell; ++frame) {
        if (frame % coarse_cell == 0)
            coarse.times_s.push_back(fine.times_s[frame] + (cell - 1) / 2 * fine.frame_s);
        float* level = &fine.level[frame * fine.bins];
        for (const auto& line : lines) {
            const double middle = line.path.at(fine.age(frame));
            std::fill(level + edge(middle - line.radius),
                      level + edge(middle + line.radius + 1),
                      quiet_level);
        }
        for (size_t bin = 0; bin < coarse.bins; ++bin) {
            // A line that was missed fills two quarters of a cell at most.
            std::array<float, 4> quarters{};
            for (size_t i = 0; i < coarse_cell; ++i)
                quarters[i / (coarse_cell / 4)] += level[bin * coarse_cell + i];
            const float sum = std::min({ quarters[0] + quarters[1],
                                         quarters[2] + quarters[3],
                                         quarters[0] + quarters[3] });
            coarse.level[frame / coarse_cell * coarse.bins + bin] +=
                sum * floor.at(frame, bin * coarse_cell);
        }
    }
    return coarse;
}

} // namespace

class curve_finder::state
{
public:
    state(const curve_search& search, curve_outputs outputs)
        : d_search(search), d_outputs(std::move(outputs))
    {
    }

    void restart(const stream_origin& stream)
    {
        end_window();
        d_transform.reset();
        begin_at(stream.start, stream.center_hz);
        // The steepest curve then crosses three or four bins in a frame.
        const size_t size = smooth_size(
            std::max(256.0, stream.rate_hz * std::sqrt(3.5 / d_max_slope)), 128);
        const double bin_hz = stream.rate_hz / static_cast<double>(size);
        const double low_hz = stream.center_hz - stream.rate_hz / 2;
        const auto [first, count] = bins_of(low_hz, bin_hz, size);
        if (size > 32 * most_bins)
            throw input_error("the sample rate is too high for curves this flat; record "
                              "a narrower band");
        d_window = { frames_per_window,
                     4,
                     count,
                     low_hz + static_cast<double>(first) * bin_hz,
                     bin_hz,
                     0.5 / bin_hz };
        while (d_window.frames_per_row < 32 &&
               static_cast<double>(d_window.frames_per_row) * d_window.frame_s < 0.7)
            d_window.frames_per_row *= 2;
        d_window.widest_new_bins = 30;
        d_window.first_bin = static_cast<int64_t>(first) - static_cast<int64_t>(size / 2);
        d_window.level.resize(frames_per_window * count);
        d_window.amplitude.resize(frames_per_window * count);
        d_transform.emplace(size, d_window.first_bin, count);
        d_stream_start_s = to_seconds(stream.start - d_origin);
        d_frames = 0;
    }

    void push(const iq_sample* samples, size_t count)
    {
        if (!d_transform)
            return;
        d_transform->push(samples, count, [&](const iq_sample* bins) {
            const size_t first = d_window.frames() * d_window.bins;
            std::copy_n(bins, d_window.bins, &d_window.amplitude[first]);
            for (size_t i = 0; i < d_window.bins; ++i)
                d_window.level[first + i] =
                    bins[i].real() * bins[i].real() + bins[i].imag() * bins[i].imag();
            add_frame(d_stream_start_s +
                      static_cast<double>(++d_frames) * d_window.frame_s);
        });
    }

    void push_row(const waterfall_row& row)
    {
        require_range("a row's length in s", row.duration_s, 1e-3, 60);
        require_range("the bin width in Hz", row.bin_hz, 1e-3, 1e7);
        const auto [first, count] = bins_of(row.low_hz, row.bin_hz, row.power.size());
        const double low_hz = row.low_hz + static_cast<double>(first) * row.bin_hz;
        const double time_s = to_seconds(row.time - d_origin);
        if (d_window.frames() == 0 || !d_window.amplitude.empty() ||
            count != d_window.bins || low_hz != d_window.low_hz ||
            row.bin_hz != d_window.bin_hz || time_s <= d_window.times_s.back() ||
            time_s > d_window.times_s.back() + 1.5 * d_window.frame_s) {
            end_window();
            d_transform.reset();
            begin_at(row.time, low_hz + static_cast<double>(count) / 2 * row.bin_hz);
            require_range("the steepest slope, in bins for each row",
                          d_max_slope * row.duration_s / row.bin_hz,
                          0,
                          2000);
            // As long as a curve stays within a bin of its chord.
            size_t capacity = 4;
            while (capacity < 32 &&
                   std::pow(2 * static_cast<double>(capacity) * row.duration_s, 2) <
                       1600 * row.bin_hz / d_max_slope)
                capacity *= 2;
            d_window = { capacity, 1, count, low_hz, row.bin_hz, row.duration_s };
            d_window.least_excess = 0.05;
            d_window.level.resize(capacity * count);
        }
        std::transform(
            &row.power[first],
            &row.power[first] + count,
            &d_window.level[d_window.frames() * count],
            [](float power) { return power > 0 && power < 1e30F ? power : 0; });
        add_frame(to_seconds(row.time - d_origin));
    }

    void finish()
    {
        end_window();
        release();
    }

private:
    std::pair<size_t, size_t> bins_of(double low_hz, double bin_hz, size_t size) const
    {
        const auto edge = [&](double freq_hz) {
            return static_cast<size_t>(
                std::clamp((freq_hz - low_hz) / bin_hz, 0.0, static_cast<double>(size)));
        };
        const size_t first = d_search.band ? edge(d_search.band->low_hz) : 0;
        const size_t end = d_search.band ? edge(d_search.band->high_hz) : size;
        if (end < first + 32)
            throw input_error(fmt::format(
                "there are under 32 bins of {} to search; it covers {} to {}",
                format_frequency(bin_hz, 3),
                format_frequency(low_hz),
                format_frequency(low_hz + static_cast<double>(size) * bin_hz)));
        if (end - first > most_bins)
            throw input_error(
                fmt::format("at most {} can be searched at once; give a narrower band",
                            format_frequency(most_bins * bin_hz, 3)));
        return { first, end - first };
    }

    void begin_at(utc_ns time, double center_hz)
    {
        if (std::isnan(d_search.max_slope_hz_per_s) && !(center_hz >= 1e6))
            throw input_error(
                "curves need the true centre frequency, or the steepest slope");
        if (const double time_s = to_seconds(time - d_origin);
            time_s < d_latest_s || time_s > d_latest_s + longest_gap_s) {
            release();
            d_origin = time;
            d_latest_s = d_held_since_s = 0;
        }
        d_max_slope = std::isnan(d_search.max_slope_hz_per_s)
                          ? 5e-7 * center_hz
                          : d_search.max_slope_hz_per_s;
    }

    void add_frame(double time_s)
    {
        d_window.times_s.push_back(d_latest_s = time_s);
        if (d_window.frames() == d_window.capacity)
            end_window();
    }

    void end_window()
    {
        for (size_t first = 0; d_outputs.row && first < d_window.frames();
             first += d_window.frames_per_row)
            d_outputs.row(row_of(d_window, first, d_origin));
        if (d_window.frames() >= std::max<size_t>(3, d_window.capacity / 4))
            search_window();
        d_window.times_s.clear();

        const double motion_s =
            std::max(d_narrow.last_motion_s(), d_wide.last_motion_s());
        const size_t held = d_narrow.held() + d_wide.held();
        if ((std::isfinite(motion_s) && d_latest_s - motion_s > longest_gap_s) ||
            d_latest_s - d_held_since_s >
                longest_hold_s * (d_latest_s - motion_s < 30 ? 1.5 : 1) ||
            held > most_fragments)
            release();
    }

    void search_window()
    {
        const bool is_iq = !d_window.amplitude.empty();
        if (!is_iq)
            d_window.averages = estimate_averages(d_window);
        const noise_floor floor(d_window, 128);
        floor.normalise(d_window);
        const std::vector<line_state> lines = d_narrow.advance(d_window, d_max_slope);
        if (!is_iq || d_window.bins < 64 * coarse_cell ||
            d_window.frames() < 4 * coarse_cell)
            return;
        power_window coarse = coarsen(d_window, floor, lines);
        noise_floor(coarse, 256).normalise(coarse);
        d_wide.advance(coarse, d_max_slope);
    }

    void release()
    {
        std::vector<fragment> fragments = d_narrow.take_all();
        for (auto& each : d_wide.take_all()) {
            for (auto& piece : each)
                piece.width_hz =
                    std::max(piece.width_hz, 3 * coarse_cell * d_window.bin_hz);
            if (each.size() > 2)
                fragments.push_back(std::move(each));
        }
        d_held_since_s = d_latest_s;
        set_aside others;
        std::vector<doppler_curve> curves =
            sort_out_sources(join_fragments(std::move(fragments), d_max_slope),
                             d_max_slope,
                             d_origin,
                             d_last_id,
                             others);
        d_last_id += static_cast<int64_t>(curves.size());
        if (!curves.empty() || !others.steady_hz.empty())
            d_outputs.curves(std::move(curves), others);
    }

    curve_search d_search;
    curve_outputs d_outputs;
    double d_max_slope = 0;
    utc_ns d_origin = 0;
    double d_stream_start_s = 0;
    double d_latest_s = 0;
    double d_held_since_s = 0;
    uint64_t d_frames = 0;
    int64_t d_last_id = 0;
    std::optional<short_time_fft> d_transform;
    power_window d_window;
    line_tracker d_narrow;
    line_tracker d_wide;
};

curve_finder::curve_finder(const curve_search& search, curve_outputs outputs)
    : d_state(std::make_unique<state>(search, std::move(outputs)))
{
    if (!std::isnan(search.max_slope_hz_per_s))
        require_range("the steepest slope in Hz/s", search.max_slope_hz_per_s, 0.1, 1e6);
}

curve_finder::~curve_finder() = default;
void curve_finder::restart(const stream_origin& origin) { d_state->restart(origin); }
void curve_finder::push(const iq_sample* samples, size_t count)
{
    d_state->push(samples, count);
}
void curve_finder::push_row(const waterfall_row& row) { d_state->push_row(row); }
void curve_finder::finish() { d_state->finish(); }

} // namespace gr::emscan
