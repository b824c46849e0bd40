// SPDX-License-Identifier: GPL-3.0-or-later
#include "cell_text.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/table.h>
#include <algorithm>
#include <set>

namespace gr::emscan {
namespace {

void replace_all(std::string& text, std::string_view from, std::string_view to)
{
    for (size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
        text.replace(at, from.size(), to);
}

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string with_plain_signs(std::string_view cell)
{
    std::string text(cell);
    if (std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; }))
        return text;
    for (const char* minus : { "\u2212", "\u2013", "\u2010", "\u2011" })
        replace_all(text, minus, "-");
    for (const char* space : { "\u00a0", "\u202f", "\u2009" })
        replace_all(text, space, " ");
    replace_all(text, "\u200b", "");
    replace_all(text, "\uff08", "(");
    replace_all(text, "\uff09", ")");
    replace_all(text, "\u2019", "'");
    return text;
}

} // namespace

std::string plain_unit(std::string_view text)
{
    std::string unit = to_lower(text);
    for (const char* micro : { "\u00b5", "\u03bc" })
        replace_all(unit, micro, "u");
    for (const char* degree : { "\u00b0", "\u00ba", "degrees", "degree" })
        replace_all(unit, degree, "deg");
    for (const char* ornament : { " ", "(", ")", "[", "]" })
        replace_all(unit, ornament, "");
    for (const char* per : { "_per_", "_" })
        replace_all(unit, per, "/");
    return unit == "dbuvm" ? "dbuv/m" : unit;
}

bool is_known_unit(const std::string& plain)
{
    static const std::set<std::string> units{
        "db",   "dbm",    "dbw",     "dbfs", "dbuv", "dbmv", "dbuv/m", "dbi",
        "db/m", "dbm/hz", "dbfs/hz", "hz",   "khz",  "mhz",  "ghz",    "deg",
        "rad",  "m",      "km",      "s",    "w",    "mw",   "kw",     "utc"
    };
    return units.count(plain) > 0;
}

number_text split_number(std::string_view cell)
{
    const std::string plain = with_plain_signs(cell);
    std::string_view text = trim(plain);
    if (starts_with(text, "'")) // a spreadsheet's mark for "keep as text"
        text.remove_prefix(1);
    number_text parts;
    size_t at = 0;
    for (; at < text.size(); ++at) {
        const char c = text[at];
        const auto digit_at = [&](size_t ahead) {
            return at + ahead < text.size() && is_digit(text[at + ahead]);
        };
        const bool after_digit = at > 0 && is_digit(text[at - 1]);
        if ((c == ' ' || c == '\'') && after_digit && digit_at(1) && digit_at(2) &&
            digit_at(3) && !digit_at(4))
            continue;
        const bool is_exponent =
            (c == 'e' || c == 'E') && at > 0 && (digit_at(1) || digit_at(2));
        if (!is_digit(c) && !is_exponent &&
            std::string_view(".,+-").find(c) == std::string_view::npos)
            break;
        parts.digits += c;
    }
    if (at < text.size())
        parts.unit = plain_unit(text.substr(at));
    return parts;
}

char decimal_mark_of(std::string_view digits)
{
    const size_t last = digits.find_last_of(".,");
    if (last == std::string_view::npos)
        return 0;
    const char mark = digits[last];
    const size_t first = digits.find_first_of(".,");
    const size_t lead = digits.find_first_not_of("+-");
    const std::string_view tail = digits.substr(last + 1);
    const bool could_group = tail.size() == 3 &&
                             std::all_of(tail.begin(), tail.end(), is_digit) &&
                             first > lead && first - lead <= 3 && digits[lead] != '0';
    if (!could_group || digits[first] != mark)
        return mark;
    if (first == last)
        return '?';
    return mark == '.' ? ',' : '.';
}

