// SPDX-License-Identifier: GPL-3.0-or-later
#include "line_fit.h"
#include <gnuradio/emscan/base/phasor.h>
#include <algorithm>

namespace gr::emscan {
namespace {

/// A tone's share in a bin of the Hann window, up to one bin away.
double hann_response(double bins)
{
    const double angle = pi * std::clamp(bins, 1e-6, 1 - 1e-6);
    return std::sin(angle) / (angle * (1 - angle * angle / (pi * pi)));
}

} // namespace

iq_sample line_fit::phasor_at(size_t frame) const
{
    const double bin = d_line.path.at(d_window.age(frame));
    if (bin < 0 || bin + 1 >= static_cast<double>(d_window.bins))
        return {};
    const size_t cell = frame * d_window.bins + static_cast<size_t>(bin);
    const double part = bin - std::floor(bin);
    const double gain = (1 - part) * hann_response(part) + part * hann_response(1 - part);
    return static_cast<float>((1 - part) / gain) * d_window.amplitude[cell] +
           static_cast<float>(part / gain) * d_window.amplitude[cell + 1];
}

/// Takes the path's phase out of the frames, which leaves a slow tone in each row. Gives
/// nothing if the line's phase does not hold for that long.
std::optional<std::vector<line_point>> line_fit::coherent_points() const
{
    // What the noise gives one frame's phasor, and each frame of a sum, which overlap.
    constexpr double frame_noise = 1.08;
    constexpr double sum_noise = 1.44;
    const line_path& path = d_line.path;
    std::vector<phasor> still;

    for (const size_t frame : d_frames) {
        const double age = d_window.age(frame);
        const double cycles = age *
                              (static_cast<double>(d_window.first_bin) + path.bin +
                               age * (path.slope / 2 + age * path.bend / 6)) /
                              2;
        // The levels have been divided by the floor, and the amplitudes have not.
        const size_t cell =
            frame * d_window.bins +
            std::min(d_window.bins - 1,
                     static_cast<size_t>(std::max(0.0, std::round(path.at(age)))));
        const double power = std::norm(d_window.amplitude[cell]);
        const double scale = power > 0 ? std::sqrt(d_window.level[cell] / power) : 0;
        still.push_back(times(phasor(phasor_at(frame)) * scale, turn(-cycles)));
    }

    std::vector<line_point> points;
    double held = 0;
    double whole = 0;
    for (const auto& row : rows()) {
        const auto power_at = [&](double offset_bins) {
            const phasor step = turn(-offset_bins / 2);
            phasor value = 1;
            phasor sum;
            for (size_t i = row.first, frame = d_frames[i]; i < row.second; ++frame) {
                if (frame == d_frames[i])
                    sum += times(still[i++], value);
                value = times(value, step);
            }
            return std::norm(sum);
        };
        const auto count = static_cast<double>(row.second - row.first);
        double step = 1 / static_cast<double>(d_window.frames_per_row);
        double offset = 0;
        double peak = 0;
        for (double trial = -0.625; trial < 0.63; trial += step)
            if (const double power = power_at(trial); power > peak) {
                peak = power;
                offset = trial;
            }
        for (int round = 0; round < 2 && peak > 0; ++round, step /= 4) {
            const double below = power_at(offset - step);
            const double above = power_at(offset + step);
            if (below + above < 2 * peak)
                offset +=
                    step * std::clamp((above - below) / (2 * (2 * peak - below - above)),
                                      -1.0,
                                      1.0);
            peak = power_at(offset);
        }

        held += peak / count;
        for (size_t i = row.first; i < row.second; ++i)
            whole += std::norm(still[i]) - frame_noise;
        // A tone's peak cell holds two thirds of its flux.
        if (peak > 8 * sum_noise * count)
            points.push_back(point_of(
                row.first, row.second, offset, 1.5 * (peak / count - sum_noise) / count));
    }
    return held >= 0.65 * whole ? std::optional(points) : std::nullopt;
}

} // namespace gr::emscan
