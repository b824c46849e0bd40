// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/transmitter_list.h>

namespace gr::emscan {

double parse_coordinate_deg(std::string_view text, bool is_latitude)
{
    const auto refuse = [&](const char* why) {
        return input_error(in_quotes(text) + " is not a " +
                           (is_latitude ? "latitude: " : "longitude: ") + why);
    };
    std::string plain = to_lower(trim(text));
    if (starts_with(plain, "'"))
        plain.erase(0, 1);
    for (const std::string_view minus : { "\u2212", "\u2013" })
        if (starts_with(plain, minus))
            plain.replace(0, minus.size(), "-");
    if (const auto value = loose_number(plain))
        return *value;

    // "12d30m15s" has a last letter that is not south.
    if (const size_t minutes = plain.find('m'); minutes != std::string::npos)
        if (const size_t seconds = plain.find('s', minutes);
            seconds != std::string::npos &&
            std::isdigit(static_cast<unsigned char>(plain[seconds - 1])))
            plain[seconds] = ' ';
    std::vector<std::string> numbers(1);
    int signs = starts_with(plain, "-") ? 1 : 0;
    bool is_negative = signs > 0;
    for (const char letter : plain) {
        if (std::isdigit(static_cast<unsigned char>(letter)) || letter == '.' ||
            letter == ',') {
            numbers.back() += letter;
            continue;
        }
        if (!numbers.back().empty())
            numbers.emplace_back();
        if (std::string_view(is_latitude ? "ns" : "ew").find(letter) !=
            std::string_view::npos) {
            ++signs;
            is_negative = letter == 's' || letter == 'w';
        } else if (std::isalpha(static_cast<unsigned char>(letter)) && letter != 'd' &&
                   letter != 'm') {
            throw refuse(is_latitude ? "its letter must be N or S"
                                     : "its letter must be E or W");
        }
    }
    if (numbers.back().empty())
        numbers.pop_back();
    // The ITU writes minutes and seconds together, after the hemisphere.
    if (numbers.size() == 2 && numbers[1].size() == 4 &&
        numbers[1].find_first_of(".,") == std::string::npos)
        numbers = { numbers[0], numbers[1].substr(0, 2), numbers[1].substr(2) };
    if (numbers.empty() || numbers.size() > 3 || signs > 1)
        throw refuse("write degrees, minutes and seconds with one sign or letter");
    double angle_deg = 0;
    for (size_t i = 0; i < numbers.size(); ++i) {
        const double part = loose_number(numbers[i]).value_or(missing);
        if (std::isnan(part) || (i > 0 && part > 60) ||
            (i + 1 < numbers.size() && part != std::floor(part)))
            throw refuse("minutes and seconds run to 60, and only the last part may have "
                         "decimals");
        angle_deg += part / std::pow(60, i);
    }
    return is_negative ? -angle_deg : angle_deg;
}

} // namespace gr::emscan
