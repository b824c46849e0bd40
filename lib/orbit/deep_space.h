// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "theory.h"

/// The terms for periods of 225 minutes and more (Hujsak, 1979).
namespace gr::emscan::theory {

/// The tides of the Sun and the Moon.
class lunisolar
{
public:
    /// `days` counts from noon on 31 December 1899.
    lunisolar(const orbit& epoch, double days);

    const drift& secular() const { return d_secular; }
    void add_periodics(orbit& mean, double minutes) const;

    /// How one element responds as a body goes round: by its true anomaly f.
    struct response {
        double rate = 0;
        double by_cos_2f = 0;
        double by_sin_2f = 0;
        double by_sin_f = 0;
    };

    struct body {
        double anomaly = 0; ///< at the epoch
        double motion = 0;
        double eccentricity = 0;
        /// Of the eccentricity, the inclination, the anomaly, perigee + node cos i, and
        /// node sin i. The last two stay finite in an equatorial orbit.
        std::array<response, 5> responses;
    };

private:
    std::array<body, 2> d_bodies;
    drift d_secular;
};

/// The pull of the Earth's uneven equator on an orbit that keeps step with its rotation:
/// one of a day, or an eccentric one of half a day.
class resonance
{
public:
    resonance(const orbit& epoch,
              double sidereal_angle,
              const drift& zonal,
              const drift& tidal);

    /// Replaces the motion and the anomaly, if the orbit is resonant.
    void apply(orbit& mean, double minutes) const;

    /// The motion changes by amplitude * sin(perigees * perigee + longitudes * longitude
    /// - phase).
    struct term {
        double amplitude;
        double perigees;
        double longitudes;
        double phase;
    };

private:
    struct state {
        double minutes = 0;
        double longitude = 0;
        double motion = 0;
    };

    state advanced(const state& from, double minutes) const;
    /// The resonant longitude less the anomaly.
    double longitude_offset(const orbit& mean, double minutes) const;

    std::vector<term> d_terms;
    bool d_is_daily = false;
    double d_sidereal_angle;
    double d_perigee;
    double d_perigee_rate;
    double d_extra_rate = 0; ///< of the longitude, beyond the mean motion
    state d_start;
    mutable state d_last; ///< spares starting from the epoch each time
};

} // namespace gr::emscan::theory