cell_list split_cells(std::string_view line, char separator)
{
    const auto is_space = [&](char c) {
        return c == ' ' || (c == '\t' && separator != '\t');
    };
    const auto is_separator = [&](char c) {
        return separator == ' ' ? is_space(c) : c == separator;
    };
    cell_list cells;
    for (size_t at = 0; at < line.size(); ++at) {
        while (at < line.size() && is_space(line[at]))
            ++at;
        std::string cell;
        if (at < line.size() && line[at] == '"') {
            // A doubled quote stands for one.
            while (++at < line.size() &&
                   (line[at] != '"' || (++at < line.size() && line[at] == '"')))
                cell += line[at];
        }
        for (; at < line.size() && !is_separator(line[at]); ++at)
            cell += line[at];
        while (ends_with(cell, "\u00a0"))
            cell.resize(cell.size() - 2);
        cells.emplace_back(trim(starts_with(cell, "\u00a0") ? cell.substr(2) : cell));
    }
    while (!cells.empty() && cells.back().empty())
        cells.pop_back();
    return cells;
}

column_title parse_title(std::string_view cell)
{
    std::string text = to_lower(trim(with_plain_signs(cell.substr(0, 200))));
    column_title title;
    if (is_known_unit(plain_unit(text)))
        return { "", plain_unit(text) };
    if (const size_t bracket = text.find_first_of("(["); bracket != std::string::npos) {
        title.unit = plain_unit(text.substr(bracket));
        text.resize(bracket);
    } else {
        for (size_t at = 1; at < text.size() && title.unit.empty(); ++at) {
            const bool starts_word =
                std::string_view(" _-/,.").find(text[at - 1]) != std::string_view::npos ||
                text[at] == '\xC2';
            // "peakdBm" has no break to go by, but no word starts like these units.
            const std::string unit = plain_unit(text.substr(at));
            const bool is_distinct =
                starts_with(unit, "db") || unit == "deg" || ends_with(unit, "hz");
            if ((starts_word || is_distinct) && is_known_unit(unit)) {
                title.unit = unit;
                text.resize(at);
            }
        }
    }
    std::string_view name = trim(text);
    if (ends_with(name, " in") || ends_with(name, "_in_"))
        name = name.substr(0, name.rfind("in"));
    std::copy_if(name.begin(),
                 name.end(),
                 std::back_inserter(title.name),
                 [](unsigned char c) { return std::isalnum(c) || c >= 0x80; });
    return title;
}

std::optional<double> loose_number(std::string_view cell)
{
    if (const auto value = try_number(cell))
        return value;
    std::string text = with_plain_signs(cell);
    std::replace(text.begin(), text.end(), ',', '.');
    return try_number(text);
}

bool is_missing_value(std::string_view cell)
{
    static const std::set<std::string, std::less<>> words{
        "",     "nan",  "nan(ind)", "inf", "infinity", "na",   "n/a",
        "#n/a", "null", "none",     "-",   "--",       " - -", "\u2014"
    };
    const std::string lower = to_lower(trim(with_plain_signs(cell)));
    const std::string_view word = std::string_view(lower).substr(
        starts_with(lower, "-") || starts_with(lower, "+") ? 1 : 0);
    return words.count(word) > 0 || starts_with(word, "1.#") || starts_with(word, "1,#");
}

std::pair<level_unit, double> level_scale(std::string_view unit_text)
{
    const std::string unit = plain_unit(unit_text);
    const double dbuv_to_dbm = -90 - to_db(50);
    if (unit == "dbw")
        return { level_unit::dbm, 30 };
    if (unit == "dbuv")
        return { level_unit::dbm, dbuv_to_dbm };
    if (unit == "dbmv")
        return { level_unit::dbm, dbuv_to_dbm + 60 };
    return { parse_level_unit(unit), 0 };
}

double frequency_scale(std::string_view unit_text)
{
    if (unit_text.empty())
        return 1;
    return std::pow(1000.0,
                    static_cast<double>(choose(
                        "unit of frequency", unit_text, { "Hz", "kHz", "MHz", "GHz" })));
}

} // namespace gr::emscan
