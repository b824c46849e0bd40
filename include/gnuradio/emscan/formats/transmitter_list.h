// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/norms.h>

namespace gr::emscan {

struct transmitter_list {
    std::vector<licensed_transmitter> transmitters;
    std::vector<std::string> warnings;
};

/// Reads a regulator's list, through a TOML mapping of its columns if one is named
/// (docs/norms.md). What could be read in two ways is refused. Throws input_error.
transmitter_list read_transmitters(const std::string& path,
                                   const std::string& mapping_path = "");

/// "55.75", "55°45′00″N", "W 99 20.4" or "55N4500". Throws input_error.
double parse_coordinate_deg(std::string_view text, bool is_latitude);

/// Reads the table of P.1546's curves (docs/propagation.md). Throws input_error.
p1546_curves read_p1546_curves(const std::string& path);

} // namespace gr::emscan
