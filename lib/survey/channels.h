// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/measurement.h>

namespace gr::emscan {

/// A stretch of spectrum that holds a signal in some direction.
struct channel {
    frequency_band extent; ///< skirts included
    frequency_band core;   ///< within 10 dB of its top
    double peak_hz = 0;
    std::vector<double> levels_db; ///< mean over the core, for each measurement
    double floor_db = 0;           ///< what the core reads in quiet directions
    double scatter_db = 0;         ///< that noise alone gives those levels
    double top_db = 0;             ///< from the core's mean to its highest bin
    double total_db = 0;           ///< from the core's mean to the power in all of it
    bool is_line = false;
};

/// Narrow lines, found against their own surroundings so that a carrier shows inside a
/// wide signal, and wide signals, found against the quiet directions. The spectra must
/// share one axis.
std::vector<channel> find_channels(const std::vector<const measurement*>& scan,
                                   double min_excess_db);

} // namespace gr::emscan
