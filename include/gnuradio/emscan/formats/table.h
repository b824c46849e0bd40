// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <functional>
#include <vector>

namespace gr::emscan {

using cell_list = std::vector<std::string>;

/// Splits one line into trimmed cells, honouring quotes. A space stands for any run of
/// white space. Empty cells at the end are dropped.
cell_list split_cells(std::string_view line, char separator);

/// The separators that tables use, in the order in which they are tried.
inline constexpr std::string_view table_separators = "\t;,| ";

/// "Peak level (dBm)" and "peak_level_dbm" both have name "peaklevel" and unit "dbm".
struct column_title {
    std::string name;
    std::string unit;
};
column_title parse_title(std::string_view cell);

/// A number that may have a decimal comma, but no digit groups and no unit.
std::optional<double> loose_number(std::string_view cell);

/// Whether a cell is empty or one of the ways of writing "no value": nan, -inf, -1.#J,
/// n/a.
bool is_missing_value(std::string_view cell);

struct table_row {
    size_t line = 0;
    cell_list cells;

    std::string_view cell(size_t column) const
    {
        return column < cells.size() ? cells[column] : std::string_view();
    }
};

/// A table as people type it or save it from a spreadsheet: any encoding that text_reader
/// knows, any of the separators, decimal points or commas, titles above the header, empty
/// rows, # comments, and units in the header or in a row under it. Up to 64 MB and a
/// million rows. All errors are input_error, and name the file and the line.
class table
{
public:
    /// A larger limit allows as many more rows.
    static constexpr uint64_t usual_limit_mb = 64;
    /// What to do with a row of commas that has more numbers than the header has names.
    enum class long_rows { refuse, keep };

    /// The header is the first row that `is_header` accepts. `wanted` says what that
    /// takes, for the error if there is none.
    static table
    with_header(const std::string& path,
                const std::function<bool(const std::vector<column_title>&)>& is_header,
                const std::string& wanted,
                long_rows policy = long_rows::refuse,
                uint64_t limit_mb = usual_limit_mb);
    /// The rows are the lines of numbers, and the line above them is the header if it is
    /// one.
    static table of_numbers(const std::string& path);

    const std::string& path() const { return d_path; }
    /// The lines above the first row, comments and header included.
    const std::vector<table_row>& preamble() const { return d_preamble; }
    /// The header's cells as written, and parsed. Empty if there is no header.
    const cell_list& header() const { return d_header; }
    const std::vector<column_title>& titles() const { return d_titles; }
    const std::vector<table_row>& rows() const { return d_rows; }
    const std::vector<std::string>& warnings() const { return d_warnings; }

    /// Whether letters beyond ASCII were read as Windows-1252, for want of knowing
    /// better.
    bool guessed_code_page() const { return d_guessed_code_page; }

    /// The column with one of these names. Throws if there are two.
    std::optional<size_t> find(const std::vector<std::string>& names) const;
    /// The cell's own unit, as in "15 deg", or else its column's. Empty if neither has
    /// one.
    std::string unit(const table_row& row, size_t column) const;
    /// NaN for a missing value. Throws for anything else that is not one clear number.
    double number(const table_row& row, size_t column) const;
    /// "FILE, line N".
    std::string where(const table_row& row) const;

private:
    table() = default;
    void set_header(const cell_list& cells);
    void add_row(table_row row);
    void refuse_long_rows() const;
    void find_decimal_mark();

    std::string d_path;
    char d_separator = ',';
    bool d_guessed_code_page = false;
    bool d_has_decimal_point = false;
    bool d_has_decimal_comma = false;
    std::vector<table_row> d_preamble;
    cell_list d_header;
    std::vector<column_title> d_titles;
    std::vector<table_row> d_rows;
    std::vector<std::string> d_warnings;
};

/// What a level in `unit_text` is measured in, and what to add to get there: dBW and dBuV
/// (across 50 ohm) become dBm. Throws input_error.
std::pair<level_unit, double> level_scale(std::string_view unit_text);
/// Hertz in one `unit_text`; 1 if that is empty. Throws input_error.
double frequency_scale(std::string_view unit_text);

} // namespace gr::emscan
