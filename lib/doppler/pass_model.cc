// SPDX-License-Identifier: GPL-3.0-or-later
#include "pass_model.h"
#include <Eigen/Cholesky>

namespace gr::emscan {
namespace {

// A crystal follows its temperature over minutes.
constexpr double wander_time_s = 300;

// An orbit's errors are not quite the three that are modelled, so a curve's finest shape
// must not be taken to measure them.
constexpr double least_wander = 1e-9;
// The terrain is not known. To one pass, that is much like an error in the orbit's
// height.
constexpr double height_error_m = 300;

/// The errors, and how they change with each unknown.
enum term { to_east, to_north, error, drifting, bending, twisting, offset, terms };
using term_sums = Eigen::Matrix<double, terms, terms>;

/// Integrates out an unknown of this prior variance. Returns its log factor in the
/// likelihood.
double integrate(term_sums& sums, term which, double variance)
{
    const double spread = 1 + variance * sums(which, which);
    sums -= (variance / spread * sums.col(which) * sums.row(which)).eval();
    return -std::log(spread) / 2;
}

struct guess {
    double size;
    double log_prior;
};

/// Even odds that there is none, and otherwise any size from `least` up, by ratios. Sizes
/// over `specified` are twenty times less likely.
std::vector<guess> guesses(double least, double ratio, int count, double specified)
{
    std::vector<guess> result{ { 0, std::log(0.5) } };
    double sum = 0;
    for (int i = 0; i < count; ++i) {
        const double size = least * std::pow(ratio, i);
        sum += result.emplace_back(guess{ size, size > specified ? 0.05 : 1 }).log_prior;
    }
    for (int i = 1; i <= count; ++i)
        result[i].log_prior = std::log(0.5 * result[i].log_prior / sum);
    return result;
}

/// SGP4's own error, its growth, and a third of what drag has done since the epoch.
double along_track_error_m(const sgp4& orbit, utc_ns time)
{
    element_set less_drag = orbit.elements();
    const double age_days = std::abs(to_seconds(time - less_drag.epoch)) / 86400;
    less_drag.bstar *= 2.0 / 3;
    const double drag_m = (satellite_state(sgp4(less_drag), time).position_m -
                           satellite_state(orbit, time).position_m)
                              .norm();
    return std::hypot(2000 + 1000 * age_days, drag_m);
}

} // namespace

pass_model::pass_model(std::vector<observation> normal_points,
                       double residual_hz,
                       const sgp4& orbit,
                       const locator_options& options,
                       bool is_beacon)
    : d_points(std::move(normal_points)),
      d_orbit_error_m(std::isnan(options.orbit_error_m)
                          ? emscan::along_track_error_m(orbit, d_points.front().time)
                          : options.orbit_error_m),
      d_clock_error_s(options.clock_error_s),
      d_timing_error_s(options.timing_error_s),
      d_is_beacon(is_beacon)
{
    const auto count = static_cast<Eigen::Index>(d_points.size());
    d_times_s.resize(count);
    d_scatters.resize(count);
    for (Eigen::Index i = 0; i < count; ++i) {
        d_times_s[i] = to_seconds(d_points[i].time - d_points.front().time);
        d_scatters[i] = 1 / d_points[i].count;
        d_second_later.emplace_back(orbit, d_points[i].time + to_ns(1));
    }
    d_times_s.array() -= d_times_s.mean();
    // The geometry is no better than this, however clean the curve.
    d_scatter_hz =
        std::max(residual_hz, (is_beacon ? 2e-9 : 5e-10) * d_points.front().freq_hz);
    // Matern's 3/2 covariance.
    const Eigen::ArrayXXd apart =
        (d_times_s.replicate(1, count).rowwise() - d_times_s.transpose()).array().abs() *
        (std::sqrt(3.0) / wander_time_s);
    d_wander = (1 + apart) * (-apart).exp();
}

Eigen::MatrixX3d pass_model::orbit_effects_hz(const ground_point& ground,
                                              double freq_hz) const
{
    // Drag leaves the orbit's plane and height almost alone. But the Earth turns under a
    // late satellite, and not under a late clock, and either may be the cause.
    const double plane_m = std::min(d_orbit_error_m / 2, 3000.0);
    const double across_m = std::hypot(plane_m, 0.07 * d_orbit_error_m);
    const double up_m = std::hypot(plane_m / 2, height_error_m);
    const double late_s =
        std::isnan(d_timing_error_s)
            ? std::hypot(d_orbit_error_m / d_points.front().satellite.velocity_mps.norm(),
                         d_clock_error_s)
            : d_timing_error_s;
    Eigen::MatrixX3d effects(d_times_s.size(), 3);
    for (Eigen::Index i = 0; i < effects.rows(); ++i) {
        const satellite_state& satellite = d_points[i].satellite;
        const double here = satellite.shift(ground);
        const auto change = [&](const Eigen::Vector3d& step_m) {
            satellite_state moved = satellite;
            moved.position_m += step_m;
            return moved.shift(ground) - here;
        };
        effects.row(i) << (d_second_later[i].shift(ground) - here) * late_s,
            change(across_m * satellite.left()),
            change(up_m * satellite.position_m.normalized());
    }
    return freq_hz * effects;
}

double
pass_model::sent_hz(const ground_point& ground, double drift_hz_per_s, utc_ns time) const
{
    double sum_hz = 0;
    for (const auto& each : d_points)
        sum_hz += each.freq_hz / (1 + each.satellite.shift(ground)) +
                  drift_hz_per_s * to_seconds(time - each.time);
    return sum_hz / static_cast<double>(d_points.size());
}

std::vector<pass_evidence> pass_model::weigh(const ground_point& ground) const
{
    const double freq_hz = sent_hz(ground, 0, 0);
    Eigen::MatrixXd columns(d_times_s.size(), terms);
    for (Eigen::Index i = 0; i < columns.rows(); ++i) {
        const satellite_state& satellite = d_points[i].satellite;
        columns.row(i) << freq_hz * satellite.shift_per_km(ground).transpose(),
            d_points[i].freq_hz - freq_hz * (1 + satellite.shift(ground)), d_times_s[i],
            std::pow(d_times_s[i], 2) / (2 * wander_time_s),
            std::pow(d_times_s[i], 3) / (6 * wander_time_s * wander_time_s), 1;
    }
    const Eigen::MatrixX3d effects_hz = orbit_effects_hz(ground, freq_hz);
    const Eigen::MatrixXd orbit = effects_hz * effects_hz.transpose();
    const double log_visible = -std::pow(hidden_deg(d_points, ground), 2) / 2;

    // C/S T.001 holds a warm beacon to 2e-9 a minute, and 3e-9 about that line.
    const double stable_hz = d_is_beacon ? freq_hz : INFINITY;
    const std::vector<guess> drifts =
        guesses(1e-11 * freq_hz, 3, drift_sizes - 1, 3.4e-11 * stable_hz);
    std::vector<pass_evidence> result;
    for (const guess& wander : guesses(least_wander * freq_hz, 3, 7, 3e-9 * stable_hz))
        for (int step = -4; step <= 5; ++step) {
            Eigen::MatrixXd covariance = orbit + (wander.size * wander.size +
                                                  std::pow(least_wander * freq_hz, 2)) *
                                                     d_wander;
            covariance.diagonal() +=
                std::pow(d_scatter_hz * std::pow(1.5, step), 2) * d_scatters;
            const Eigen::LLT<Eigen::MatrixXd> factor(covariance);
            if (factor.info() != Eigen::Success)
                continue;
            const Eigen::MatrixXd white = factor.matrixL().solve(columns);
            term_sums sums = white.transpose() * white;
            const double log_scale = log_visible + wander.log_prior -
                                     factor.matrixLLT().diagonal().array().log().sum() +
                                     integrate(sums, offset, freq_hz * freq_hz);

            for (size_t size = 0; size < drift_sizes; ++size) {
                const guess& drift = drifts[size];
                // No drift stays steady, and its changes look like a move.
                const double variance = drift.size * drift.size;
                term_sums rest = sums;
                double log_weight =
                    log_scale + drift.log_prior + integrate(rest, bending, variance);
                log_weight += integrate(rest, twisting, variance);
                log_weight += integrate(rest, drifting, variance);
                result.push_back({ log_weight - rest(error, error) / 2,
                                   rest.topLeftCorner<2, 2>(),
                                   rest.block<2, 1>(to_east, error),
                                   variance * rest(drifting, error),
                                   size,
                                   drift.log_prior });
            }
        }
    return result;
}

} // namespace gr::emscan
