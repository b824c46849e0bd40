// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/orbit/passes.h>
#include <gnuradio/emscan/survey/devices.h>
#include <functional>

namespace gr::emscan {

struct rotator_mechanics {
    rotator_limits limits;
    double north_offset_deg = 0;
    double speed_deg_per_s = 6; ///< of each axis
    double beamwidth_deg = 30;
    double dead_band_deg = 2; ///< at most an eighth of the beamwidth is used
    double min_interval_s = 1;
    double latency_s = 0; ///< from a command to the start of the move

    /// Long enough to get from anywhere to anywhere.
    double preparation_s() const;
};

struct rotator_command {
    utc_ns time = 0;
    direction angles; ///< the rotator's own
};

/// A stretch in which the target is more than half a beamwidth off the axis.
struct pointing_loss {
    time_span when;
    direction where; ///< the target, as the loss begins
    double worst_deg = 0;
    std::string cause;
};

struct rotator_plan {
    std::string mode; ///< "direct", "overlap", "flip" or "over the top"
    std::vector<rotator_command> commands;
    std::vector<pointing_loss> losses;
    double worst_error_deg = 0;

    /// The mode and the losses, in words.
    std::string describe() const;
};

/// Plans a whole pass. Of all the ways that the azimuth axis can move within its limits
/// and its speed, it takes the one that keeps the target in the beam longest. Branch,
/// overlap, flip and the way past the zenith all follow from that one search.
///
/// The rotator is at `from`, and free to move from `ready` on. Throws input_error, also
/// for a pass of more than a day.
rotator_plan plan_pass(const std::function<direction(utc_ns)>& target,
                       const time_span& pass,
                       const rotator_mechanics& mechanics,
                       const direction& from,
                       utc_ns ready);

} // namespace gr::emscan
