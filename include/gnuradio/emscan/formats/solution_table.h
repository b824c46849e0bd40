// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/site.h>

namespace gr::emscan {

struct solution_table {
    std::vector<pass_solution> solutions;
    std::vector<std::string> warnings;
};

/// Reads a table with SM.2258's column names, of up to 400 MB. It needs A_Lat, A_Lon, and
/// A_TCA or Orbit_Number. Throws input_error.
solution_table read_solutions(const std::string& path);

/// SM.2258's columns, and then ours. read_solutions() reads it back.
std::string solutions_csv(const std::vector<pass_solution>& solutions);
std::string sites_csv(const std::vector<interference_site>& sites);
/// read_curves() reads it back.
std::string curves_csv(const std::vector<doppler_curve>& curves);

} // namespace gr::emscan
