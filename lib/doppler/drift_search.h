// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "power_window.h"

namespace gr::emscan {

/// What is left of a window when the known lines are taken out. Levels are clipped, so
/// that no single burst makes a line.
class residual_window
{
public:
    void fill(const power_window& window);

    /// Takes out a line with its skirts, and returns their reach in bins.
    double erase(const line_path& path, double least_reach);

    /// Every straight line whose sum stands out from the noise, the strongest first.
    /// Slopes are in bins for each frame, of either sign.
    std::vector<line_path> search(double max_slope) const;

    /// Whether a line still stands out, and does so without its loudest moment.
    bool holds(const line_path& path) const;

private:
    float cell(size_t frame, double bin) const;
    void search_chunk(int64_t first,
                      int shear,
                      std::vector<std::pair<float, line_path>>& found) const;

    const power_window* d_window = nullptr;
    std::vector<float> d_level;
    double d_limit = 0;
    mutable std::vector<float> d_sums;
    mutable std::vector<float> d_spare;
};

} // namespace gr::emscan
