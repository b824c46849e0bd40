// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/analysis.h>

namespace gr::emscan {

/// Later minus earlier, in one direction. NaN where either survey lacks the level.
struct direction_change {
    direction pointing;
    double peak_db = missing;
    double mean_db = missing;
    double noise_db = missing;
    bool noise_raised = false;
    bool changed = false; ///< the noise by 1 dB, or the peak or the mean by 3 dB
};

struct emitter_change {
    enum class kind { appeared, gone, stronger, weaker };
    kind what = kind::appeared;
    bearing emitter;
    double change_db = missing;
};

std::string to_string(emitter_change::kind what);

struct survey_changes {
    std::vector<direction_change> directions;
    std::vector<emitter_change> emitters;
    double noise_db = missing; ///< the median over the directions
    bool noise_raised = false;
    std::vector<std::string> warnings;
};

/// What differs from an earlier survey, over the directions and frequencies that both
/// cover. Noise is compared without its bias and per hertz, so the settings may differ.
/// Throws input_error if the units differ or the two have nothing in common.
survey_changes compare(const survey_analysis& now, const survey_analysis& before);

} // namespace gr::emscan
