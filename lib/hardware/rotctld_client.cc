// SPDX-License-Identifier: GPL-3.0-or-later
#include "rotctld_client.h"
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <algorithm>
#include <map>

namespace gr::emscan {
namespace {

// Some controllers take most of a second, and Hamlib tries them several times.
constexpr double reply_timeout_s = 5;
constexpr size_t longest_reply_lines = 100;

std::string meaning_of(int code)
{
    static const std::map<int, std::string> meanings{
        { -1, "bad argument or out of range" },
        { -4, "not implemented" },
        { -5, "the controller timed out" },
        { -6, "input or output error" },
        { -8, "protocol error" },
        { -9, "rejected" },
        { -11, "not available" },
    };
    const auto found = meanings.find(code);
    return found == meanings.end() ? "unknown error" : found->second;
}

/// The number after one of the labels, which differ between Hamlib's versions.
double labelled(const std::vector<std::string>& lines,
                std::initializer_list<std::string_view> labels,
                double otherwise)
{
    for (std::string line : lines) {
        std::replace(line.begin(), line.end(), ',', '.');
        for (const auto label : labels)
            if (starts_with(line, label))
                return try_number(line.substr(label.size())).value_or(otherwise);
    }
    return otherwise;
}

} // namespace

rotctld_refusal::rotctld_refusal(int code)
    : device_error(fmt::format("rotctld answered RPRT {} ({})", code, meaning_of(code))),
      d_code(code)
{
}

std::vector<std::string> rotctld_client::ask(const std::string& command,
                                             const patience& caller)
{
    // Taken out, so that any exception closes it.
    auto link = d_link ? std::move(d_link)
                       : line_link::connect(d_address, reply_timeout_s, caller);
    // With "+", every reply ends in RPRT.
    link->write("+" + command + "\n", reply_timeout_s, caller);
    std::vector<std::string> lines;
    for (const deadline end(reply_timeout_s); lines.size() < longest_reply_lines;) {
        lines.push_back(link->read_line(end.seconds_left(), caller));
        if (const double code = labelled({ lines.back() }, { "RPRT " }, missing);
            std::abs(code) < 1e6) {
            d_link = std::move(link);
            if (code != 0)
                throw rotctld_refusal(static_cast<int>(code));
            return lines;
        }
    }
    throw device_error(d_address.host + ":" + d_address.port +
                       " does not answer like rotctld");
}

rotator_limits rotctld_client::limits(const patience& caller)
{
    std::vector<std::string> lines;
    try {
        lines = ask("\\dump_state", caller);
    } catch (const rotctld_refusal&) {
        return {};
    }
    rotator_limits found{ labelled(lines, { "Minimum Azimuth:", "min_az=" }, 0),
                          labelled(lines, { "Maximum Azimuth:", "max_az=" }, 360),
                          labelled(lines, { "Minimum Elevation:", "min_el=" }, 0),
                          labelled(lines, { "Maximum Elevation:", "max_el=" }, 90) };
    if (std::find(lines.begin(), lines.end(), "rot_type=Az") != lines.end())
        found.max_elevation_deg = found.min_elevation_deg;
    return found;
}

direction rotctld_client::position(const patience& caller)
{
    const auto lines = ask("p", caller);
    const direction reading{ labelled(lines, { "Azimuth:" }, missing),
                             labelled(lines, { "Elevation:" }, missing) };
    if (std::isnan(reading.azimuth_deg + reading.elevation_deg))
        throw device_error("rotctld sent a position that is not two numbers");
    return reading;
}

void rotctld_client::set_position(const direction& target, const patience& caller)
{
    ask(fmt::format("P {:.2f} {:.2f}", target.azimuth_deg, target.elevation_deg), caller);
}

void rotctld_client::stop(const patience& caller) { ask("S", caller); }

} // namespace gr::emscan
