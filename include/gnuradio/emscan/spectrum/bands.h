// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <vector>

namespace gr::emscan {

struct named_band {
    std::string name;
    frequency_band band;
};

/// The satellite-navigation bands of Report ITU-R SM.2454, under each of their names.
const std::vector<named_band>& navigation_bands();

/// "1597M:1607M", or a name such as "GLONASS L1" in any case. Throws input_error.
frequency_band parse_band(std::string_view text);

} // namespace gr::emscan
