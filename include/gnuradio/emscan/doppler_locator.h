// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/reception.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Locates the curves and the beacons of each pass of one satellite (sarsat/reception.h).
/// A pass is solved on a curve that is marked `last` or has no such key, on anything that
/// is half an orbit later than its start, and when the flowgraph ends.
///
/// In: `curve`, `beacon`, `row`. Out: `solution`, for each curve that was located;
/// `pass`, the whole of it, for campaign_sink or site_monitor; `report`.
class doppler_locator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<doppler_locator>;
    /// Each pass takes the nearest set of the satellite `sat`. `blank` names the station.
    /// Throws input_error.
    static sptr make(const std::vector<element_set>& sets,
                     const std::string& sat,
                     const solving_options& options = {},
                     const reception& blank = {});

    /// The setters are thread-safe, and throw input_error. This one first solves what it
    /// has heard.
    virtual void set_satellite(const std::vector<element_set>& sets,
                               const std::string& sat) = 0;
    virtual void set_errors(double height_m, double orbit_error_m) = 0;
};

} // namespace gr::emscan
