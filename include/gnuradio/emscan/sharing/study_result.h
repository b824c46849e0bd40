// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <deque>
#include <variant>
#include <vector>

namespace gr::emscan {

/// A number that is not known is NaN.
using study_cell = std::variant<double, std::string>;

/// A column's name ends in its unit.
struct study_table {
    std::string name;
    std::string title;
    std::vector<std::string> columns;
    bool is_curve = false; ///< too long to read, and meant for a chart
    std::vector<std::vector<study_cell>> rows;

    void add(std::vector<study_cell> row) { rows.push_back(std::move(row)); }
};

/// How to draw a table. Without `x` it is the chart of bands.
struct study_chart {
    std::string table;
    std::string title;
    std::string x;
    std::vector<std::string> y; ///< the first is drawn solid, and the others dashed
    std::string y_label;
    std::vector<std::string> by; ///< the columns that tell curves apart
    std::string panel;           ///< the column that tells panels apart
    bool is_log_x = false;
    bool is_log_y = false;
    double span_db = missing; ///< how far under the top of a panel to draw
};

struct study_result {
    std::string title;
    std::string kind;
    std::vector<std::string> findings;
    std::vector<std::string> warnings;
    std::deque<study_table> tables;
    std::vector<study_chart> charts;

    /// The reference stays good while more are added.
    study_table& add_table(std::string name,
                           std::string heading,
                           std::vector<std::string> columns,
                           bool is_curve = false)
    {
        return tables.emplace_back(study_table{
            std::move(name), std::move(heading), std::move(columns), is_curve });
    }
};

} // namespace gr::emscan
