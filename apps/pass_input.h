// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "listener.h"
#include "orbit_input.h"
#include <gnuradio/emscan/formats/recording.h>

namespace gr::emscan::app {

/// How to read recordings and spectrograms of a pass. Shared by curves, beacons and
/// locate.
struct pass_input {
    orbit_input orbit;
    std::string sat;
    std::optional<geo_position> site;
    recording_hints hints;
    listening settings;

    /// The flags for the elements are optional.
    void declare(flags& options);
    void declare_curves(flags& options);
    void declare_processor(flags& options);

    /// Checks the flags against each other, and reads the satellite's elements if they
    /// are named.
    void prepare();
    const std::vector<element_set>& sets() const { return d_sets; }

    /// Times are from zero if the recording has none, which `has_time` then says.
    reception read_recording(const std::string& path, bool& has_time) const;
    /// All as one stream.
    reception read_spectrograms(const std::vector<std::string>& paths) const;

private:
    std::string d_repeater;
    double d_translation_hz = missing;
    double d_search_hz = missing;
    bool d_inverts = false;
    std::vector<element_set> d_sets;
};

/// Takes the spectrograms out of a list of inputs.
std::vector<std::string> take_spectrograms(std::vector<std::string>& paths);

} // namespace gr::emscan::app
