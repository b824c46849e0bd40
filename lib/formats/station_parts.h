// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "toml_section.h"
#include <gnuradio/emscan/formats/station_file.h>

namespace gr::emscan {

/// [radio], without its calibration.
radio_settings read_radio(const toml_section& radio);
toml_section radio_section(const toml_section& root);
/// [rotator], whose accuracy and settling time belong to the survey.
void read_rotator(const toml_section& root, station& target);
/// [switch]. The radio and the antennas must have been read.
void read_switch(const toml_section& root, station& target);
gps_settings read_gps(const toml_section& root);
/// [track] and each [[satellite]].
track_job read_track(const toml_section& root, const frequency_band& band);
/// [locate], [alerts] and each [[reference]].
std::optional<locate_job> read_locate(const toml_section& root);
/// [scene.repeater] and each [[scene.transmitter]].
std::optional<emitter> read_repeater(const toml_section& scene,
                                     const station& setup,
                                     std::optional<utc_ns> start);
/// From the station's elements. Throws input_error.
element_set
scene_satellite(const station& setup, const std::string& id, std::optional<utc_ns> start);
/// [scene], with the station's antennas.
simulation read_scene(const toml_section& root, const station& setup);

} // namespace gr::emscan
