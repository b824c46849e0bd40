// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/spectrum/alarms.h>

namespace gr::emscan {

std::vector<level_alarm> find_alarms(const aggregates& levels,
                                     const alarm_thresholds& thresholds)
{
    std::vector<level_alarm> alarms;
    for (const auto& check :
         { level_alarm{ "peak", levels.peak_db, thresholds.peak_db },
           level_alarm{ "mean", levels.mean_db, thresholds.mean_db },
           level_alarm{ "noise", levels.noise_db, thresholds.noise_db } })
        if (check.level_db > check.threshold_db)
            alarms.push_back(check);
    return alarms;
}

} // namespace gr::emscan
