// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/aggregates.h>

namespace gr::emscan {

/// Absolute levels in the spectrum's unit. NaN turns one off.
struct alarm_thresholds {
    double peak_db = missing;
    double mean_db = missing;
    double noise_db = missing;
};

struct level_alarm {
    std::string quantity; ///< "peak", "mean" or "noise"
    double level_db = 0;
    double threshold_db = 0;
};

/// One alarm for each level that is above its threshold.
std::vector<level_alarm> find_alarms(const aggregates& levels,
                                     const alarm_thresholds& thresholds);

} // namespace gr::emscan
