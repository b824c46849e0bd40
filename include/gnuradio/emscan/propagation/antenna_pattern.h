// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>

namespace gr::emscan {

/// Level of a Gaussian main lobe, relative to its axis: -3.01 dB at half the beamwidth.
double main_lobe_db(double off_axis_deg, double beamwidth_deg);

/// A generic, rotationally symmetric directional antenna.
struct antenna_pattern {
    double gain_dbi = 0;
    double beamwidth_deg = 360; ///< between the half-power points; 360 is isotropic
    double side_lobe_db = -20;  ///< the first side lobe, relative to the axis

    /// The main lobe is that of a uniform aperture, sin(x) / x. Its side lobes are scaled
    /// to `side_lobe_db`, and the nulls are filled 20 dB below that.
    double gain_at_dbi(double off_axis_deg) const;
};

} // namespace gr::emscan
