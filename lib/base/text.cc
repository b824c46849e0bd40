// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <algorithm>
#include <numeric>

namespace gr::emscan {
namespace {

size_t edit_distance(std::string_view a, std::string_view b)
{
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j < row.size(); ++j) {
            const size_t replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({ replaced, row[j] + 1, row[j - 1] + 1 });
        }
    }
    return row.back();
}

} // namespace

std::string to_lower(std::string_view text)
{
    std::string lower(text);
    for (char& letter : lower)
        if (letter >= 'A' && letter <= 'Z')
            letter = static_cast<char>(letter - 'A' + 'a');
    return lower;
}

std::string_view trim(std::string_view text)
{
    const size_t first = text.find_first_not_of(" \t\r\n");
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

bool starts_with(std::string_view text, std::string_view prefix)
{
    return text.substr(0, prefix.size()) == prefix;
}

bool ends_with(std::string_view text, std::string_view suffix)
{
    return text.size() >= suffix.size() &&
           text.substr(text.size() - suffix.size()) == suffix;
}

std::vector<std::string_view> split(std::string_view text, char separator)
{
    std::vector<std::string_view> fields;
    for (size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
        fields.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    fields.push_back(text);
    return fields;
}

std::string join(const std::vector<std::string>& words, std::string_view separator)
{
    return fmt::format("{}", fmt::join(words, separator));
}

std::vector<std::string> split_command(std::string_view text)
{
    std::vector<std::string> words;
    bool is_in_word = false;
    char quote = 0;
    for (const char letter : text) {
        const bool is_gap = quote == 0 && (letter == ' ' || letter == '\t');
        if (!is_gap && !is_in_word)
            words.emplace_back();
        is_in_word = !is_gap;
        if (quote == 0 ? letter == '"' || letter == '\'' : letter == quote)
            quote = quote == 0 ? letter : '\0';
        else if (!is_gap)
            words.back() += letter;
    }
    if (quote != 0 || words.empty())
        throw input_error(words.empty() ? "the command is empty"
                                        : "a quote in the command is never closed");
    return words;
}

std::string in_quotes(std::string_view text)
{
    size_t length = std::min<size_t>(text.size(), 60);
    while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
        --length; // never cut a UTF-8 character in two
    std::string shown(text.substr(0, length));
    std::replace_if(
        shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, '?');
    return '"' + shown + (length < text.size() ? "...\"" : "\"");
}

std::optional<std::string> nearest_word(std::string_view word,
                                        const std::vector<std::string>& known)
{
    const std::string lower = to_lower(word.substr(0, 100));
    std::optional<std::string> nearest;
    size_t fewest = std::max<size_t>(2, lower.size() / 2) + 1;
    for (const auto& candidate : known) {
        const std::string other = to_lower(candidate);
        size_t edits = edit_distance(lower, other);
        // A unit left off or added is the commonest slip: "gain" for "gain_db".
        if (starts_with(other, lower + "_") || starts_with(lower, other + "_"))
            edits = 1;
        if (edits < fewest) {
            fewest = edits;
            nearest = candidate;
        }
    }
    return nearest;
}

size_t choose(std::string_view what,
              std::string_view word,
              const std::vector<std::string>& names)
{
    const std::string lower = to_lower(trim(word));
    for (size_t i = 0; i < names.size(); ++i)
        if (to_lower(names[i]) == lower)
            return i;
    throw input_error(fmt::format(
        "unknown {} {}; use one of: {}", what, in_quotes(word), join(names, ", ")));
}

} // namespace gr::emscan
