// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/orbit/passes.h>

namespace gr::emscan {

struct track_slot {
    size_t satellite = 0; ///< an index into the list that was given
    pass whole;
    time_span when; ///< the part of the pass that no higher priority takes
};

struct ranked_satellite {
    element_set elements;
    int priority = 0; ///< the higher wins
};

struct track_schedule {
    std::vector<track_slot> slots; ///< in order of time
    std::vector<std::string> warnings;
};

/// Shares one antenna among satellites. A higher priority cuts into a lower one's pass;
/// among equals the earlier rise keeps it. Slots are `gap_s` apart, for the rotator, and
/// last from 10 s to 12 hours.
track_schedule schedule_passes(const std::vector<ranked_satellite>& satellites,
                               const geo_position& site,
                               const horizon& skyline,
                               const time_span& span,
                               double gap_s);

} // namespace gr::emscan
