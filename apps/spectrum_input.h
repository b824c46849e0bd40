// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "command.h"
#include <gnuradio/emscan/formats/recording.h>
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <gnuradio/emscan/spectrum/averager.h>

namespace gr::emscan::app {

/// The flags that describe raw IQ.
void declare_recording(flags& options, recording_hints& hints);

/// How to turn a recording or a spectrum file into spectra. Shared by the commands that
/// read them.
struct spectrum_input {
    recording_hints hints;
    averager_settings analysis;
    /// Frames or sweeps in each spectrum; zero is all. If it is not given, a recording
    /// makes one spectrum, and a file of sweeps one for each.
    std::optional<uint64_t> average;
    std::optional<frequency_band> band;
    std::string trace;
    double clip_level = 0;

    struct result {
        spectrum data;
        aggregates levels;
        double offset_s = missing; ///< from the first spectrum
        bool is_partial = false;
    };

    /// All flags but --average.
    void declare(flags& options);

    /// Calls `take` for each spectrum in order, from one thread at a time.
    void read(const std::string& path,
              const std::function<void(const result&)>& take) const;
    /// The whole file as one spectrum.
    result read_whole(const std::string& path) const;
};

} // namespace gr::emscan::app
