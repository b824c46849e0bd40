// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sharing/deployment.h>

namespace gr::emscan {

/// Draws deployments. Each random quantity is a table of equally likely values, so that a
/// link costs one random number and a few look-ups.
class link_sampler
{
public:
    explicit link_sampler(const deployment& plan);
    /// It depends on its arguments alone.
    double total_mw(uint64_t seed, uint64_t run) const;

private:
    /// The haversine of the angle from the sensor is `rise + spread *
    /// haversine(azimuth)`.
    struct tilt {
        float rise;
        float spread;
    };
    class random_bits;

    std::vector<tilt> tilts_of(value_range range_deg, double sigma_deg) const;
    void tabulate_gains();
    void tabulate_walls();
    template <bool IsIndoor>
    double
    add_up(random_bits& random, const std::vector<tilt>& tilts, int64_t count) const;

    deployment d_plan;
    std::vector<float> d_turns;
    std::vector<tilt> d_usual;
    std::vector<tilt> d_steep;
    std::vector<float> d_levels_mw;
    std::vector<float> d_gains; ///< by angle, then by peak gain
    std::vector<float> d_walls;
};

} // namespace gr::emscan
