// SPDX-License-Identifier: GPL-3.0-or-later
#include "element_readers.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/table.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <pugixml.hpp>
#include <algorithm>
#include <map>

namespace gr::emscan {
namespace {

/// One message's values, by keyword as parse_title() spells it: "meanmotion".
using omm_record = std::map<std::string, std::string, std::less<>>;

std::string keyword(std::string_view written)
{
    std::string plain = to_lower(trim(written));
    plain.erase(std::remove_if(plain.begin(),
                               plain.end(),
                               [](char c) { return c == '_' || c == ' '; }),
                plain.end());
    return plain;
}

/// CCSDS also allows the day of the year: 2020-364T11:59:56.
utc_ns epoch_of(const std::string& text)
{
    if (text.size() < 9 || text[4] != '-' || text[8] != 'T' || text.find('-', 5) < 8)
        return parse_time(text);
    const double day = parse_number(text.substr(5, 3));
    require_range("the day", day, 1, 366);
    return parse_time(text.substr(0, 4) + "-01-01" + text.substr(8)) +
           to_ns((day - 1) * 86400);
}

element_set from_record(const omm_record& record)
{
    const auto text = [&](const char* key) {
        const auto found = record.find(keyword(key));
        return found == record.end() ? "" : found->second;
    };
    const auto required = [&](const char* key) {
        if (text(key).empty())
            throw input_error(fmt::format("it has no {}", key));
        return text(key);
    };
    const auto number = [&](const char* key) {
        const std::string value = required(key);
        const auto parsed =
            loose_number(value.substr(0, value.find('['))); // KVN may add a unit
        if (!parsed)
            throw input_error(fmt::format(
                "its {} is {}, which is not a number", key, in_quotes(value)));
        return *parsed;
    };
    const auto expect = [&](const char* key,
                            std::initializer_list<std::string_view> allowed) {
        if (!text(key).empty() &&
            std::find(allowed.begin(), allowed.end(), to_lower(text(key))) ==
                allowed.end())
            throw input_error(fmt::format(
                "its {} is {}, which SGP4 cannot use", key, in_quotes(text(key))));
    };
    expect("MEAN_ELEMENT_THEORY", { "sgp4", "sgp/sgp4", "sdp4", "tle" });
    expect("EPHEMERIS_TYPE", { "0", "2", "3", "0.0" });
    expect("REF_FRAME", { "teme" });
    expect("TIME_SYSTEM", { "utc" });
    const std::string id = required("NORAD_CAT_ID");
    const auto catalog_number =
        parse_catalog_number(ends_with(id, ".0") ? id.substr(0, id.size() - 2) : id);
    if (!catalog_number)
        throw input_error("its NORAD_CAT_ID is " + in_quotes(id));
    const std::string epoch = required("EPOCH");
    return { *catalog_number,
             text("OBJECT_NAME"),
             with_context("EPOCH", [&] { return epoch_of(epoch); }),
             number("MEAN_MOTION"),
             number("ECCENTRICITY"),
             number("INCLINATION"),
             number("RA_OF_ASC_NODE"),
             number("ARG_OF_PERICENTER"),
             number("MEAN_ANOMALY"),
             number("BSTAR"),
             std::llround(
                 std::clamp(loose_number(text("REV_AT_EPOCH")).value_or(0), 0.0, 1e9)) };
}

void add(element_collector& sets, const std::string& place, const omm_record& record)
{
    sets.add(place, [&] { return from_record(record); });
}

/// Counts lines up to offsets that only grow.
class line_counter
{
public:
    explicit line_counter(std::string_view text) : d_text(text) {}

    std::string place_of(size_t offset)
    {
        for (; d_offset < std::min(offset, d_text.size()); ++d_offset)
            d_line += d_text[d_offset] == '\n' ? 1 : 0;
        return fmt::format("line {}", d_line);
    }

private:
    std::string_view d_text;
    size_t d_offset = 0;
    size_t d_line = 1;
};

/// Collects the elements with text under each <omm>, whatever their namespace.
struct omm_walker : pugi::xml_tree_walker {
    std::vector<std::pair<size_t, omm_record>> records;

