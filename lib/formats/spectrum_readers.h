// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/spectrum_file.h>

namespace gr::emscan {

inline constexpr size_t most_bins_per_sweep = 4'000'000;

/// The separator, if one of the first lines is a row of a sweep log.
std::optional<char> sweep_log_separator(const std::vector<std::string>& head);
std::string read_sweep_log(const std::string& path,
                           char separator,
                           const spectrum_listener& listener);

bool is_cef(const std::vector<std::string>& head);
void read_cef(const std::string& path, const spectrum_listener& listener);

std::string read_trace(const std::string& path,
                       const std::string& trace,
                       const spectrum_listener& listener);

/// Linear power for a level, or NaN for a missing one. Throws input_error for anything
/// else: strtod would read "-1.#J" as -1 dB.
float power_of(std::string_view cell, double offset_db = 0);

} // namespace gr::emscan
