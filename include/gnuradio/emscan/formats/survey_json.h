// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/comparison.h>

namespace gr::emscan {

/// One line of `emscan spectrum --json`, without its end. `offset_s` is from the start
/// of the input.
std::string spectrum_json(const spectrum& data,
                          const aggregates& levels,
                          double offset_s,
                          bool is_partial);

/// The document of `emscan analyze --json` (docs/commands.md). `with_traces` adds the
/// spectra, thinned for drawing, which is all that the report needs besides.
std::string analysis_json(const survey_analysis& analysis,
                          const std::optional<survey_changes>& changes,
                          bool with_traces);

} // namespace gr::emscan
