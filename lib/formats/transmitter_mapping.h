// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/table.h>
#include <map>

namespace gr::emscan {

/// How a regulator's list is to be read, where its headers do not say.
struct transmitter_mapping {
    std::map<std::string, std::string> columns; ///< our field, and its header there
    std::string power_unit;
    std::string power_kind; ///< "erp" or "eirp"
    std::string freq_unit;
    std::string bandwidth_unit;
    double metres_per_unit = 1;
    bool is_packed = false; ///< DDMMSS
    bool is_west_positive = false;
    double bandwidth_hz = missing;
    double height_m = missing;
    struct channel_run {
        int first = 0;
        int last = 0;
        double first_hz = 0;
        double step_hz = 0;
    };
    std::vector<channel_run> channels;
};

/// Our fields, each with the headers that mean it, as parse_title() spells them.
const std::map<std::string, std::vector<std::string>>& transmitter_fields();

/// Throws input_error.
transmitter_mapping read_mapping(const std::string& path);

} // namespace gr::emscan
