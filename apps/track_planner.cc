// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "track_planner.h"
#include <gnuradio/emscan/hardware/gps_receiver.h>
#include <gnuradio/emscan/hardware/rotator_driver.h>

namespace gr::emscan::app {

track_planner::track_planner(const station& setup, utc_ns now)
    : d_setup(setup), d_elements(setup.track, now), d_mechanics(setup.track.mechanics)
{
    if (!setup.gps && !setup.info.position)
        throw input_error("site.position is missing, and passes depend on it");
    if (setup.rotator.driver == "manual" || setup.radio.driver == "file")
        throw input_error("tracking needs a live or simulated radio, and a rotator "
                          "with the driver rotctld or sim");
    d_mechanics.north_offset_deg = setup.rotator.north_offset_deg;
    d_mechanics.speed_deg_per_s = setup.rotator.speed_deg_per_s;
    if (!std::isnan(setup.info.beamwidth_deg))
        d_mechanics.beamwidth_deg = setup.info.beamwidth_deg;
}

void track_planner::take_bearings()
{
    const rotator_status status =
        make_rotator_driver(d_setup.rotator)->status(operator_patience());
    d_mechanics.limits = status.limits;
    d_from = status.reading.value_or(
        direction{ status.limits.min_azimuth_deg, status.limits.min_elevation_deg });
    d_site = d_setup.gps ? gps_receiver(*d_setup.gps).position(operator_patience())
                         : d_setup.info.position.value_or(d_site);
}

std::vector<track_slot> track_planner::slots(const time_span& span)
{
    const auto satellites = d_elements.satellites(span.start);
    track_schedule schedule =
        schedule_passes(satellites, d_site, d_setup.track.skyline, span, preparation_s());
    for (const auto& each : satellites)
        if (is_old(each.elements, span.start))
            schedule.warnings.push_back(age_warning(each.elements, span.start));
    for (const auto& warning : schedule.warnings)
        if (d_warned.count(warning) == 0)
            warn(warning);
    d_warned = { schedule.warnings.begin(), schedule.warnings.end() };
    d_satellites = satellites;
    return schedule.slots;
}

planned_pass track_planner::plan(const track_slot& slot, utc_ns now)
{
    const element_set& satellite = d_satellites[slot.satellite].elements;
    const wanted_satellite& wanted = d_setup.track.satellites[slot.satellite];
    const satellite_view view(satellite, d_site);
    const rotator_plan plan =
        plan_pass([&](utc_ns time) { return view.at(time).towards; },
                  slot.when,
                  d_mechanics,
                  d_from,
                  now);
    d_from = plan.commands.back().angles;
    return { { satellite,
               slot.when,
               wanted.freq_hz,
               wanted.bandwidth_hz,
               plan.describe(),
               d_elements.companions(satellite.number, now) },
             slot.whole.max_elevation_deg,
             plan };
}

} // namespace gr::emscan::app
