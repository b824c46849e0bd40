// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/doppler/curve.h>

namespace gr::emscan {

struct curve_file {
    /// One for each value of the `curve` column, or each site. Times are as written.
    std::vector<doppler_curve> curves;
    std::vector<std::string> warnings;
};

/// Reads a table of time and frequency, or STRF's rows of MJD, frequency, flux and site.
/// Throws input_error.
curve_file read_curves(const std::string& path);

} // namespace gr::emscan
