// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording_parts.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <filesystem>
#include <map>
#include <regex>

namespace gr::emscan {
namespace {

std::string format_from_name(const std::string& name)
{
    // Universal Radio Hacker counts the bits of both components.
    static const std::map<std::string, std::string> suffixes{
        { ".cfile", "cf32" },      { ".fc32", "cf32" },      { ".complex", "cf32" },
        { ".sc16", "ci16" },       { ".sc8", "ci8" },        { ".complex32s", "ci16" },
        { ".complex32u", "cu16" }, { ".complex16s", "ci8" }, { ".complex16u", "cu8" },
    };
    if (const auto known = suffixes.find(std::filesystem::path(name).extension());
        known != suffixes.end())
        return known->second;
    static const std::regex token(
        "[-_.](c(?:f32|f64|[isu](?:8|16|32))(?:_[lb]e)?)(?:[-_.]|$)");
    std::smatch m;
    return std::regex_search(name, m, token) ? m[1].str() : "";
}

} // namespace

recording_hints hints_from_name(const std::string& path)
{
    static const std::regex gqrx(R"(gqrx_(\d{8}_\d{6})_(\d+)_(\d+)_fc\.raw$)");
    static const std::regex kiwi(R"(^(\d{8}t\d{6})z_(\d+)_.*iq\.wav$)");
    static const std::regex dated_wav(R"(_(\d{8}_\d{6})z_(\d+k?hz).*\.wav$)");
    static const std::regex sdr_plus_plus(R"(^baseband_(\d+)hz_)");
    static const std::regex rtl_433(R"(_(\d+(?:\.\d+)?m)_(\d+k)\.c(?:u8|s8|s16|f32)$)");
    static const std::regex rate(R"((?:^|[-_])(\d+(?:\.\d+)?[km]?sps))");

    const std::string name = to_lower(std::filesystem::path(path).filename().string());
    recording_hints hints{ format_from_name(name) };
    // A bare "4MHz" is left alone: it is the rate as often as the centre.
    std::smatch m;
    try {
        if (std::regex_search(name, m, gqrx)) {
            hints = { "cf32",
                      parse_number(m[3].str()),
                      parse_number(m[2].str()),
                      parse_time(m[1].str()) };
        } else if (std::regex_search(name, m, kiwi) ||
                   std::regex_search(name, m, dated_wav)) {
            hints.center_hz = parse_frequency_hz(m[2].str());
            hints.start = parse_time(m[1].str());
        } else if (std::regex_search(name, m, sdr_plus_plus)) {
            hints.center_hz = parse_number(m[1].str());
        } else if (std::regex_search(name, m, rtl_433)) {
            hints.center_hz = parse_frequency_hz(m[1].str());
            hints.rate_hz = parse_frequency_hz(m[2].str());
        } else if (std::regex_search(name, m, rate)) {
            hints.rate_hz = parse_frequency_hz(m[1].str());
        }
    } catch (const input_error&) {
        return { hints.format }; // the digits only looked like a date
    }
    return hints;
}

} // namespace gr::emscan
