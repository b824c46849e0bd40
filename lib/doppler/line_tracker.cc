// SPDX-License-Identifier: GPL-3.0-or-later
#include "line_tracker.h"
#include <Eigen/LU>
#include <algorithm>
#include <utility>

namespace gr::emscan {
namespace {

constexpr size_t most_tracks = 400;
constexpr double new_line_sigmas = 5.2;
constexpr double known_line_sigmas = 3.2;
constexpr double least_usable_share = 0.3;
constexpr double longest_hidden_s = 120;
// A low orbit's slope changes over about this time, and no faster.
constexpr double turn_s = 120;

Eigen::Matrix2d noise_of(const tracklet& seen)
{
    return Eigen::Vector2d(seen.sigma_hz, seen.slope_sigma_hz_per_s())
        .cwiseAbs2()
        .asDiagonal();
}

/// Only the place and the slope, with this error.
tracklet outline(const power_window& window, const line_path& path, double sigma_bins)
{
    return { window.middle_s(),
             window.duration_s(),
             window.low_hz + path.bin * window.bin_hz,
             path.slope * window.bin_hz / window.frame_s,
             0,
             sigma_bins * window.bin_hz };
}

} // namespace

bool has_motion(const fragment& pieces, double max_slope_hz_per_s)
{
    const tracklet& first = pieces.front();
    const tracklet& last = pieces.back();
    return std::abs(last.freq_hz - first.freq_hz) >
           max_slope_hz_per_s / 400 * (last.time_s - first.time_s) +
               6 * (first.sigma_hz + last.sigma_hz) +
               std::max(first.width_hz, last.width_hz) / 2;
}

void line_tracker::track::predict(const power_window& window, double max_slope_hz_per_s)
{
    const double t = window.middle_s() - time_s;
    Eigen::Matrix3d step;
    step << 1, t, t * t / 2, 0, 1, t, 0, 0, 1;
    // The third derivative is taken as white, and as large as the slope allows.
    Eigen::Matrix3d spread;
    spread << t * t * t * t / 20, t * t * t / 8, t * t / 6, t * t * t / 8, t * t / 3,
        t / 2, t * t / 6, t / 2, 1;
    const double third =
        3 * (std::abs(state[1]) + max_slope_hz_per_s / 50) / (turn_s * turn_s);
    state = step * state;
    covariance =
        step * covariance * step.transpose() + agility * third * third * 20 * t * spread;
    time_s = window.middle_s();

    const double per_frame = window.frame_s / window.bin_hz;
    line = { { (state[0] - window.low_hz) / window.bin_hz,
               state[1] * per_frame,
               state[2] * per_frame * window.frame_s },
             std::max(narrow_radius_bins, radius_hz / window.bin_hz),
             flux };
    is_found = false;
    is_hidden = false;
}

double line_tracker::track::misfit(const tracklet& seen) const
{
    const Eigen::Vector2d error =
        Eigen::Vector2d(seen.freq_hz, seen.slope_hz_per_s) - state.head<2>();
    return error.dot((covariance.topLeftCorner<2, 2>() + noise_of(seen)).inverse() *
                     error);
}

void line_tracker::track::update(const tracklet& seen)
{
    const double surprise = misfit(seen) / 2;
    agility = std::clamp(agility * std::clamp(std::sqrt(surprise), 0.7, 4.0), 1.0, 1e5);
    const Eigen::Matrix<double, 3, 2> gain =
        covariance.leftCols<2>() *
        (covariance.topLeftCorner<2, 2>() + noise_of(seen)).inverse();
    state +=
        gain * (Eigen::Vector2d(seen.freq_hz, seen.slope_hz_per_s) - state.head<2>());
    covariance -= (gain * covariance.topRows<2>()).eval();
}

line_fit line_tracker::fit_beside_others(const power_window& window,
                                         const line_state& line,
                                         const track* own) const
{
    line_fit fit(window, line);
    for (const auto& other : d_tracks)
        if (&other != own && other.misses == 0)
            fit.avoid(other.line);
    return fit;
}

void line_tracker::follow(const power_window& window, track& each)
{
    line_fit fit = fit_beside_others(window, each.line, &each);
    each.is_hidden = fit.usable_share() < least_usable_share;
    if (each.is_hidden) {
        // The blend of both lines keeps it from straying meanwhile.
        const line_state blend = line_fit(window, each.line).settle(0);
        if (blend.sigmas > known_line_sigmas)
            each.update(outline(window, blend.path, each.line.radius));
        return;
    }
    fit.scan(std::sqrt(each.covariance(0, 0)) / window.bin_hz + 0.1,
             std::sqrt(each.covariance(1, 1)) * window.frame_s / window.bin_hz + 1e-3);
    const line_state found = fit.settle(1.5 * window.widest_new_bins);
    // A much louder line in the same place is a newcomer, and will be found as one.
    if (found.sigmas > known_line_sigmas && found.flux < 30 * std::max(each.flux, 1.0) &&
        each.misfit(outline(
            window, found.path, found.radius * (0.15 + 0.6 / found.sigmas))) < 16) {
        each.line = found;
        each.is_found = true;
    }
}

void line_tracker::adopt(const power_window& window,
                         const line_state& line,
                         double max_slope_hz_per_s)
{
    const tracklet seen = outline(window, line.path, line.radius / 2);
    track* owner = nullptr;
    for (auto& each : d_tracks)
        if (!each.is_found && !each.is_hidden && each.misses == 0 &&
            each.misfit(seen) < (owner ? owner->misfit(seen) : 16))
            owner = &each;
    if (!owner) {
        owner = &d_tracks.emplace_back();
        owner->time_s = owner->seen_s = seen.time_s;
        owner->state << seen.freq_hz, seen.slope_hz_per_s, 0;
        owner->covariance =
            Eigen::Vector3d(4 * seen.sigma_hz,
                            4 * seen.slope_sigma_hz_per_s(),
                            (std::abs(seen.slope_hz_per_s) + max_slope_hz_per_s / 50) /
                                turn_s)
                .cwiseAbs2()
                .asDiagonal();
    }
    owner->line = line;
    owner->is_found = true;
}

/// Measures a line once all the window's lines are known.
void line_tracker::record(const power_window& window, track& each)
{
    line_fit fit = fit_beside_others(window, each.line, &each);
    if (fit.usable_share() < least_usable_share)
        return;
    const line_state line = fit.settle(1.5 * window.widest_new_bins);
    if (line.sigmas < known_line_sigmas)
        return;
    if (window.middle_s() - each.seen_s >
        2.5 * static_cast<double>(window.capacity) * window.frame_s)
        end_fragment(each);
    each.update(each.pieces.emplace_back(fit.measure()));
    each.seen_s = window.middle_s();
    each.radius_hz = line.radius * window.bin_hz;
    each.flux = line.flux;
}

void line_tracker::end_fragment(track& each)
{
    // A lone faint tracklet is most often noise.
    if (each.pieces.size() > 1 || (each.pieces.size() == 1 && each.pieces[0].sigmas > 7))
        d_ended.push_back(std::move(each.pieces));
    each.pieces.clear();
}

std::vector<line_state> line_tracker::advance(const power_window& window,
                                              double max_slope_hz_per_s)
{
    std::stable_sort(d_tracks.begin(), d_tracks.end(), [](const auto& a, const auto& b) {
        return a.flux > b.flux;
    });
    for (auto& each : d_tracks)
        each.predict(window, max_slope_hz_per_s);
    for (auto& each : d_tracks)
        follow(window, each);

    std::vector<line_state> erased;
    d_residual.fill(window);
    const auto erase = [&](line_state line) {
        line.radius = d_residual.erase(line.path, line.radius);
        erased.push_back(line);
    };
    for (const auto& each : d_tracks)
        if (each.is_found || each.is_hidden)
            erase(each.line);
    for (const auto& path :
         d_residual.search(max_slope_hz_per_s * window.frame_s / window.bin_hz)) {
        if (d_tracks.size() >= most_tracks || !d_residual.holds(path))
            continue;
        line_fit fit = fit_beside_others(window, { path }, nullptr);
        const line_state line = fit.settle(1.5 * window.widest_new_bins);
        if (line.sigmas < new_line_sigmas ||
            fit_beside_others(window, line, nullptr).usable_share() <
                least_usable_share) {
            d_residual.erase(path, 1);
        } else if (line.radius > window.widest_new_bins) {
            d_residual.erase(line.path, line.radius);
        } else {
            adopt(window, line, max_slope_hz_per_s);
            erase(line);
        }
    }

    for (auto& each : d_tracks)
        each.misses = each.is_found || each.is_hidden ? 0 : each.misses + 1;
    for (auto& each : d_tracks)
        if (each.is_found) {
            record(window, each);
            if (each.pieces.size() > 2 && has_motion(each.pieces, max_slope_hz_per_s))
                d_last_motion_s = window.middle_s();
        }

    // The weakest goes first, which lets the line that hid it be measured again.
    for (size_t i = d_tracks.size(); i-- > 0;)
        if (track& each = d_tracks[i];
            each.misses > (each.pieces.size() > 1 ? 2 : 0) ||
            (window.middle_s() - each.seen_s > longest_hidden_s &&
             (!each.is_hidden ||
              fit_beside_others(window, each.line, &each).usable_share() <
                  least_usable_share))) {
            end_fragment(each);
            d_tracks.erase(d_tracks.begin() + static_cast<ptrdiff_t>(i));
        }
    return erased;
}

std::vector<fragment> line_tracker::take_all()
{
    for (auto& each : d_tracks)
        end_fragment(each);
    d_tracks.clear();
    d_last_motion_s = -INFINITY;
    return std::exchange(d_ended, {});
}

} // namespace gr::emscan
