// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/spectrum.h>

namespace gr::emscan {

/// Joins cropped spectra of one bin width into one, on the first piece's grid. Where
/// pieces overlap the later one wins, and bins that none covers are NaN. Counts of gaps
/// and clipping add up. Throws input_error if the pieces do not fit together.
spectrum stitch(const std::vector<spectrum>& pieces);

} // namespace gr::emscan
