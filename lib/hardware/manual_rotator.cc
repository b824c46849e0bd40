// SPDX-License-Identifier: GPL-3.0-or-later
#include "rotator_kinds.h"
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>
#include <regex>

namespace gr::emscan {
namespace {

/// Enter alone, "62.5" or "62.5 10". Nothing, for any other answer.
std::optional<direction> parse_answer(const std::string& line, direction asked)
{
    static const std::regex angles(
        R"(\s*(?:([-+]?\d+(?:[.,]\d+)?)(?:°)?(?:[,;]?\s+([-+]?\d+(?:[.,]\d+)?)(?:°)?)?)?\s*)");
    std::smatch m;
    if (!std::regex_match(line, m, angles))
        return std::nullopt;
    const auto take = [](const std::ssub_match& digits, double& angle_deg) {
        if (digits.matched)
            angle_deg = try_number(std::regex_replace(digits.str(), std::regex(","), "."))
                            .value_or(missing);
    };
    take(m[1], asked.azimuth_deg);
    take(m[2], asked.elevation_deg);
    return std::abs(asked.azimuth_deg) <= 450 && std::abs(asked.elevation_deg) <= 90
               ? std::optional(asked)
               : std::nullopt;
}

/// An operator, who is asked on stderr and answers on stdin.
class manual_rotator : public rotator_driver
{
public:
    explicit manual_rotator(rotator_settings settings) : d_settings(std::move(settings))
    {
    }

    std::string verify(const std::vector<direction>&, const patience&) override
    {
        return "turned by hand";
    }

    arrival point(const direction& target, utc_ns, const patience& caller) override
    {
        const direction asked{ wrap_360(target.azimuth_deg - d_settings.north_offset_deg),
                               target.elevation_deg };
        for (const deadline end(d_settings.operator_timeout_s);;) {
            fmt::print(stderr,
                       "\nTurn the antenna to azimuth {:.1f}, elevation {:.1f}. Press "
                       "Enter, or type the angles that you read:\n",
                       asked.azimuth_deg,
                       asked.elevation_deg);
            const std::string line = read_line(end, caller);
            if (const auto reading = parse_answer(line, asked))
                return { from_rotator(*reading, d_settings.north_offset_deg) };
            fmt::print(
                stderr,
                "{} is not an azimuth, or an azimuth and an elevation, like 62.5 10\n",
                in_quotes(line));
        }
    }

private:
    static std::string read_line(const deadline& end, const patience& caller)
    {
        for (std::string line; !end.has_passed(); caller.check()) {
            pollfd input{ STDIN_FILENO, POLLIN, 0 };
            if (poll(&input, 1, 50) <= 0)
                continue;
            char letter = 0;
            if (read(STDIN_FILENO, &letter, 1) <= 0)
                throw device_error("the input ended while it waited for the operator");
            if (letter == '\n')
                return line;
            if (line.size() < 100)
                line += letter;
        }
        throw device_error("the operator did not answer within operator_timeout_s");
    }

    rotator_settings d_settings;
};

} // namespace

std::unique_ptr<rotator_driver> make_manual_rotator(const rotator_settings& settings)
{
    return std::make_unique<manual_rotator>(settings);
}

} // namespace gr::emscan
