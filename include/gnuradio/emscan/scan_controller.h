// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/scan_sequencer.h>
#include <gnuradio/block.h>

namespace gr::emscan {

struct controller_settings {
    /// True for radio_source, which reports each tuning. Stock sources do not.
    bool radio_reports = false;
    double silence_timeout_s = 5;   ///< with no samples while some are awaited
    double device_timeout_s = 7200; ///< a backstop: the devices have limits of their own
};

/// Runs a scan: sets the devices, waits for them, lets them settle, and asks for a dwell.
/// It starts with the estimator's first report, and ends the flowgraph when it is done.
///
/// In: `report`, from the estimator, the devices and the sink. Out: commands on
/// `rotator`, `switch`, `radio`, `position` and `dwell`; `status`. A device whose port is
/// not connected is not waited for.
class scan_controller : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<scan_controller>;

    /// Throws input_error.
    static sptr make(const scan_job& job, const controller_settings& settings = {});

    /// Ends the scan early. What has been measured still reaches the sink. Thread-safe.
    virtual void abort(const std::string& reason) = 0;
};

} // namespace gr::emscan
