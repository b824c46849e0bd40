// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/base/time.h>
#include <fmt/chrono.h>
#include <array>
#include <ctime>
#include <regex>

namespace gr::emscan {
namespace {

constexpr int64_t ns_per_s = 1'000'000'000;

int number(const std::ssub_match& digits)
{
    return digits.matched ? std::stoi(digits) : 0;
}

int month_number(const std::string& name)
{
    const size_t at =
        std::string_view("jan feb mar apr may jun jul aug sep oct nov dec").find(name);
    return at == std::string_view::npos ? 0 : static_cast<int>(at / 4 + 1);
}

[[noreturn]] void refuse(std::string_view text, std::string_view why)
{
    throw input_error(
        fmt::format("{} {}; write it like 2026-03-04T12:30:00Z", in_quotes(text), why));
}

/// Only what format_time() writes. Large tables hold little else, and regular expressions
/// are slow.
std::optional<utc_ns> parse_plain(std::string_view text)
{
    constexpr std::string_view form = "0000-00-00T00:00:00.000000000";
    if (ends_with(text, "Z"))
        text.remove_suffix(1);
    if (text.size() < 19 || text.size() == 20 || text.size() > form.size())
        return std::nullopt;
    std::array<int, 7> parts{};
    for (size_t i = 0, part = 0; i < form.size(); ++i) {
        const char letter = i < text.size() ? text[i] : form[i];
        if (form[i] == '0' ? letter < '0' || letter > '9' : letter != form[i])
            return std::nullopt;
        if (form[i] == '0')
            parts.at(part) = 10 * parts.at(part) + (letter - '0');
        else
            ++part;
    }
    try {
        return to_utc({ parts[0], parts[1], parts[2], parts[3], parts[4], parts[5] }) +
               parts[6];
    } catch (const input_error&) {
        return std::nullopt; // the full reader words the error
    }
}

/// Reads the date at the start of `rest`, and leaves what follows it.
civil_time take_date(std::string& rest, std::string_view original)
{
    static const std::regex year_first(R"(^(\d{4})[-/.](\d\d?)[-/.](\d\d?))");
    static const std::regex packed(R"(^(\d{4})(\d\d)(\d\d))");
    static const std::regex year_last(R"(^(\d\d?)([-/.])(\d\d?)[-/.](\d{4}))");
    static const std::regex day_name(R"(^(\d\d?)[- ]([a-z]{3})[a-z]*[- ](\d{4}))");
    static const std::regex name_day(R"(^([a-z]{3})[a-z]* (\d\d?),? (\d{4}))");
    civil_time date;
    std::smatch m;
    if (std::regex_search(rest, m, year_first) || std::regex_search(rest, m, packed)) {
        date = { number(m[1]), number(m[2]), number(m[3]) };
    } else if (std::regex_search(rest, m, day_name)) {
        date = { number(m[3]), month_number(m[2]), number(m[1]) };
    } else if (std::regex_search(rest, m, name_day)) {
        date = { number(m[3]), month_number(m[1]), number(m[2]) };
    } else if (std::regex_search(rest, m, year_last)) {
        date = { number(m[4]), number(m[3]), number(m[1]) };
        if (date.month > 12)
            std::swap(date.month, date.day);
        else if (m[2] != "." && date.day <= 12 && date.day != date.month)
            refuse(original, "could be day/month or month/day");
    } else {
        refuse(original, "is not a time");
    }
    rest = m.suffix();
    return date;
}

} // namespace

utc_ns to_utc(const civil_time& time)
{
    require_range("the year", time.year, 1970, 2200);
    require_range("the month", time.month, 1, 12);
    require_range("the hour", time.hour, 0, 23);
    require_range("the minute", time.minute, 0, 59);
    require_range("the second", time.second, 0, 60);
    std::tm date{};
    date.tm_year = time.year - 1900;
    date.tm_mon = time.month - 1;
    date.tm_mday = time.day;
    const int64_t midnight_s = timegm(&date);
    if (date.tm_mday != time.day)
        throw input_error(fmt::format("month {} has no day {}", time.month, time.day));
    return (midnight_s + time.hour * 3600L + time.minute * 60L + time.second) * ns_per_s;
}

utc_ns parse_time(std::string_view text)
{
    if (const auto plain = parse_plain(text))
        return *plain;
    static const std::regex time_of_day(
        R"((?:(?:t|_|,? +)(\d\d?)(?::?(\d\d)(?::?(\d\d)(?:[.,](\d+))?)?)?)?)"
        R"( ?(am|pm)? ?(?:z|utc|gmt)?(?:([-+])(\d\d):?(\d\d)?)?)");
    if (text.size() > 80)
        refuse(text, "is not a time");
    std::string rest = to_lower(trim(text));
    civil_time time = take_date(rest, text);
    std::smatch m;
    if (!std::regex_match(rest, m, time_of_day))
        refuse(text, "is not a time");
    time.hour = number(m[1]);
    time.minute = number(m[2]);
    time.second = number(m[3]);
    if (m[5].matched)
        time.hour = time.hour % 12 + (m[5] == "pm" ? 12 : 0);
    const int64_t fraction_ns = std::stoll((m[4].str() + "000000000").substr(0, 9));
    const int64_t zone_s =
        (m[6] == "-" ? -60L : 60L) * (number(m[7]) * 60 + number(m[8]));
    return with_context(in_quotes(text), [&] { return to_utc(time); }) + fraction_ns -
           zone_s * ns_per_s;
}

std::string format_time(utc_ns time)
{
    const int64_t fraction_ns = (time % ns_per_s + ns_per_s) % ns_per_s;
    std::string decimals = fmt::format(".{:09}", fraction_ns);
    while (ends_with(decimals, "000"))
        decimals.resize(decimals.size() - 3);
    return fmt::format("{:%Y-%m-%dT%H:%M:%S}{}Z",
                       fmt::gmtime((time - fraction_ns) / ns_per_s),
                       fraction_ns == 0 ? "" : decimals);
}

} // namespace gr::emscan
