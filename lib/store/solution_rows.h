// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "rows.h"
#include <gnuradio/emscan/store/doppler_fields.h>

namespace gr::emscan {

/// `where` may name the columns of `solution` and of `member`.
inline auto solution_selector(const sql::database& database, const std::string& where)
{
    return selector(
        database,
        "solution LEFT JOIN member ON member.solution_id = solution.id WHERE " + where,
        pass_solution(),
        [](auto& row, auto&& field) {
            field("id", row.id);
            field("curve_id", row.curve_id);
            field("site_id", row.site);
            field("side", row.real_side);
            fields::of_solution(row, field);
        });
}

} // namespace gr::emscan
