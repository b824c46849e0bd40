// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/rotator_plan.h>

namespace gr::emscan {

/// The rotator's own angles at each step of `step_s`, for targets given in its frame.
/// Errors up to `margin_deg` count as in the beam.
std::vector<direction> best_path(const std::vector<direction>& targets,
                                 double step_s,
                                 const rotator_mechanics& mechanics,
                                 double margin_deg,
                                 double from_azimuth_deg);

} // namespace gr::emscan
