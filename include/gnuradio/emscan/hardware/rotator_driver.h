// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/patience.h>
#include <gnuradio/emscan/sim/slew.h>
#include <gnuradio/emscan/survey/devices.h>
#include <memory>
#include <optional>

namespace gr::emscan {

/// What a rotator can reach, in its own angles.
struct rotator_limits {
    double min_azimuth_deg = 0;
    double max_azimuth_deg = 360;
    double min_elevation_deg = 0;
    double max_elevation_deg = 90;

    bool has_elevation() const { return max_elevation_deg > min_elevation_deg; }
};

/// The rotator's own angles for a true direction: of the azimuths inside the limits, the
/// one nearest to `near_deg`. A target up to `slack_deg` outside is moved to the limit,
/// and one further out throws device_error.
direction to_rotator(const direction& target,
                     const rotator_limits& limits,
                     double north_offset_deg,
                     double near_deg,
                     double slack_deg);

/// The true direction for a rotator's reading, which may be flipped over the zenith.
direction from_rotator(const direction& reading, double north_offset_deg);

struct arrival {
    direction pointing; ///< true, and as read back wherever the rotator can tell
    /// Simulated rotators only: the move in true angles and in the stream's time.
    std::optional<slew> motion;
};

/// All calls throw device_error or interrupted. Not thread-safe.
class rotator_driver
{
public:
    virtual ~rotator_driver() = default;

    /// Connects, checks that every target can be reached, and describes the rotator.
    virtual std::string verify(const std::vector<direction>& targets,
                               const patience& caller) = 0;
    /// Returns once the antenna rests on the target. `now` is the stream's time.
    virtual arrival
    point(const direction& target, utc_ns now, const patience& caller) = 0;
    /// Stops any move. Never throws, and takes a few seconds at most.
    virtual void halt() {}
};

/// Does not connect yet. Throws input_error.
std::unique_ptr<rotator_driver> make_rotator_driver(const rotator_settings& settings);

} // namespace gr::emscan
