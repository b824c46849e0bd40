// SPDX-License-Identifier: GPL-3.0-or-later
#include "line_fit.h"
#include <gnuradio/emscan/base/statistics.h>
#include <algorithm>
#include <cmath>

namespace gr::emscan {
namespace {

constexpr double radius_step = 1.5;
// The share of a line's power that its own kernel takes.
constexpr double kernel_share = 0.85;
// A centroid under a kernel falls short of the line by about this factor.
constexpr double centroid_gain = 1.3;

} // namespace

line_fit::line_fit(const power_window& window, const line_state& line)
    : d_window(window), d_line(line)
{
    for (size_t frame = 0; frame < window.frames(); ++frame)
        if (const double bin = line.path.at(window.age(frame));
            bin >= 1 && bin + 2 < static_cast<double>(window.bins))
            d_frames.push_back(frame);
}

void line_fit::avoid(const line_state& other)
{
    const double ratio = other.flux / std::max(d_line.flux, 1.0);
    if (ratio < 0.03)
        return;
    const double reach =
        (d_line.radius + other.radius) * (0.55 + 0.12 * std::log10(ratio));
    const double half = d_window.age(d_window.frames() - 1);
    const line_path apart{ other.path.bin - d_line.path.bin,
                           other.path.slope - d_line.path.slope,
                           other.path.bend - d_line.path.bend };
    if (std::abs(apart.bin) >
        reach + half * (std::abs(apart.slope) + half * std::abs(apart.bend)))
        return;
    d_frames.erase(std::remove_if(d_frames.begin(),
                                  d_frames.end(),
                                  [&](size_t frame) {
                                      return std::abs(apart.at(d_window.age(frame))) <
                                             reach;
                                  }),
                   d_frames.end());
}

double line_fit::usable_share() const
{
    return static_cast<double>(d_frames.size()) / static_cast<double>(d_window.frames());
}

line_fit::moments line_fit::weigh(size_t frame, double bin, double radius) const
{
    const float* level = &d_window.level[frame * d_window.bins];
    const auto edge = [&](double place) {
        return static_cast<size_t>(
            std::clamp(place + 1, 0.0, static_cast<double>(d_window.bins)));
    };
    const double scale = 1 / (radius * radius);
    moments result;
    for (size_t i = edge(bin - radius), end = edge(bin + radius); i < end; ++i) {
        const double offset = static_cast<double>(i) - bin;
        const double root = 1 - offset * offset * scale;
        const double excess = root * root * (level[i] - 1);
        result.sum += excess;
        result.first += excess * offset;
    }
    return result;
}

double line_fit::sum_sigma(double radius) const
{
    // The biweight kernel's square has the area 256/315 of its radius.
    return std::sqrt(0.813 * radius * d_window.correlation / d_window.averages);
}

/// Frames far louder than the rest are scaled down, so that a burst cannot drag the line.
std::vector<line_fit::moments> line_fit::weigh_all(double radius) const
{
    std::vector<moments> all;
    std::vector<double> sums;
    for (const size_t frame : d_frames)
        sums.push_back(
            all.emplace_back(weigh(frame, d_line.path.at(d_window.age(frame)), radius))
                .sum);
    const double cap = std::max(2 * quantile(sums, d_window.may_pulse ? 0.85 : 0.4),
                                (d_window.may_pulse ? 5 : 2) * sum_sigma(radius));
    for (auto& each : all)
        if (each.sum > cap)
            each = { cap, each.first * cap / each.sum };
    return all;
}

double line_fit::significance(double radius) const
{
    double sum = 0;
    for (const auto& each : weigh_all(radius))
        sum += each.sum;
    const auto frames = static_cast<double>(d_frames.size());
    if (sum <= d_window.least_excess * 0.7 * radius * frames)
        return 0;
    return sum / (sum_sigma(radius) * std::sqrt(frames));
}

void line_fit::scan(double sigma_bins, double sigma_slope)
{
    const double step = d_line.radius / 3;
    const double slope_step = 3 * step / static_cast<double>(d_window.frames());
    const auto steps = [](double reach) {
        return static_cast<int>(std::min(reach, 12.0));
    };
    const int across = steps(3 * sigma_bins / step);
    const int turns = steps(3 * sigma_slope / slope_step);
    // A line of the expected power then counts by its likelihood, against the prior.
    const double cap = std::max(d_line.flux, 3 * sum_sigma(d_line.radius));
    const double worth =
        std::min(d_line.flux / sum_sigma(d_line.radius), 1.0) / sum_sigma(d_line.radius);
    const line_path expected = d_line.path;
    double best = -INFINITY;
    for (int i = -across; i <= across; ++i)
        for (int j = -turns; j <= turns; ++j) {
            const line_path trial{ expected.bin + i * step,
                                   expected.slope + j * slope_step,
                                   expected.bend };
            double score = -(std::pow(i * step / sigma_bins, 2) +
                             std::pow(j * slope_step / sigma_slope, 2)) /
                           2;
            for (const size_t frame : d_frames)
                score +=
                    worth *
                    std::min(
                        cap,
                        weigh(frame, trial.at(d_window.age(frame)), d_line.radius).sum);
            if (score > best) {
                best = score;
                d_line.path = trial;
            }
        }
}

void line_fit::centre()
{
    const double half = static_cast<double>(d_window.frames()) / 2;
    for (int round = 0; round < 12; ++round) {
        const std::vector<moments> all = weigh_all(d_line.radius);
        double mean = 0;
        for (const auto& each : all)
            mean += each.sum / static_cast<double>(all.size());
        if (mean <= 0)
            return;
        // Least squares for offset and slope. Noise must not make a weight negative.
        double ones = 0, ages = 0, squares = 0, pull = 0, twist = 0;
        for (size_t i = 0; i < all.size(); ++i) {
            const double age = d_window.age(d_frames[i]) / half;
            const double weight = 0.7 * std::max(all[i].sum, 0.0) + 0.3 * mean;
            ones += weight;
            ages += weight * age;
            squares += weight * (age * age + 0.01);
            pull += all[i].first;
            twist += all[i].first * age;
        }
        const auto step = [&](double part) {
            return std::clamp(centroid_gain * part / (ones * squares - ages * ages),
                              -d_line.radius / 2,
                              d_line.radius / 2);
        };
        const double shift = step(squares * pull - ages * twist);
        const double tilt = step(ones * twist - ages * pull);
        d_line.path.bin += shift;
        d_line.path.slope += tilt / half;
        if (std::abs(shift) + std::abs(tilt) < 0.004 * d_line.radius)
            return;
    }
}

const line_state& line_fit::settle(double widest_bins)
{
    if (d_frames.empty()) {
        d_line.sigmas = 0;
        return d_line;
    }
    centre();
    d_line.sigmas = significance(d_line.radius);
    for (const double factor : { 1 / radius_step, radius_step })
        for (double radius = d_line.radius * factor;
             radius > 0.9 * narrow_radius_bins && radius < radius_step * widest_bins;
             radius *= factor) {
            if (significance(radius) <=
                (factor > 1 ? 1.02 * d_line.sigmas + 0.3 : d_line.sigmas))
                break;
            d_line.radius = radius;
            centre();
            d_line.sigmas = significance(radius);
        }
    d_line.flux = std::max(0.0, d_line.sigmas) * sum_sigma(d_line.radius) /
                  (kernel_share * std::sqrt(static_cast<double>(d_frames.size())));
    return d_line;
}

line_point
line_fit::point_of(size_t first, size_t end, double offset_bins, double flux) const
{
    double age = 0;
    for (size_t i = first; i < end; ++i)
        age += d_window.age(d_frames[i]) / static_cast<double>(end - first);
    return { d_window.middle_s() + age * d_window.frame_s,
             d_window.low_hz + (d_line.path.at(age) + offset_bins) * d_window.bin_hz,
             flux * d_window.bin_hz };
}

std::vector<line_point> line_fit::centroid_points() const
{
    std::vector<line_point> points;
    for (const auto& [first, end] : rows()) {
        const auto count = static_cast<double>(end - first);
        double offset = 0;
        moments row;
        for (int round = 0; round < 6; ++round) {
            row = {};
            for (size_t i = first; i < end; ++i) {
                const moments each =
                    weigh(d_frames[i],
                          d_line.path.at(d_window.age(d_frames[i])) + offset,
                          d_line.radius);
                row = { row.sum + each.sum, row.first + each.first };
            }
            if (row.sum <= 0)
                break;
            offset += centroid_gain * row.first / row.sum;
        }
        if (row.sum > 5 * sum_sigma(d_line.radius) * std::sqrt(count) &&
            std::abs(offset) < d_line.radius)
            points.push_back(
                point_of(first, end, offset, row.sum / (kernel_share * count)));
    }
    return points;
}

std::vector<std::pair<size_t, size_t>> line_fit::rows() const
{
    std::vector<std::pair<size_t, size_t>> result;
    const size_t size = d_window.frames_per_row;
    for (size_t first = 0, end = 0; first < d_frames.size(); first = end) {
        while (end < d_frames.size() && d_frames[end] / size == d_frames[first] / size)
            ++end;
        if (4 * (end - first) >= 3 * size)
            result.emplace_back(first, end);
    }
    return result;
}

tracklet line_fit::measure() const
{
    const power_window& window = d_window;
    const auto count = static_cast<double>(d_frames.size());
    double mean = 0;
    double square = 0;
    for (const size_t frame : d_frames) {
        const double sum =
            weigh(frame, d_line.path.at(window.age(frame)), d_line.radius).sum;
        mean += sum / count;
        square += sum * sum / count;
    }
    const double noise_variance =
        std::pow(sum_sigma(d_line.radius), 2) + 2.6 * mean / window.averages;
    // Without IQ, a row smears a steep line across several bins.
    const double smear = window.amplitude.empty() ? std::abs(d_line.path.slope) : 0;
    const bool is_wide =
        d_line.radius > 1.9 * std::hypot(narrow_radius_bins, 0.6 * smear);

    tracklet result{ window.middle_s(),
                     window.duration_s(),
                     window.low_hz + d_line.path.bin * window.bin_hz,
                     d_line.path.slope * window.bin_hz / window.frame_s,
                     d_line.path.bend * window.bin_hz / (window.frame_s * window.frame_s),
                     d_line.radius * window.bin_hz *
                         std::hypot(0.6 / d_line.sigmas, is_wide ? 0.03 : 0.015) /
                         std::pow(usable_share(), 1.5),
                     d_line.sigmas,
                     mean / kernel_share * window.bin_hz,
                     is_wide ? 1.2 * d_line.radius * window.bin_hz : 0,
                     (square - noise_variance) / (mean * mean) - 1 };
    std::optional<std::vector<line_point>> exact;
    if (!window.amplitude.empty() && !is_wide) {
        result.phasor = phasor_at(window.frames() / 2);
        exact = coherent_points();
    }
    result.points = exact ? *exact : centroid_points();
    if (result.points.size() < 2)
        result.points = { point_of(0, d_frames.size(), 0, mean / kernel_share) };
    return result;
}

} // namespace gr::emscan
