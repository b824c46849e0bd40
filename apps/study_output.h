// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "json_output.h"
#include <gnuradio/emscan/sharing/study.h>

namespace gr::emscan::app {

/// Reads and runs a study, and shows its progress.
study_result run_study_file(const std::string& path, size_t threads = 0);

/// Each table is a list of rows under its name.
json to_json(const study_result& result);
/// The findings, and the tables that are short enough to read.
void print_study(const study_result& result);
/// Writes a CSV file for each table, and the page, whose path it returns. The page also
/// gets `more`.
std::string write_study(const study_result& result,
                        const std::string& folder,
                        const json& more = json::object());

} // namespace gr::emscan::app
