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
/// [scene], with the station's antennas.
simulation read_scene(const toml_section& root, const station& setup);

} // namespace gr::emscan
