// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/orbit/sgp4.h>

namespace gr::emscan {

inline constexpr double earth_turn_rad_per_s = 7.292115146706979e-5;

/// Greenwich mean sidereal time (IAU 1982) at a time in UT1.
double sidereal_angle_rad(utc_ns ut1);

/// A state from SGP4 in the frame that turns with the Earth, without polar motion.
state_vector to_earth_fixed(const state_vector& inertial, utc_ns ut1);

/// UT1 - UTC, to 0.05 s from 2000 to 2022. At other dates it is taken as zero, and may be
/// 0.9 s out, which moves a station by up to 400 m.
double ut1_minus_utc_s(utc_ns time);

} // namespace gr::emscan
