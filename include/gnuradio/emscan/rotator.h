// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/devices.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Points the antenna: simulated, through Hamlib's rotctld, or by asking the operator.
///
/// In: `command`: a true azimuth and elevation, a plan to follow, or a request for the
/// pointing at a time.
/// Out: `report`, with the angles read back
/// once it rests there; `motion`, for scene_source. A newer command replaces one under
/// way, and the rotator is stopped when the flowgraph stops.
class rotator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<rotator>;

    /// Connects with the first command. Throws input_error.
    static sptr make(const rotator_settings& settings = {});

    /// For later commands. It stops the rotator, and drops any plan. Thread-safe. Throws
    /// input_error.
    virtual void set_north_offset_deg(double offset_deg) = 0;
};

} // namespace gr::emscan
