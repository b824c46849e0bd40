// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "geometry.h"
#include <optional>

namespace gr::emscan {

/// A curve after its outliers are dropped and the rest is averaged into a few points.
struct first_fit {
    std::vector<ground_point> starts; ///< the best place on each side of the track
    std::vector<observation> normal_points;
    size_t outliers = 0;
    double residual_hz = 0;
};

/// Searches the whole footprint, with a robust loss. Throws input_error if no place sees
/// the whole curve. Given a `start`, it skips the search.
first_fit fit_roughly(const doppler_curve& curve,
                      const sgp4& orbit,
                      double height_m,
                      const std::optional<geo_position>& start = {});

} // namespace gr::emscan
