// SPDX-License-Identifier: GPL-3.0-or-later
#include "toml_section.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <algorithm>
#include <sstream>

namespace gr::emscan {
namespace {

std::optional<std::string> text_of(const toml::node& node)
{
    if (const auto* text = node.as_string())
        return text->get();
    if (const auto* whole = node.as_integer())
        return std::to_string(whole->get());
    if (const auto* real = node.as_floating_point())
        return fmt::format("{}", real->get());
    if (const auto* truth = node.as_boolean())
        return truth->get() ? "true" : "false";
    if (const auto* time = node.as_date_time())
        return (std::ostringstream() << time->get()).str();
    if (const auto* list = node.as_array(); list && !list->is_array_of_tables()) {
        std::vector<std::string> items;
        for (const auto& item : *list)
            items.push_back(item.is_array() ? "?" : text_of(item).value_or("?"));
        return join(items, ", ");
    }
    return std::nullopt;
}

struct placed_value {
    toml::source_index line;
    std::pair<std::string, std::string> setting;
};

void collect(const toml::table& table,
             const std::string& prefix,
             std::vector<placed_value>& values)
{
    for (const auto& [key, node] : table) {
        const std::string name = prefix + std::string(key.str());
        if (const auto text = text_of(node)) {
            values.push_back({ node.source().begin.line, { name, *text } });
        } else if (const auto* inner = node.as_table()) {
            collect(*inner, name + ".", values);
        } else if (const auto* list = node.as_array()) {
            for (size_t i = 0; i < list->size(); ++i)
                collect(
                    *(*list)[i].as_table(), fmt::format("{}[{}].", name, i + 1), values);
        }
    }
}

} // namespace

toml::table parse_toml(const std::string& path)
{
    const std::string text = read_text(path, 1);
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        const auto lines = split(text, '\n');
        const size_t line =
            std::clamp<size_t>(error.source().begin.line, 1, lines.size());
        throw input_error(fmt::format(
            "{}, line {}: {}, in {}. Text and values with units need straight quotes, "
            "like rate = \"20M\", and numbers a decimal point",
            path,
            line,
            error.description(),
            in_quotes(trim(lines[line - 1]))));
    }
}

std::vector<std::pair<std::string, std::string>> flatten(const toml::table& root)
{
    std::vector<placed_value> values;
    collect(root, "", values);
    std::stable_sort(values.begin(), values.end(), [](const auto& a, const auto& b) {
        return a.line < b.line;
    });
    std::vector<std::pair<std::string, std::string>> settings;
    std::transform(values.begin(),
                   values.end(),
                   std::back_inserter(settings),
                   [](const auto& each) { return each.setting; });
    return settings;
}

toml_section::toml_section(std::string path,
                           std::string name,
                           const toml::table* table,
                           const std::vector<std::string>& known)
    : d_path(std::move(path)), d_name(std::move(name)), d_table(table)
{
    if (!table)
        return;
    for (const auto& entry : *table) {
        const std::string key(entry.first.str());
        if (std::find(known.begin(), known.end(), key) != known.end())
            continue;
        const auto nearest = nearest_word(key, known);
        refuse(key,
               nearest ? fmt::format("unknown key; did you mean {}?", *nearest)
                       : "unknown key; the keys here are " + join(known, ", "));
    }
}

const toml::node* toml_section::find(const std::string& key) const
{
    return d_table ? d_table->get(key) : nullptr;
}

std::string toml_section::where(const std::string& key) const
{
    const auto* node = find(key);
    if (!node)
        return fmt::format("{}: {}", d_path, full_name(key));
    return fmt::format(
        "{}, line {}: {}", d_path, node->source().begin.line, full_name(key));
}

void toml_section::refuse(const std::string& key, const std::string& why) const
{
    throw input_error(where(key) + ": " + why);
}

void toml_section::require(const std::string& key, const std::string& example) const
{
    if (!has(key))
        refuse(key,
               fmt::format("it is missing; add a line like {} = {} under [{}]",
                           key,
                           example,
                           d_name));
}

toml_section toml_section::section(const std::string& key,
                                   const std::vector<std::string>& known) const
{
    const auto* node = find(key);
    if (node && !node->is_table())
        refuse(key, fmt::format("it must be a table, headed [{}]", full_name(key)));
    return { d_path, full_name(key), node ? node->as_table() : nullptr, known };
}

std::vector<toml_section>
toml_section::sections(const std::string& key,
                       const std::vector<std::string>& known) const
{
    const auto* node = find(key);
    if (!node)
        return {};
    if (node->is_table())
        return { section(key, known) };
    const auto* list = node->as_array();
    if (!list || !(list->empty() || list->is_array_of_tables()))
        refuse(key, fmt::format("it must be tables, each headed [[{}]]", full_name(key)));
    std::vector<toml_section> found;
    for (const auto& each : *list)
        found.emplace_back(d_path, full_name(key), each.as_table(), known);
    return found;
}

std::string toml_section::text(const std::string& key) const
{
    const auto* node = find(key);
    const auto value = node ? text_of(*node) : std::nullopt;
    if (!value)
        refuse(key, "it must be a number or text in quotes");
    return *value;
}

void toml_section::read(const std::string& key, std::string& target) const
{
    if (has(key))
        target = text(key);
}

void toml_section::read(const std::string& key, bool& target) const
{
    read_as(key, target, [](const std::string& value) {
        return choose("value", value, { "false", "true" }) == 1;
    });
}

void toml_section::read(const std::string& key,
                        double& target,
                        double low,
                        double high) const
{
    read_as(key, target, parse_number);
    if (has(key))
        require_range(where(key), target, low, high);
}

void toml_section::read_frequency(const std::string& key,
                                  double& target_hz,
                                  double low_hz,
                                  double high_hz) const
{
    read_as(key, target_hz, parse_frequency_hz);
    if (has(key))
        require_range(where(key) + " in Hz", target_hz, low_hz, high_hz);
}

} // namespace gr::emscan
