// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "power_window.h"
#include <optional>

namespace gr::emscan {

/// The kernel's radius for a line that the bins do not resolve.
inline constexpr double narrow_radius_bins = 2.4;

/// A line as it lies in one window.
struct line_state {
    line_path path;
    double radius = narrow_radius_bins; ///< of the kernel that fits it best
    double flux = 0;                    ///< its power, over that of the noise in a bin
    double sigmas = 0;                  ///< how far it stands out
};

struct line_point {
    double time_s = 0;
    double freq_hz = 0;
    double snr_hz = 0; ///< power over the noise density
};

/// A line as one window measured it.
struct tracklet {
    double time_s = 0;
    double duration_s = 0;
    double freq_hz = 0;
    double slope_hz_per_s = 0;
    double bend_hz_per_s2 = 0;
    double sigma_hz = 0;
    double sigmas = 0;
    double snr_hz = 0;
    double width_hz = 0; ///< zero if it is not resolved
    double flicker = 0;  ///< the variance of its power, over the square of the mean
    iq_sample phasor;    ///< in the window's middle frame
    std::vector<line_point> points;

    double slope_sigma_hz_per_s() const { return 3.5 * sigma_hz / duration_s; }
    double freq_hz_at(double when_s) const
    {
        return line_path{ freq_hz, slope_hz_per_s, bend_hz_per_s2 }.at(when_s - time_s);
    }
};

/// Measures one line, in the frames where no other line is in its way.
class line_fit
{
public:
    line_fit(const power_window& window, const line_state& line);

    /// Leaves out the frames in which another line would pull at this one.
    void avoid(const line_state& other);
    double usable_share() const;

    /// Moves to the best place within three of these sigmas, in bins and bins for each
    /// frame.
    void scan(double sigma_bins, double sigma_slope);
    /// Centres the kernel on the line, and fits its width.
    const line_state& settle(double widest_bins);
    tracklet measure() const;

private:
    /// The excess over the floor under the kernel, and its first moment.
    struct moments {
        double sum = 0;
        double first = 0;
    };
    moments weigh(size_t frame, double bin, double radius) const;
    std::vector<moments> weigh_all(double radius) const;
    double sum_sigma(double radius) const;
    double significance(double radius) const;
    void centre();
    /// The rows that are mostly usable, as ranges of `d_frames`.
    std::vector<std::pair<size_t, size_t>> rows() const;
    iq_sample phasor_at(size_t frame) const;
    std::optional<std::vector<line_point>> coherent_points() const;
    std::vector<line_point> centroid_points() const;
    line_point point_of(size_t first, size_t end, double offset_bins, double flux) const;

    const power_window& d_window;
    line_state d_line;
    std::vector<size_t> d_frames; ///< the usable ones
};

} // namespace gr::emscan
