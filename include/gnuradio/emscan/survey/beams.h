// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/units.h>
#include <vector>

namespace gr::emscan {

struct level_sample {
    direction pointing;
    double level_db = 0;
};

struct beam_options {
    double beamwidth_deg = missing; ///< estimated from the scan if it is not given
    double side_lobe_db = missing;  ///< if not given, as high as a uniform aperture's
    double min_excess_db = 3;       ///< the least rise over the background that counts
    double scatter_db = 0;          ///< the least scatter that the levels can have
};

/// One emitter, as the antenna's main lobe drew it.
struct beam {
    direction towards;
    double sigma_deg = 0; ///< of the azimuth, one standard deviation
    /// NaN for a scan at one elevation, which says nothing about the emitter's
    double elevation_sigma_deg = missing;
    double level_db = 0; ///< with the antenna pointed straight at it
    double background_db = 0;
    double beamwidth_deg = 0;
    std::string caution; ///< why it may be wrong by more than its sigma, if it may
};

/// Finds the main lobes in level against direction, strongest first, and fits them
/// together. Side lobes and a flat scan give none. docs/method.md has the model.
std::vector<beam> find_beams(std::vector<level_sample> samples,
                             const beam_options& options);

/// The usual distance from a direction to its nearest neighbour.
double typical_step_deg(const std::vector<direction>& pointings);

} // namespace gr::emscan
