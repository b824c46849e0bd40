// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/patience.h>
#include <gnuradio/emscan/sim/slew.h>
#include <gnuradio/emscan/survey/rotator_plan.h>
#include <memory>
#include <optional>

namespace gr::emscan {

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

struct rotator_status {
    rotator_limits limits;
    std::optional<direction> reading; ///< in its own angles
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
    /// These three serve passes, which an operator cannot follow.
    virtual rotator_status status(const patience& caller);
    /// Starts on a plan, in place of any other, and returns at once. A simulated rotator
    /// returns its moves, in true angles.
    virtual std::vector<slew> follow(const std::vector<rotator_command>& commands,
                                     const std::function<void(const std::string&)>& warn);
    /// Waits until `time`, and gives the true pointing then, if the rotator is answering.
    virtual std::optional<direction> pointing_at(utc_ns time, const patience& caller);

    /// Stops any move. Never throws, and takes a few seconds at most.
    virtual void halt() {}
};

/// Does not connect yet. Throws input_error.
std::unique_ptr<rotator_driver> make_rotator_driver(const rotator_settings& settings);

} // namespace gr::emscan
