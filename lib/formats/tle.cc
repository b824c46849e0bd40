// SPDX-License-Identifier: GPL-3.0-or-later
#include "element_readers.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <utility>

namespace gr::emscan {
namespace {

constexpr size_t checked_length = 68;

/// Columns count from 1, as in the format's description.
std::string_view columns(std::string_view line, size_t first, size_t last)
{
    return trim(line.substr(first - 1, last - first + 1));
}

double number_in(std::string_view line, size_t first, size_t last, const char* name)
{
    return with_context(name, [&] { return parse_number(columns(line, first, last)); });
}

/// " 12345-4" is 0.12345e-4.
double packed_number(std::string_view field)
{
    if (trim(field).empty())
        return 0;
    const double mantissa = parse_number(
        fmt::format("{}0.{}", field[0] == '-' ? "-" : "", trim(field.substr(1, 5))));
    return mantissa * std::pow(10.0, parse_number(field.substr(6, 2)));
}

utc_ns epoch_of(std::string_view line)
{
    const auto year = static_cast<int>(number_in(line, 19, 20, "the epoch's year"));
    const double day = number_in(line, 21, 32, "the epoch's day");
    require_range("the epoch's day", day, 0, 367);
    // Two digits run from 1957. Fourteen whole leap cycles later is within to_utc()'s
    // range.
    constexpr int64_t days_in_56_years = 56 * 365 + 14;
    const utc_ns new_year =
        year < 57 ? to_utc({ 2000 + year })
                  : to_utc({ 1956 + year }) - days_in_56_years * 86'400'000'000'000;
    return new_year + std::llround((day - 1) * 1e8) * 864'000;
}

int64_t number_of(std::string_view line)
{
    const auto number = parse_catalog_number(columns(line, 3, 7));
    if (!number)
        throw input_error(in_quotes(columns(line, 3, 7)) + " is not a catalogue number");
    return *number;
}

/// Digits count their value, minus signs one, and all else nothing.
char checksum_of(std::string_view line)
{
    int sum = 0;
    for (const char letter : line.substr(0, checked_length))
        sum += letter == '-' ? 1 : letter >= '0' && letter <= '9' ? letter - '0' : 0;
    return static_cast<char>('0' + sum % 10);
}

element_set parse_lines(std::string_view name, std::string_view one, std::string_view two)
{
    if (number_of(one) != number_of(two))
        throw input_error("its two lines are of different satellites");
    if (one[62] == '4')
        throw input_error("it is for SGP4-XP, which is another theory");
    return { number_of(one),
             std::string(trim(starts_with(name, "0 ") ? name.substr(2) : name)),
             epoch_of(one),
             number_in(two, 53, 63, "the mean motion"),
             number_in(two, 27, 33, "the eccentricity") / 1e7,
             number_in(two, 9, 16, "the inclination"),
             number_in(two, 18, 25, "the ascending node"),
             number_in(two, 35, 42, "the argument of perigee"),
             number_in(two, 44, 51, "the mean anomaly"),
             with_context("BSTAR", [&] { return packed_number(one.substr(53, 8)); }),
             std::llround(
                 std::clamp(try_number(trim(two.substr(63, 5))).value_or(0), 0.0, 1e5)) };
}

bool is_line(std::string_view line, char which)
{
    return line.size() > 24 && line[0] == which && line[1] == ' ';
}

struct numbered_line {
    std::string place;
    std::string text;
};

std::vector<numbered_line> content_lines(const std::string& text)
{
    std::vector<numbered_line> lines;
    size_t number = 0;
    for (const auto raw : split(text, '\n')) {
        std::string line(raw);
        // Web pages hold the columns apart with spaces that do not break.
        for (size_t at = 0; (at = line.find("\u00a0", at)) != std::string::npos;)
            line.replace(at, 2, " ");
        ++number;
        if (!trim(line).empty() && trim(line)[0] != '#')
            lines.push_back({ fmt::format("line {}", number), std::string(trim(line)) });
    }
    return lines;
}

} // namespace

void read_tle(const std::string& text, bool verify_checksums, element_collector& sets)
{
    bool warned_of_checksum = false;
    const auto is_sound = [&](const numbered_line& line) {
        if (line.text.size() < checked_length ||
            line.text[7 + (line.text[0] == '1' ? 1 : 0)] != ' ' ||
            line.text[line.text[0] == '1' ? 23 : 54] != '.') {
            sets.reject(line.place, "the line is cut short, or its columns have shifted");
            return false;
        }
        const char given = line.text[checked_length];
        if (given == '\0' || given == ' ') {
            if (!std::exchange(warned_of_checksum, true))
                sets.warn(line.place, "there is no checksum, so damage would go unseen");
        } else if (verify_checksums && given != checksum_of(line.text)) {
            sets.reject(line.place,
                        fmt::format("its checksum is {} and should be {}",
                                    in_quotes({ &given, 1 }),
                                    checksum_of(line.text)));
            return false;
        }
        return true;
    };

    const auto lines = content_lines(text);
    std::string name;
    for (size_t at = 0; at < lines.size(); ++at) {
        const numbered_line& line = lines[at];
        if (is_line(line.text, '1') && at + 1 < lines.size() &&
            starts_with(lines[at + 1].text, "2 ")) {
            const numbered_line& second = lines[++at];
            if (is_sound(line) && is_sound(second))
                sets.add(line.place,
                         [&] { return parse_lines(name, line.text, second.text); });
        } else if (is_line(line.text, '1') || is_line(line.text, '2')) {
            sets.reject(line.place, "its other line is missing");
        } else {
            name = line.text.substr(0, 100);
            continue;
        }
        name.clear();
    }
}

} // namespace gr::emscan
