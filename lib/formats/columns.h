// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/table.h>

namespace gr::emscan {

bool is_frequency_title(const column_title& title);

/// A column of frequencies. Without a unit they must be plainly in Hz: a table that stays
/// under 100,000 is as likely to be in MHz, and is refused.
std::vector<double>
frequencies_hz(const table& source, size_t column, const std::string& default_unit = "");

} // namespace gr::emscan
