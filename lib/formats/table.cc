// SPDX-License-Identifier: GPL-3.0-or-later
#include "cell_text.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <algorithm>
#include <cstring>

namespace gr::emscan {
namespace {

// The header and the separator must show within this many lines.
constexpr size_t head_lines = 500;

struct record {
    size_t line;
    std::string text;
};

/// Whether a quoted cell is still open, as when a note holds a line break.
bool ends_inside_quotes(std::string_view text)
{
    bool inside = false;
    for (size_t at = 0; at < text.size(); ++at)
        if (text[at] == '"' &&
            (inside || at == 0 || text[at - 1] == '"' ||
             table_separators.find(text[at - 1]) != std::string_view::npos))
            inside = !inside;
    return inside;
}

std::vector<record> read_records(const std::string& path,
                                 bool& guessed_code_page,
                                 uint64_t limit_mb = table::usual_limit_mb)
{
    const size_t most_rows = limit_mb / table::usual_limit_mb * 1'000'000;
    require_text_file(path, limit_mb);
    text_reader reader(path);
    std::vector<record> records;
    for (std::string line; reader.next(line);) {
        if (trim(line).empty())
            continue;
        if (records.size() > most_rows + head_lines)
            throw input_error(fmt::format(
                "{} has more than {} rows, which is the limit", path, most_rows));
        records.push_back({ reader.line_number(), line });
        for (int more = 0;
             !starts_with(line, "#") && ends_inside_quotes(records.back().text);
             ++more) {
            if (more == 20 || !reader.next(line))
                throw input_error(fmt::format(
                    "{}, line {}: a quote is never closed", path, records.back().line));
            records.back().text += '\n' + line;
        }
    }
    guessed_code_page = reader.guessed_code_page();
    return records;
}

std::vector<column_title> titles_of(const cell_list& cells)
{
    std::vector<column_title> titles;
    std::transform(cells.begin(), cells.end(), std::back_inserter(titles), parse_title);
    return titles;
}

bool is_number(std::string_view cell)
{
    if (try_number(cell))
        return true;
    auto [digits, unit] = split_number(cell);
    digits.erase(std::remove_if(digits.begin(),
                                digits.end(),
                                [](char c) { return c == '.' || c == ','; }),
                 digits.end());
    return try_number(digits) && (unit.empty() || is_known_unit(unit));
}

size_t first_filled(const cell_list& cells)
{
    return static_cast<size_t>(
        std::find_if(
            cells.begin(), cells.end(), [](const auto& cell) { return !cell.empty(); }) -
        cells.begin());
}

bool is_row_of_numbers(const cell_list& cells)
{
    const size_t first = first_filled(cells);
    return first + 1 < cells.size() && is_number(cells[first]) &&
           (is_number(cells[first + 1]) || is_missing_value(cells[first + 1]));
}

/// Empty, or nothing but dashes.
bool is_rule(const cell_list& cells)
{
    return std::all_of(cells.begin(), cells.end(), [](const auto& cell) {
        return cell.find_first_not_of("-=:") == std::string::npos;
    });
}

/// A comment, but not a spreadsheet's error such as #DIV/0! or #N/A.
bool is_comment(const std::string& cell)
{
    const bool is_error =
        cell.size() > 1 &&
        std::all_of(cell.begin() + 1,
                    cell.end(),
                    [](char c) {
                        return std::isupper(static_cast<unsigned char>(c)) ||
                               std::strchr("/0!?", c);
                    }) &&
        cell.find_first_of("/!?") != std::string::npos;
    return starts_with(cell, "#") && !is_error;
}

/// Whether a line above the numbers is one of them gone wrong, and not a header or a
/// setting.
bool is_damaged_row(const cell_list& cells)
{
    if (cells.size() < 2 || is_comment(cells[0]))
        return false;
    const bool has_digit = cells[0].find_first_of("0123456789") != std::string::npos;
    return is_number(cells[0]) ||
           (is_number(cells[1]) &&
            (has_digit || is_missing_value(cells[0]) || (cells[0][0] & 0x80) != 0));
}

bool is_row_of_units(const cell_list& cells)
{
    const auto is_unit = [](const std::string& cell) {
        return is_known_unit(plain_unit(cell));
    };
    return std::any_of(cells.begin(), cells.end(), is_unit) &&
           std::none_of(cells.begin(), cells.end(), is_number) &&
           std::all_of(cells.begin(), cells.end(), [&](const auto& cell) {
               return is_unit(cell) || cell.size() <= 6;
           });
}

/// The separator that makes the most lines into numbers; of equals, the less common one.
char separator_of_numbers(const std::vector<record>& records)
{
    char best = 0;
    ptrdiff_t most = 0;
    const auto end =
        records.begin() + static_cast<ptrdiff_t>(std::min(records.size(), head_lines));
    for (const char separator : table_separators) {
        const auto count = std::count_if(records.begin(), end, [&](const record& each) {
            // "100, -80" splits at the space too, but leaves the comma behind.
            const auto cells = split_cells(each.text, separator);
            return is_row_of_numbers(cells) &&
                   !ends_with(cells[first_filled(cells)], ",");
        });
        if (count > most) {
            most = count;
            best = separator;
        }
    }
    return best;
}

} // namespace

table table::with_header(
    const std::string& path,
    const std::function<bool(const std::vector<column_title>&)>& is_header,
    const std::string& wanted,
    long_rows policy,
    uint64_t limit_mb)
{
    table result;
    const auto records = read_records(path, result.d_guessed_code_page, limit_mb);
    result.d_path = path;
    size_t at = 0;
    for (; at < std::min(records.size(), head_lines) && result.d_header.empty(); ++at) {
        for (const char separator : table_separators) {
            const auto cells = split_cells(records[at].text, separator);
            // Any title splits into words, so spaces count only if the next line does
            // too.
            const bool is_plausible =
                separator != ' ' ||
                (at + 1 < records.size() &&
                 is_row_of_numbers(split_cells(records[at + 1].text, ' ')) &&
                 records[at + 1].text.find_first_of(";|") == std::string::npos &&
                 records[at + 1].text.find(", ") == std::string::npos);
            if (result.d_header.empty() && is_plausible && is_header(titles_of(cells))) {
                result.d_separator = separator;
                result.set_header(cells);
            }
        }
        result.d_preamble.push_back({ records[at].line, { records[at].text } });
    }
    if (result.d_header.empty())
        throw input_error(fmt::format("{} has no header row with {}", path, wanted));
    if (result.d_separator == ' ' && result.d_header.front() == "#")
        result.set_header({ result.d_header.begin() + 1, result.d_header.end() });
    for (; at < records.size(); ++at)
        result.add_row(
            { records[at].line, split_cells(records[at].text, result.d_separator) });
    if (result.d_rows.empty())
        throw input_error(path + " has a header but no rows");
    if (policy == long_rows::refuse)
        result.refuse_long_rows();
    result.find_decimal_mark();
    return result;
}

table table::of_numbers(const std::string& path)
{
    table result;
    const auto records = read_records(path, result.d_guessed_code_page);
    result.d_path = path;
    result.d_separator = separator_of_numbers(records);
    if (result.d_separator == 0)
        throw input_error(path + " has no rows of numbers");
    for (size_t at = 0; at < records.size(); ++at) {
        table_row row{ records[at].line,
                       split_cells(records[at].text, result.d_separator) };
        const auto is_next_a_row = [&] {
            return at + 1 < records.size() &&
                   is_row_of_numbers(
                       split_cells(records[at + 1].text, result.d_separator));
        };
        if (!result.d_rows.empty() || is_row_of_numbers(row.cells) ||
            (is_damaged_row(row.cells) && is_next_a_row())) {
            result.add_row(std::move(row));
        } else if (!is_rule(row.cells)) {
            if (is_row_of_units(row.cells) && !result.d_header.empty())
                result.add_row(row);
            else
                result.set_header(row.cells.size() > first_filled(row.cells) + 1
                                      ? row.cells
                                      : cell_list());
            result.d_preamble.push_back(std::move(row));
        }
    }
    result.refuse_long_rows();
    result.find_decimal_mark();
    return result;
}

void table::set_header(const cell_list& cells)
{
    d_header = cells;
    d_titles = titles_of(d_header);
}

void table::add_row(table_row row)
{
    const size_t first = first_filled(row.cells);
    if (is_rule(row.cells) || row.cells == d_header || is_comment(row.cells[0]))
        return;
    if (d_rows.empty() && is_row_of_units(row.cells)) {
        for (size_t column = 0; column < std::min(row.cells.size(), d_titles.size());
             ++column)
            if (is_known_unit(plain_unit(row.cells[column])))
                d_titles[column].unit = plain_unit(row.cells[column]);
        return;
    }
    // A lone remark holds no data to lose.
    const bool is_remark =
        first + 1 == row.cells.size() &&
        split_number(row.cells[first]).digits.find_first_of("0123456789") ==
            std::string::npos;

    if (is_remark && to_lower(row.cells[first]) != "end" && d_warnings.size() < 10)
        d_warnings.push_back(fmt::format(
            "{}: left out the remark {}", where(row), in_quotes(row.cells[first])));
    if (!is_remark)
        d_rows.push_back(std::move(row));
}

void table::refuse_long_rows() const
{
    for (const auto& row : d_rows)
        // Decimal commas in a file of commas would shift every later column.
        if (d_separator == ',' && !d_header.empty() &&
            row.cells.size() > d_header.size() && is_number(row.cells[d_header.size()]))
            throw input_error(
                fmt::format("{}: {} cells under a header of {}; if these are decimal "
                            "commas, separate the cells with semicolons",
                            where(row),
                            row.cells.size(),
                            d_header.size()));
}

void table::find_decimal_mark()
{
    for (const auto& row : d_rows) {
        for (const auto& cell : row.cells) {
            // Only a mark that has not been seen yet is worth the trouble.
            const bool is_news =
                (!d_has_decimal_point && cell.find('.') != std::string::npos) ||
                cell.find(',') != std::string::npos;
            const char mark = !is_news || !is_number(cell)
                                  ? '\0'
                                  : decimal_mark_of(split_number(cell).digits);
            // 4.3.2026 is a date, not a number with digit groups.
            if (mark == '.' && std::count(cell.begin(), cell.end(), '.') <= 1)
                d_has_decimal_point = true;
            if (mark == ',')
                d_has_decimal_comma = true;
        }
    }
}

std::string table::where(const table_row& row) const
{
    return fmt::format("{}, line {}", d_path, row.line);
}

std::optional<size_t> table::find(const std::vector<std::string>& names) const
{
    std::optional<size_t> found;
    for (size_t column = 0; column < d_titles.size(); ++column) {
        if (std::find(names.begin(), names.end(), d_titles[column].name) == names.end())
            continue;
        if (found)
            throw input_error(fmt::format(
                "{}: the columns {} and {} mean the same; remove or rename one",
                d_path,
                in_quotes(d_header[*found]),
                in_quotes(d_header[column])));
        found = column;
    }
    return found;
}

std::string table::unit(const table_row& row, size_t column) const
{
    std::string own =
        is_missing_value(row.cell(column)) ? "" : split_number(row.cell(column)).unit;
    return own.empty() && column < d_titles.size() ? d_titles[column].unit : own;
}

double table::number(const table_row& row, size_t column) const
{
    const std::string_view cell = row.cell(column);
    if (const auto plain = try_number(cell); plain && !d_has_decimal_comma)
        return *plain;
    if (is_missing_value(cell))
        return missing;
    const auto refuse = [&](const char* why) {
        const std::string name = column < d_header.size() ? in_quotes(d_header[column])
                                                          : std::to_string(column + 1);
        return input_error(
            fmt::format("{}, column {}: {} {}", where(row), name, in_quotes(cell), why));
    };
    auto [digits, own_unit] = split_number(cell);
    char mark = decimal_mark_of(digits);
    if (mark == '?') {
        const bool has_comma = digits.find(',') != std::string::npos;
        if (d_has_decimal_point != d_has_decimal_comma &&
            (has_comma || d_has_decimal_point))
            mark = d_has_decimal_point ? '.' : ',';
        else if (!d_has_decimal_comma && (!has_comma || d_separator == ';'))
            mark = has_comma ? ',' : '.';
        else
            throw refuse("may hold a decimal mark or a thousands mark; write it without "
                         "digit groups, with the decimal mark of the other cells");
    }
    digits.erase(std::remove(digits.begin(), digits.end(), mark == ',' ? '.' : ','),
                 digits.end());
    const auto value = loose_number(digits);
    if (!value || !(own_unit.empty() || is_known_unit(own_unit)))
        throw refuse("is not a number");
    return *value;
}

} // namespace gr::emscan
