// SPDX-License-Identifier: GPL-3.0-or-later
#include "element_readers.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {

void element_collector::add(const std::string& place,
                            const std::function<element_set()>& parse)
{
    try {
        element_set set = parse();
        validate(set);
        // A name goes to terminals.
        std::replace_if(
            set.name.begin(),
            set.name.end(),
            [](unsigned char c) { return c < ' '; },
            ' ');
        d_target.sets.push_back(std::move(set));
    } catch (const input_error& error) {
        reject(place, error.what());
    }
}

void element_collector::reject(const std::string& place, const std::string& why)
{
    ++d_target.rejected;
    warn(place, "left out a set, because " + why);
}

void element_collector::warn(const std::string& place, const std::string& text)
{
    constexpr size_t most = 20;
    if (d_target.warnings.size() < most)
        d_target.warnings.push_back(fmt::format("{}, {}: {}{}",
                                                d_path,
                                                place,
                                                text,
                                                d_target.warnings.size() + 1 == most
                                                    ? " (further warnings are left out)"
                                                    : ""));
}

elements_file read_elements(const std::string& path, bool verify_checksums)
{
    require_text_file(path, 64);
    std::string text;
    text_reader reader(path);
    for (std::string line; reader.next(line);)
        text += line + '\n';
    const std::string_view start = trim(text);
    const std::string head = to_lower(start.substr(0, 4000));
    const size_t key = std::min(head.find("mean_motion"), head.find("mean motion"));

    elements_file file;
    element_collector sets(path, file);
    if (starts_with(start, "<")) {
        file.format = "OMM XML";
        read_omm_xml(text, sets);
    } else if (starts_with(start, "[") || starts_with(start, "{")) {
        file.format = "OMM JSON";
        read_omm_json(text, sets);
    } else if (key == std::string::npos || head.find("\n1 ") < head.size()) {
        file.format = "TLE";
        read_tle(text, verify_checksums, sets);
    } else if (head.find('=', key) < head.find('\n', key)) {
        file.format = "OMM KVN";
        read_omm_kvn(text, sets);
    } else {
        file.format = "OMM CSV";
        read_omm_csv(sets);
    }
    if (file.sets.empty() && !file.warnings.empty())
        throw input_error(file.warnings.front() + "; it holds no good element set");
    if (file.sets.empty())
        throw input_error(fmt::format("{} holds no element sets; it begins {}. If that "
                                      "is a server's reply, download it again",
                                      path,
                                      in_quotes(start.substr(0, start.find('\n')))));
    if (reader.guessed_code_page())
        file.warnings.push_back(code_page_warning(path));
    return file;
}

std::vector<direction> read_horizon_mask(const std::string& path)
{
    const table source = table::of_numbers(path);
    const size_t azimuth = source.find({ "azimuth", "az" }).value_or(0);
    const size_t elevation =
        source.find({ "elevation", "el", "minelevation" }).value_or(azimuth + 1);
    std::vector<direction> mask;
    for (const auto& row : source.rows()) {
        mask.push_back({ source.number(row, azimuth), source.number(row, elevation) });
        with_context(source.where(row), [&] {
            for (const size_t column : { azimuth, elevation })
                if (const std::string unit = source.unit(row, column); !unit.empty())
                    choose("unit of angle", unit, { "deg" });
            return horizon(0, { mask.back() });
        });
    }
    return mask;
}

} // namespace gr::emscan
