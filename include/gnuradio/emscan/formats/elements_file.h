// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/orbit/passes.h>

namespace gr::emscan {

struct elements_file {
    std::string format; ///< "TLE", or "OMM" and its encoding
    std::vector<element_set> sets;
    std::vector<std::string> warnings; ///< among them each set that was left out, by line
    size_t rejected = 0;
};

/// Reads two- and three-line sets, or OMM as CSV, JSON, XML or KVN, whichever the content
/// is. Up to 64 MB. Throws input_error if there is no good set at all.
elements_file read_elements(const std::string& path, bool verify_checksums = true);

/// Reads a table of azimuth and elevation. Throws input_error.
std::vector<direction> read_horizon_mask(const std::string& path);

} // namespace gr::emscan
