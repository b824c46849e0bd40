// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sharing/study.h>

namespace gr::emscan {

/// Reads a study (docs/studies.md). Throws input_error naming the file, the line and the
/// key.
study read_study_file(const std::string& path);

/// The presets that such a file can name, as TOML.
std::string_view study_presets();

std::string to_csv(const study_table& table);

} // namespace gr::emscan
