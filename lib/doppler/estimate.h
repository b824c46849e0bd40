// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "pass_model.h"

namespace gr::emscan {

/// One peak of the probability of the emitter's place.
struct estimate {
    ground_point ground;
    Eigen::Matrix2d covariance_km2 = Eigen::Matrix2d::Zero();
    double log_evidence = 0;
    double drift_hz_per_s = 0;

    /// The squared distance to a place, in sigmas.
    double misfit(const ground_point& other) const;
    error_ellipse ellipse95() const;
};

/// The peak nearest to `start`, averaged over every guess at the pass's errors.
estimate estimate_from(const pass_model& pass, const ground_point& start);
/// The same for several passes. Each one's errors are weighed at the common place.
estimate estimate_from(const std::vector<const pass_model*>& passes,
                       const ground_point& start);

} // namespace gr::emscan
