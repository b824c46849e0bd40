// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/propagation/path_loss.h>

/// Losses that are not exceeded at a percentage of locations, from 0 to 100.
namespace gr::emscan {

/// P.2108's section 3.2, for one end of a path over land. Edition 0 (2017) and edition 1
/// (2021) part widely above 67 GHz.
model_loss terrestrial_clutter_loss(double freq_hz,
                                    double distance_m,
                                    double percent,
                                    int edition = 1);

/// P.2108's section 3.3, which both editions share.
model_loss slant_clutter_loss(double freq_hz, double elevation_deg, double percent);

/// P.2109. The elevation is that of the path at the wall.
model_loss building_entry_loss(double freq_hz,
                               double elevation_deg,
                               double percent,
                               bool is_efficient);

} // namespace gr::emscan
