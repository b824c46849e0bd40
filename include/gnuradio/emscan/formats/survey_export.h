// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/analysis.h>

namespace gr::emscan {

/// Text for a CSV cell: quoted where it must be, and never a spreadsheet's formula.
std::string csv_text(std::string_view text);

/// One row for each measurement. read_level_table() reads it back.
std::string measurements_csv(const survey_data& survey);
std::string bearings_csv(const survey_analysis& analysis);
/// A row for each bin.
std::string spectrum_csv(const spectrum& data);

/// Measurements as the scans of one file in the Common Exchange Format of Recommendation
/// ITU-R SM.1809, in order of time. Throws input_error unless they have spectra on one
/// evenly spaced axis.
std::string to_cef(const survey_info& info, std::vector<const measurement*> entries);

} // namespace gr::emscan
