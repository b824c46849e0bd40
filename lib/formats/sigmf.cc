// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording_parts.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <filesystem>

namespace gr::emscan {
namespace {

using nlohmann::json;

/// Some writers quote their numbers.
double number_at(const json& object, const std::string& key, double otherwise)
{
    const auto found = object.find(key);
    if (found == object.end() || found->is_null())
        return otherwise;
    if (found->is_number())
        return found->get<double>();
    if (!found->is_string())
        throw input_error(key + " is not a number");
    return with_context(key, [&] { return parse_number(found->get<std::string>()); });
}

uint64_t count_at(const json& object, const std::string& key, double otherwise = 0)
{
    const double value = number_at(object, key, otherwise);
    require_range(key, value, 0, 1e17);
    return static_cast<uint64_t>(value);
}

std::string text_at(const json& object, const std::string& key)
{
    const auto found = object.find(key);
    return found != object.end() && found->is_string() ? found->get<std::string>() : "";
}

const json& list_at(const json& meta, const char* key)
{
    static const json none = json::array();
    const auto found = meta.find(key);
    return found != meta.end() && found->is_array() ? *found : none;
}

json parse_meta(const std::string& text)
{
    try {
        json meta = json::parse(text);
        if (!meta.contains("global") || !meta["global"].is_object())
            throw input_error("it has no \"global\" object, so it is not SigMF metadata");
        return meta;
    } catch (const json::exception& error) {
        const std::string_view what = error.what();
        throw input_error("it is truncated or is not JSON: " +
                          std::string(what.substr(what.find(' ') + 1, 200)));
    }
}

/// Lays the captures over the data, which may have a header before each of them.
void read_captures(const json& meta, uint64_t data_bytes, recording& target)
{
    const uint64_t index_offset = count_at(meta["global"], "core:offset");
    const auto local = [&](uint64_t index) {
        return index >= index_offset ? index - index_offset : index;
    };
    uint64_t promised = 0;
    uint64_t offset = 0;
    uint64_t sample = 0;
    for (const json& each : list_at(meta, "captures")) {
        const uint64_t first = local(count_at(each, "core:sample_start"));
        if (first < target.captures.back().first_sample)
            throw input_error("its captures are not in the order of core:sample_start");
        if (first > target.captures.back().first_sample)
            target.captures.push_back({ first, target.captures.back().center_hz });
        recording::capture& capture = target.captures.back();
        capture.center_hz = number_at(each, "core:frequency", capture.center_hz);
        if (std::isnan(target.captures.front().center_hz))
            target.captures.front().center_hz = capture.center_hz;
        if (const std::string time = text_at(each, "core:datetime"); !time.empty())
            capture.time =
                with_context("core:datetime", [&] { return parse_time(time); });
        promised = std::max(promised,
                            first + std::max<uint64_t>(1, count_at(each, "core:length")));

        if (const uint64_t header = count_at(each, "core:header_bytes"); header > 0) {
            const uint64_t bytes =
                std::min(first - sample, (data_bytes - offset) / target.stride()) *
                target.stride();
            add_extent(target, offset, bytes);
            offset = std::min(data_bytes, offset + bytes + header);
            sample = first;
        }
    }
    add_extent(target, offset, data_bytes - offset);

    for (const json& each : list_at(meta, "annotations"))
        promised = std::max(promised,
                            local(count_at(each, "core:sample_start")) +
                                count_at(each, "core:sample_count"));
    if (promised > target.samples())
        target.warnings.push_back(
            fmt::format("{} is truncated: it holds {} samples, and its metadata "
                        "describes {}. The samples that are there are used",
                        target.data_path,
                        target.samples(),
                        promised));
}

} // namespace

std::string sigmf_meta_path(const std::string& path)
{
    if (ends_with(path, ".sigmf-meta"))
        return path;
    std::error_code ignored;
    const bool is_data = ends_with(path, ".sigmf-data");
    std::string meta = (is_data ? path.substr(0, path.rfind('.')) : path) + ".sigmf-meta";
    return (is_data || !std::filesystem::exists(path, ignored)) &&
                   std::filesystem::exists(meta, ignored)
               ? meta
               : "";
}

recording open_sigmf(const std::string& meta_path, const recording_hints& hints)
{
    const std::string text = read_text(meta_path, 32);
    return with_context(meta_path, [&] {
        const json meta = parse_meta(text);
        const json& global = meta["global"];
        const std::string datatype =
            hints.format.empty() ? text_at(global, "core:datatype") : hints.format;
        if (datatype.empty())
            throw input_error("core:datatype is missing; give --format");

        recording result;
        result.format =
            with_context("core:datatype", [&] { return parse_sample_format(datatype); });
        result.rate_hz = number_at(global, "core:sample_rate", missing);
        result.channels = count_at(global, "core:num_channels", 1);
        require_range("core:num_channels", static_cast<double>(result.channels), 1, 1024);
        const std::string dataset = text_at(global, "core:dataset");
        result.data_path = dataset.empty()
                               ? meta_path.substr(0, meta_path.rfind('.')) + ".sigmf-data"
                               : path_beside(meta_path, dataset);
        const uint64_t bytes = with_context("its data file is missing", [&] {
            return input_file(result.data_path).size();
        });
        read_captures(meta,
                      bytes - std::min(bytes, count_at(global, "core:trailing_bytes")),
                      result);
        return result;
    });
}

} // namespace gr::emscan
