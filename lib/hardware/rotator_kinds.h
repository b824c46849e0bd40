// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/rotator_driver.h>

namespace gr::emscan {

std::unique_ptr<rotator_driver> make_sim_rotator(const rotator_settings& settings);
std::unique_ptr<rotator_driver> make_manual_rotator(const rotator_settings& settings);
std::unique_ptr<rotator_driver> make_rotctld_rotator(const rotator_settings& settings);

/// `own` with each limit that the settings give in its place.
rotator_limits with_settings(rotator_limits own, const rotator_settings& settings);

/// Throws device_error for the first target that is out of reach; else describes the
/// limits.
std::string verify_reach(const std::vector<direction>& targets,
                         const rotator_limits& limits,
                         const rotator_settings& settings);

/// A rotator that stands short of its target is sent it again this often. Sooner would
/// wear the relays.
inline constexpr double resend_interval_s = 2;

/// The larger of the two axes' errors. Azimuths are compared round the circle, as a
/// rotator may report -90 for 270.
double axis_error_deg(const direction& a, const direction& b);

/// The time that the slower axis needs.
double travel_s(const direction& from, const direction& to, double speed_deg_per_s);

} // namespace gr::emscan
