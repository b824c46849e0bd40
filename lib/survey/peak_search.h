// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/beams.h>

namespace gr::emscan {

/// The broad shape of a scan, before any fit.
struct scan_outline {
    double step_deg = 0;
    double background_db = 0;
    double scatter_db = 0;    ///< from neighbour to neighbour, side lobes included
    double beamwidth_deg = 0; ///< as given, or as the strongest peak suggests
};

struct peak {
    level_sample top;
    std::string caution;
};

/// `samples` must be sorted, strongest first.
scan_outline outline_of(const std::vector<level_sample>& samples,
                        const beam_options& options);

/// The level under a lobe's axis that its side lobes may reach at this angle.
double side_lobe_limit_db(double off_axis_deg,
                          const scan_outline& outline,
                          const beam_options& options);

/// The local maxima that neither scatter nor a side lobe explains, strongest first.
std::vector<peak> find_peaks(const std::vector<level_sample>& samples,
                             const scan_outline& outline,
                             const beam_options& options);

} // namespace gr::emscan
