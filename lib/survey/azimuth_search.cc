// SPDX-License-Identifier: GPL-3.0-or-later
#include "azimuth_search.h"
#include <algorithm>
#include <deque>

namespace gr::emscan {
namespace {

// Costs, against 1 for a step out of the beam. The small ones only break ties.
constexpr double cost_per_deg = 1e-4;
constexpr double cost_flipped = 1e-4;
// Some speed is held back, because commands come in steps.
constexpr double speed_share = 0.9;

/// With the azimuth axis held, the elevation that comes nearest. It lies beyond the
/// zenith when the target is behind.
direction aim(const direction& target, double azimuth_deg, const rotator_limits& limits)
{
    const double ahead = std::cos(to_rad(target.elevation_deg)) *
                         std::cos(to_rad(target.azimuth_deg - azimuth_deg));
    const double ideal_deg =
        90 - to_deg(std::atan2(ahead, std::sin(to_rad(target.elevation_deg))));
    return { azimuth_deg,
             std::min(std::max(ideal_deg, limits.min_elevation_deg),
                      limits.max_elevation_deg) };
}

double step_cost(const direction& target,
                 const direction& angles,
                 double margin_deg,
                 double half_beam_deg)
{
    const double error_deg = separation_deg(target, angles);
    const double lost = error_deg > half_beam_deg ? 1 : error_deg > margin_deg ? 0.2 : 0;
    return lost + 0.1 * std::pow(std::min(1.0, error_deg / margin_deg), 2) +
           1e-4 * error_deg + (angles.elevation_deg > 90 ? cost_flipped : 0);
}

/// Lowers `best` to the cheapest way into each cell from up to `reach` cells on one side.
/// A queue of the candidates that are still worth keeping makes that linear.
void relax(const std::vector<double>& before,
           int reach,
           int heading,
           double cost_per_cell,
           std::vector<double>& best,
           int16_t* origins)
{
    const int cells = static_cast<int>(before.size());
    std::deque<int> candidates;
    for (int cell = heading > 0 ? 0 : cells - 1; cell >= 0 && cell < cells;
         cell += heading) {
        const auto cost_from = [&](int origin) {
            return before[origin] + cost_per_cell * std::abs(cell - origin);
        };
        while (!candidates.empty() && cost_from(candidates.back()) >= before[cell])
            candidates.pop_back();
        candidates.push_back(cell);
        if (std::abs(cell - candidates.front()) > reach)
            candidates.pop_front();
        if (cost_from(candidates.front()) < best[cell]) {
            best[cell] = cost_from(candidates.front());
            origins[cell] = static_cast<int16_t>(candidates.front());
        }
    }
}

/// Spreads any jump in elevation evenly before and after it.
void limit_elevation_speed(std::vector<direction>& path, double most_deg)
{
    std::vector<direction> early = path;
    for (size_t i = 1, j = path.size() - 1; i < path.size(); ++i, --j) {
        const auto hold = [&](direction& angles, const direction& beside) {
            angles.elevation_deg = std::clamp(angles.elevation_deg,
                                              beside.elevation_deg - most_deg,
                                              beside.elevation_deg + most_deg);
        };
        hold(path[i], path[i - 1]);
        hold(early[j - 1], early[j]);
    }
    for (size_t i = 0; i < path.size(); ++i)
        path[i].elevation_deg = (path[i].elevation_deg + early[i].elevation_deg) / 2;
}

} // namespace

std::vector<direction> best_path(const std::vector<direction>& targets,
                                 double step_s,
                                 const rotator_mechanics& mechanics,
                                 double margin_deg,
                                 double from_azimuth_deg)
{
    const rotator_limits& limits = mechanics.limits;
    const double range_deg = limits.max_azimuth_deg - limits.min_azimuth_deg;
    const double reach_deg = speed_share * mechanics.speed_deg_per_s * step_s;
    const double reach =
        std::ceil(reach_deg / std::clamp(mechanics.beamwidth_deg / 10, 0.25, 1.0));
    const double cell_deg = std::max(reach_deg / reach, range_deg / 4000);
    const auto cells = static_cast<size_t>(std::ceil(range_deg / cell_deg)) + 1;
    const auto azimuth_of = [&](size_t cell) {
        return std::min(limits.max_azimuth_deg,
                        limits.min_azimuth_deg + cell_deg * static_cast<double>(cell));
    };

    std::vector<double> costs(cells);
    for (size_t cell = 0; cell < cells; ++cell)
        costs[cell] = 0.1 * cost_per_deg * std::abs(azimuth_of(cell) - from_azimuth_deg);
    std::vector<int16_t> origins(cells * targets.size());
    for (size_t step = 0; step < targets.size(); ++step) {
        std::vector<double> next(cells, HUGE_VAL);
        for (const int heading : { 1, -1 })
            relax(costs,
                  static_cast<int>(reach),
                  heading,
                  cost_per_deg * cell_deg,
                  next,
                  &origins[step * cells]);
        for (size_t cell = 0; cell < cells; ++cell)
            costs[cell] =
                next[cell] + step_cost(targets[step],
                                       aim(targets[step], azimuth_of(cell), limits),
                                       margin_deg,
                                       mechanics.beamwidth_deg / 2);
    }

    std::vector<direction> path(targets.size());
    auto cell =
        static_cast<size_t>(std::min_element(costs.begin(), costs.end()) - costs.begin());
    for (size_t step = targets.size(); step-- > 0; cell = origins[step * cells + cell]) {
        // Where the grid only rounds the exact azimuth, that is taken.
        const double off_deg =
            std::remainder(targets[step].azimuth_deg - azimuth_of(cell), 180.0);
        const double azimuth_deg =
            azimuth_of(cell) + (std::abs(off_deg) <= cell_deg ? off_deg : 0);
        path[step] =
            aim(targets[step],
                std::clamp(azimuth_deg, limits.min_azimuth_deg, limits.max_azimuth_deg),
                limits);
    }
    limit_elevation_speed(path, mechanics.speed_deg_per_s * step_s);
    return path;
}

} // namespace gr::emscan
