// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once
#include "orbit_input.h"
#include "track_run.h"
#include "watched_elements.h"
#include <set>

namespace gr::emscan::app {

/// Turns the station's wishes into slots and plans.
class track_planner
{
public:
    track_planner(const station& setup, utc_ns now);

    watched_elements& elements() { return d_elements; }
    const geo_position& site() const { return d_site; }
    double preparation_s() const { return d_mechanics.preparation_s(); }

    /// Asks the rotator and the GPS where they are. Throws device_error.
    void take_bearings();
    std::vector<track_slot> slots(const time_span& span);
    /// `slot` must come from the latest call of slots().
    planned_pass plan(const track_slot& slot, utc_ns now);

    std::string label(const track_slot& slot) const
    {
        return d_satellites[slot.satellite].elements.label();
    }

private:
    const station& d_setup;
    watched_elements d_elements;
    rotator_mechanics d_mechanics;
    geo_position d_site;
    direction d_from;
    std::vector<ranked_satellite> d_satellites;
    std::set<std::string> d_warned;
};

} // namespace gr::emscan::app
