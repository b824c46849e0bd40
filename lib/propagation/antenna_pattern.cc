// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/units.h>
#include <gnuradio/emscan/propagation/antenna_pattern.h>
#include <algorithm>

namespace gr::emscan {

double main_lobe_db(double off_axis_deg, double beamwidth_deg)
{
    return to_db(0.5) * std::pow(2 * off_axis_deg / beamwidth_deg, 2);
}

double antenna_pattern::gain_at_dbi(double off_axis_deg) const
{
    if (beamwidth_deg >= 360)
        return gain_dbi;
    constexpr double half_power_x = 1.391557;
    constexpr double uniform_side_lobe_db = -13.26;
    const double x = half_power_x * 2 * std::abs(off_axis_deg) / beamwidth_deg;
    double level_db = x < 1e-9 ? 0 : to_db(std::pow(std::sin(x) / x, 2));
    if (x > pi)
        level_db += side_lobe_db - uniform_side_lobe_db;
    return gain_dbi + std::max(level_db, side_lobe_db - 20);
}

} // namespace gr::emscan
