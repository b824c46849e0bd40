// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "geometry.h"
#include <gnuradio/emscan/doppler/locator.h>

namespace gr::emscan {

inline constexpr size_t drift_sizes = 9;

/// What one pass says about a step from a trial place, under one guess at its errors.
/// The emitter's frequency has been integrated out.
struct pass_evidence {
    double log_weight = 0; ///< the guess's prior, times the likelihood at the place
    Eigen::Matrix2d information = Eigen::Matrix2d::Zero(); ///< per square km
    Eigen::Vector2d pull =
        Eigen::Vector2d::Zero(); ///< the gradient of the log likelihood
    double drift_hz_per_s = 0;
    size_t drift_size = 0; ///< which one was guessed
    double drift_log_prior = 0;
};

/// The errors of a curve: scatter, a steady drift, a slow wander and a wrong orbit. The
/// sizes of the first three are not known, so each is tried over many decades.
class pass_model
{
public:
    pass_model(std::vector<observation> normal_points,
               double residual_hz,
               const sgp4& orbit,
               const locator_options& options,
               bool is_beacon);

    const std::vector<observation>& points() const { return d_points; }
    double along_track_error_m() const { return d_orbit_error_m; }

    std::vector<pass_evidence> weigh(const ground_point& ground) const;
    /// The frequency that was sent at `time`.
    double sent_hz(const ground_point& ground, double drift_hz_per_s, utc_ns time) const;

private:
    /// Columns of how each point moves with one sigma of each error in the orbit.
    Eigen::MatrixX3d orbit_effects_hz(const ground_point& ground, double freq_hz) const;

    std::vector<observation> d_points;
    std::vector<satellite_state> d_second_later;
    Eigen::VectorXd d_times_s;  ///< from their mean
    Eigen::VectorXd d_scatters; ///< relative variances
    Eigen::MatrixXd d_wander;   ///< correlations
    double d_scatter_hz = 0;
    double d_orbit_error_m;
    double d_clock_error_s;
    double d_timing_error_s;
    bool d_is_beacon;
};

} // namespace gr::emscan
