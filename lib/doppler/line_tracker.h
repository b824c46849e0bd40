// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "drift_search.h"
#include "line_fit.h"
#include <Eigen/Core>

namespace gr::emscan {

/// A stretch of one line, without a doubt about which line it is.
using fragment = std::vector<tracklet>;

/// Follows lines from window to window, and finds new ones. Where a line is lost or runs
/// beside another for long, its fragment ends; join_fragments() bridges that with
/// hindsight.
class line_tracker
{
public:
    /// Takes a normalised window. Returns each line in it, with its skirts' reach as
    /// radius.
    std::vector<line_state> advance(const power_window& window,
                                    double max_slope_hz_per_s);

    /// When a line with a Doppler slope was last seen.
    double last_motion_s() const { return d_last_motion_s; }
    size_t held() const { return d_ended.size(); }
    /// Ends every fragment, and hands them all over.
    std::vector<fragment> take_all();

private:
    struct track {
        double time_s = 0;
        Eigen::Vector3d state; ///< frequency and its two derivatives
        Eigen::Matrix3d covariance;
        double agility = 1; ///< how much more it wanders than an orbit explains
        double radius_hz = 0;
        double flux = 0;
        double seen_s = 0; ///< when it was last measured
        int misses = 0;
        fragment pieces;

        line_state line; ///< in the present window
        bool is_found = false;
        bool is_hidden = false;

        void predict(const power_window& window, double max_slope_hz_per_s);
        double misfit(const tracklet& seen) const;
        void update(const tracklet& seen);
    };

    line_fit fit_beside_others(const power_window& window,
                               const line_state& line,
                               const track* own) const;
    void follow(const power_window& window, track& each);
    void
    adopt(const power_window& window, const line_state& line, double max_slope_hz_per_s);
    void record(const power_window& window, track& each);
    void end_fragment(track& each);

    std::vector<track> d_tracks;
    std::vector<fragment> d_ended;
    residual_window d_residual;
    double d_last_motion_s = -INFINITY;
};

/// Whether a fragment slopes as much as the flattest part of a low orbit's curve.
bool has_motion(const fragment& pieces, double max_slope_hz_per_s);

} // namespace gr::emscan
