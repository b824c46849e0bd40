// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/monthly.h>

namespace gr::emscan {

struct monthly_report {
    time_span month;
    int64_t mid = 0;
    listing_rules rules;
    std::vector<monthly_row> rows;
    bool is_simulated = false;
};

/// The 34 columns under one row of headers. Users' text is never a formula in either.
std::string monthly_csv(const monthly_report& report);
/// The bytes of an .xlsx file. Throws std::runtime_error.
std::string monthly_workbook(const monthly_report& report);

} // namespace gr::emscan
