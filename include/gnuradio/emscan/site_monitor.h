// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/sarsat/site.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Stores solutions in a campaign, groups them into sites, and raises alerts
/// (docs/sites.md).
///
/// In: `solution`, one row of the solution table; or `pass`, from doppler_locator, whose
/// curves make the best estimate better. Out: `alert`, once for each, also for those left
/// from an earlier run; `report`.
class site_monitor : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<site_monitor>;
    /// Throws input_error.
    static sptr make(const std::string& path,
                     const site_rules& rules = {},
                     const alert_routes& routes = {});

    /// From the next solution on. Thread-safe. Throws input_error.
    virtual void set_alert_rule(int64_t passes, double radius_km) = 0;
};

} // namespace gr::emscan