    bool for_each(pugi::xml_node& node) override
    {
        const std::string_view full = node.name();
        const std::string name = keyword(full.substr(full.find(':') + 1));
        if (name == "omm")
            records.emplace_back(node.offset_debug(), omm_record());
        else if (!records.empty() && node.type() == pugi::node_element)
            records.back().second[name] = trim(node.child_value());
        return true;
    }
};

} // namespace

void read_omm_csv(element_collector& sets)
{
    const auto is_header = [](const std::vector<column_title>& titles) {
        return std::any_of(titles.begin(), titles.end(), [](const auto& title) {
            return title.name == "meanmotion";
        });
    };
    const table source = table::with_header(
        sets.path(), is_header, "a MEAN_MOTION column", table::long_rows::keep);
    for (const auto& row : source.rows()) {
        const std::string place = fmt::format("line {}", row.line);
        if (row.cells.size() > source.titles().size()) {
            sets.reject(place, "it has more cells than the header");
            continue;
        }
        omm_record record;
        for (size_t column = 0; column < row.cells.size(); ++column)
            record[source.titles()[column].name] = row.cells[column];
        add(sets, place, record);
    }
}

void read_omm_json(const std::string& text, element_collector& sets)
{
    using nlohmann::json;
    // Each object is taken as it ends, so a download that broke off keeps its whole sets.
    size_t count = 0;
    const auto take = [&](int depth, json::parse_event_t event, json& value) {
        if (depth > 10)
            throw input_error(sets.path() + " is nested too deeply to be OMM");
        if (event != json::parse_event_t::object_end)
            return true;
        omm_record record;
        for (const auto& [key, item] : value.items())
            if (item.is_string() || item.is_number())
                record[keyword(key)] = item.is_string()
                                           ? std::string(trim(item.get<std::string>()))
                                           : item.dump();
        if (record.count("epoch") + record.count("meanmotion") +
                record.count("noradcatid") >
            0)
            add(sets, fmt::format("set {}", ++count), record);
        value = nullptr;
        return true;
    };
    try {
        const json rest = json::parse(text, take);
    } catch (const json::parse_error& error) {
        sets.reject(line_counter(text).place_of(std::min(error.byte, text.size()) - 1),
                    "the file is truncated or damaged from there on");
    } catch (const json::exception&) {
        sets.reject(fmt::format("set {}", count + 1),
                    "a number is too large; the rest of the file is left out too");
    }
}

void read_omm_xml(const std::string& text, element_collector& sets)
{
    pugi::xml_document document;
    const auto parsed = document.load_buffer(
        text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    omm_walker walker;
    document.traverse(walker);
    // The message in which parsing stopped may end in half a number.
    if (!parsed && !walker.records.empty())
        walker.records.pop_back();
    line_counter lines(text);
    for (const auto& [offset, record] : walker.records)
        add(sets, lines.place_of(offset), record);
    if (!parsed && text.find("omm") != std::string::npos)
        sets.reject(lines.place_of(static_cast<size_t>(parsed.offset)),
                    "the file is truncated or damaged from there on");
}

void read_omm_kvn(const std::string& text, element_collector& sets)
{
    omm_record record;
    size_t first_line = 1;
    size_t number = 0;
    for (const auto line : split(text, '\n')) {
        ++number;
        const size_t equals = line.find('=');
        const std::string key = keyword(line.substr(0, equals));
        if (equals == std::string_view::npos || starts_with(key, "comment"))
            continue;
        // A keyword that comes again starts the next message.
        if (record.count(key) > 0)
            add(sets, fmt::format("line {}", first_line), std::exchange(record, {}));
        first_line = record.empty() ? number : first_line;
        record[key] = trim(line.substr(equals + 1));
    }
    add(sets, fmt::format("line {}", first_line), record);
}

} // namespace gr::emscan
