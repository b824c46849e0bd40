// SPDX-License-Identifier: GPL-3.0-or-later
#include "deep_space.h"
#include <gnuradio/emscan/orbit/earth_rotation.h>
#include <fmt/format.h>

namespace gr::emscan {
namespace {

theory::orbit brouwer_orbit(const element_set& elements)
{
    theory::orbit epoch{ elements.mean_motion_rev_per_day * 2 * pi / 1440,
                         elements.eccentricity,
                         to_rad(elements.inclination_deg),
                         to_rad(elements.node_deg),
                         to_rad(elements.perigee_deg),
                         to_rad(elements.mean_anomaly_deg) };
    epoch.motion = theory::brouwer_motion(epoch);
    return epoch;
}

bool is_deep_space(const theory::orbit& epoch) { return 2 * pi / epoch.motion >= 225; }

double minutes_between(utc_ns from, utc_ns to)
{
    return static_cast<double>(static_cast<long double>(to) -
                               static_cast<long double>(from)) /
           60e9;
}

const char* describe(orbit_fault fault)
{
    switch (fault) {
    case orbit_fault::decayed:
        return "it has decayed";
    case orbit_fault::eccentricity:
        return "drag has taken its eccentricity out of range, so it has probably decayed";
    default:
        return "its elements give no valid orbit";
    }
}

} // namespace

orbit_error::orbit_error(orbit_fault cause, utc_ns when)
    : std::runtime_error(fmt::format("by {} {} (SGP4 error {})",
                                     format_time(when / 1'000'000'000 * 1'000'000'000),
                                     describe(cause),
                                     static_cast<int>(cause))),
      fault(cause),
      time(when)
{
}

struct sgp4::model {
    theory::orbit epoch;
    theory::drift zonal;
    theory::drag drag;
    std::optional<theory::lunisolar> tides;
    std::optional<theory::resonance> resonance;

    explicit model(const element_set& elements)
        : epoch(brouwer_orbit(elements)),
          zonal(theory::zonal_drift(epoch)),
          drag(epoch, elements.bstar, is_deep_space(epoch))
    {
        if (!is_deep_space(epoch))
            return;
        constexpr double days_from_1900_to_1970 = 25567.5;
        tides.emplace(epoch, days_from_1900_to_1970 + to_seconds(elements.epoch) / 86400);
        resonance.emplace(
            epoch, sidereal_angle_rad(elements.epoch), zonal, tides->secular());
    }

    state_vector at(double minutes) const
    {
        theory::orbit mean = epoch;
        zonal.apply(mean, minutes);
        drag.turn(mean, minutes);
        if (tides && resonance) {
            tides->secular().apply(mean, minutes);
            resonance->apply(mean, minutes);
        }
        drag.shrink(mean, minutes);
        if (tides)
            tides->add_periodics(mean, minutes);
        return theory::osculating_state(mean);
    }
};

sgp4::sgp4(element_set elements) : d_elements(std::move(elements))
{
    validate(d_elements);
    d_model = std::make_unique<model>(d_elements);
}

sgp4::~sgp4() = default;
sgp4::sgp4(sgp4&&) noexcept = default;
sgp4& sgp4::operator=(sgp4&&) noexcept = default;

state_vector sgp4::after_minutes(double minutes) const
{
    try {
        return d_model->at(minutes);
    } catch (const theory::breakdown& failure) {
        throw orbit_error(failure.fault, d_elements.epoch + to_ns(60 * minutes));
    }
}

state_vector sgp4::at(utc_ns time) const
{
    return after_minutes(minutes_between(d_elements.epoch, time));
}

void sgp4::require_survival(utc_ns time) const
{
    // Only an orbit that drag has changed by a thousandth can have failed and come back.
    const double minutes = minutes_between(d_elements.epoch, time);
    if (std::abs(d_model->drag.size_factor(minutes) - 1) < 1e-3 &&
        std::abs(d_model->drag.size_factor(minutes / 2) - 1) < 1e-3)
        return;
    constexpr int looks = 64;
    for (int look = 1; look <= looks; ++look) {
        const double then = minutes * look / looks;
        after_minutes(then);
        if (d_model->drag.size_factor(then) <= 0)
            throw orbit_error(orbit_fault::decayed, d_elements.epoch + to_ns(60 * then));
    }
}

} // namespace gr::emscan
