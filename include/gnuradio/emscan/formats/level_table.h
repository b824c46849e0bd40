// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/measurement.h>

namespace gr::emscan {

struct level_table_row {
    std::string where; ///< the file and the line
    measurement entry;
    std::string file; ///< a spectrum file or recording that gives the levels, if any
};

struct level_table {
    std::vector<level_table_row> rows;
    std::vector<std::string> warnings;
};

/// Reads a table with an azimuth column and either levels or a `file` column, as
/// docs/files.md describes. `unit` is for levels whose unit the table does not give;
/// without it they are uncalibrated dB. Throws input_error.
level_table read_level_table(const std::string& path,
                             std::optional<level_unit> unit = {});

} // namespace gr::emscan
