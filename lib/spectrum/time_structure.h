// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/frame_accumulator.h>
#include <gnuradio/emscan/spectrum/spectrum.h>

namespace gr::emscan {

/// Sets `structure` and `unsteady_band` from what happened inside `band`. `bins` are the
/// statistics behind the uncropped `target`; `probe` those of much shorter frames.
void find_time_structure(spectrum& target,
                         const frequency_band& band,
                         const frame_statistics& bins,
                         const frame_statistics& probe);

} // namespace gr::emscan
