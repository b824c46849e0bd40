// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/base/units.h>
#include <fmt/format.h>
#include <charconv>

namespace gr::emscan {
namespace {

const std::vector<std::string>& unit_names()
{
    static const std::vector<std::string> names{ "dBFS", "dB", "dBm", "dBuV/m" };
    return names;
}

} // namespace

std::string to_string(level_unit unit) { return unit_names()[static_cast<size_t>(unit)]; }

level_unit parse_level_unit(std::string_view text)
{
    std::string plain(text);
    for (const char* micro : { "\u00b5", "\u03bc" })
        if (const size_t at = plain.find(micro); at != std::string::npos)
            plain.replace(at, 2, "u");
    return static_cast<level_unit>(choose("unit", plain, unit_names()));
}

std::optional<double> try_number(std::string_view text)
{
    text = trim(text);
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
        text.remove_prefix(1);
    double value = 0;
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value))
        return std::nullopt;
    return value;
}

double parse_number(std::string_view text)
{
    if (const auto value = try_number(text))
        return *value;
    throw input_error(in_quotes(text) + " is not a number");
}

double parse_frequency_hz(std::string_view text)
{
    const std::string lower = to_lower(trim(text));
    std::string_view digits = lower;
    for (const std::string_view unit : { "hz", "sps", "s/s" })
        if (ends_with(digits, unit))
            digits.remove_suffix(unit.size());
    const size_t prefix =
        digits.empty() ? std::string::npos : std::string_view("kmgt").find(digits.back());
    double scale = 1;
    if (prefix != std::string::npos) {
        scale = std::pow(1000.0, static_cast<double>(prefix + 1));
        digits.remove_suffix(1);
    }
    const auto value = try_number(digits);
    if (!value || !std::isfinite(*value * scale))
        throw input_error(
            in_quotes(text) +
            " is not a frequency; write it like 1602e6, 1602M or 406.025MHz");
    // 406.025 * 1e6 is a rounding error away from the whole number that was meant.
    const double freq_hz = *value * scale;
    const double whole_hz = std::round(freq_hz);
    return std::abs(freq_hz - whole_hz) <= 1e-15 * std::abs(freq_hz) ? whole_hz : freq_hz;
}

std::string format_frequency(double freq_hz, int digits)
{
    const char* unit = "Hz";
    if (std::abs(freq_hz) >= 1e6) {
        freq_hz /= 1e6;
        unit = "MHz";
    } else if (std::abs(freq_hz) >= 1e3) {
        freq_hz /= 1e3;
        unit = "kHz";
    }
    return fmt::format("{:.{}g} {}", freq_hz, digits, unit);
}

} // namespace gr::emscan
