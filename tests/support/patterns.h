// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/beams.h>
#include <algorithm>
#include <functional>
#include <random>

/// Textbook antenna patterns, independent of the ones that the library fits or simulates.
namespace patterns {

using namespace gr::emscan;

/// Power relative to the axis, against the angle in half beamwidths.
using shape = std::function<double(double half_widths, double beamwidth_deg)>;

inline double gaussian(double half_widths, double)
{
    return std::exp2(-half_widths * half_widths);
}

inline double line_aperture(double half_widths, double)
{
    const double x = 1.39156 * half_widths + 1e-9;
    return std::pow(std::sin(x) / x, 2);
}

inline double dish(double half_widths, double)
{
    const double x = 1.61634 * half_widths + 1e-9;
    return std::pow(2 * j1(x) / x, 2);
}

inline double cosine(double half_widths, double beamwidth_deg)
{
    const double half_rad = to_rad(beamwidth_deg / 2);
    return std::pow(std::max(0.0, std::cos(half_widths * half_rad)),
                    std::log(0.5) / std::log(std::cos(half_rad)));
}

struct source {
    direction bearing;
    double over_floor_db = 25;
};

struct scan {
    shape pattern = gaussian;
    double beamwidth_deg = 30;
    double step_deg = 15;
    double scatter_db = 0.5;

    std::vector<level_sample> measure(const std::vector<source>& sources,
                                      const std::vector<direction>& ways,
                                      std::mt19937& random) const
    {
        std::normal_distribution<double> normal;
        std::vector<level_sample> samples;
        for (const auto& way : ways) {
            double power = 1;
            for (const auto& each : sources)
                power += from_db(each.over_floor_db) *
                         pattern(2 * separation_deg(way, each.bearing) / beamwidth_deg,
                                 beamwidth_deg);
            samples.push_back({ way, -130 + to_db(power) + scatter_db * normal(random) });
        }
        return samples;
    }

    std::vector<level_sample> turn(const std::vector<source>& sources,
                                   std::mt19937& random) const
    {
        std::vector<direction> ways;
        for (int i = 0; i * step_deg < 360; ++i)
            ways.push_back({ i * step_deg, 0 });
        return measure(sources, ways, random);
    }
};

struct accuracy {
    double rms_deg = 0;
    double mean_sigma_deg = 0;
    double within_two_sigma = 0;
    double missed = 0;   ///< share of the trials
    double spurious = 0; ///< extra bearings per trial
};

/// One emitter at a random azimuth, `trials` times.
inline accuracy try_bearings(const scan& setup,
                             double over_floor_db,
                             const beam_options& options,
                             int trials)
{
    std::mt19937 random(2454);
    accuracy result;
    double found = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const double truth_deg = std::uniform_real_distribution<double>(0, 360)(random);
        const auto beams = find_beams(
            setup.turn({ { { truth_deg, 0 }, over_floor_db } }, random), options);
        if (beams.empty())
            continue;
        const double error_deg = wrap_180(beams[0].towards.azimuth_deg - truth_deg);
        ++found;
        result.rms_deg += error_deg * error_deg;
        result.mean_sigma_deg += beams[0].sigma_deg;
        result.within_two_sigma += std::abs(error_deg) <= 2 * beams[0].sigma_deg ? 1 : 0;
        result.spurious += static_cast<double>(beams.size() - 1);
    }
    return { std::sqrt(result.rms_deg / found),
             result.mean_sigma_deg / found,
             result.within_two_sigma / found,
             1 - found / trials,
             result.spurious / trials };
}

} // namespace patterns
