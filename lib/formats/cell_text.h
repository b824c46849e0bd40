// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>

namespace gr::emscan {

/// A cell as the number that it starts with and the unit after it. Typographic minus
/// signs and spaces are made plain.
struct number_text {
    std::string digits;
    std::string unit;
};
number_text split_number(std::string_view cell);

/// A unit's one spelling: "dB(µV/m)" gives "dbuv/m", and "°" gives "deg".
std::string plain_unit(std::string_view text);
bool is_known_unit(const std::string& plain);

/// The decimal mark that a number shows beyond doubt: '.' or ','. Otherwise '?' for one
/// like 1,234, and zero for one with no marks.
char decimal_mark_of(std::string_view digits);

} // namespace gr::emscan
