// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace gr::emscan {

/// ASCII letters in lower case; other bytes unchanged.
std::string to_lower(std::string_view text);
std::string_view trim(std::string_view text);
bool starts_with(std::string_view text, std::string_view prefix);
bool ends_with(std::string_view text, std::string_view suffix);
/// Empty fields are kept.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& words, std::string_view separator);

/// A command's words, parted by spaces except within quotes. Nothing else is special.
/// Throws input_error.
std::vector<std::string> split_command(std::string_view text);

/// Users' text for a message: in quotes, shortened, without control characters.
std::string in_quotes(std::string_view text);

/// The known word with the fewest edits from `word`, if any is plausibly meant.
std::optional<std::string> nearest_word(std::string_view word,
                                        const std::vector<std::string>& known);

/// Index of `word` among `names`, ignoring case. Throws input_error listing the names.
size_t choose(std::string_view what,
              std::string_view word,
              const std::vector<std::string>& names);

} // namespace gr::emscan
