// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/orbit/elements.h>
#include <fmt/format.h>
#include <algorithm>
#include <map>

namespace gr::emscan {
namespace {

/// Without case, spaces or hyphens, in which catalogues differ.
std::string plain_name(std::string_view name)
{
    std::string plain = to_lower(name);
    plain.erase(std::remove_if(plain.begin(),
                               plain.end(),
                               [](char c) { return c == ' ' || c == '-' || c == '_'; }),
                plain.end());
    return plain;
}

double age_days(const element_set& elements, utc_ns time)
{
    return (to_seconds(time) - to_seconds(elements.epoch)) / 86400;
}

} // namespace

std::string element_set::label() const
{
    return name.empty() ? std::to_string(number) : fmt::format("{} ({})", name, number);
}

void validate(const element_set& elements)
{
    require_range("the mean motion in revolutions a day",
                  elements.mean_motion_rev_per_day,
                  1e-6,
                  20);
    require_range("the eccentricity", elements.eccentricity, 0, 0.9999999);
    require_range("the inclination", elements.inclination_deg, 0, 180);
    require_range("the ascending node", elements.node_deg, -360, 360);
    require_range("the argument of perigee", elements.perigee_deg, -360, 360);
    require_range("the mean anomaly", elements.mean_anomaly_deg, -360, 360);
    require_range("BSTAR", elements.bstar, -1e3, 1e3);
}

std::optional<int64_t> parse_catalog_number(std::string_view text)
{
    const std::string lower = to_lower(trim(text));
    // I and O are skipped, as they look like digits.
    const size_t letter =
        lower.size() == 5 ? std::string_view("abcdefghjklmnpqrstuvwxyz").find(lower[0])
                          : std::string::npos;
    const std::string digits = lower.substr(letter == std::string::npos ? 0 : 1);
    if (digits.empty() || digits.size() > 9 ||
        digits.find_first_not_of("0123456789") != std::string::npos)
        return std::nullopt;
    return std::stoll(digits) + (letter == std::string::npos
                                     ? 0
                                     : 10'000 * (10 + static_cast<int64_t>(letter)));
}

std::vector<element_set> sets_of(const std::vector<element_set>& sets,
                                 std::string_view id)
{
    const int64_t number = find_satellite(sets, id, 0).number;
    std::vector<element_set> own;
    std::copy_if(sets.begin(),
                 sets.end(),
                 std::back_inserter(own),
                 [&](const auto& each) { return each.number == number; });
    return own;
}

std::vector<element_set> nearest_sets(const std::vector<element_set>& sets, utc_ns time)
{
    std::map<int64_t, const element_set*> nearest;
    for (const auto& each : sets)
        if (auto& best = nearest[each.number];
            !best || std::abs(age_days(each, time)) < std::abs(age_days(*best, time)))
            best = &each;
    std::vector<element_set> found;
    std::transform(nearest.begin(),
                   nearest.end(),
                   std::back_inserter(found),
                   [](const auto& entry) { return *entry.second; });
    return found;
}

element_set
find_satellite(const std::vector<element_set>& sets, std::string_view id, utc_ns time)
{
    const auto having = [&](auto&& fits) {
        std::vector<element_set> found;
        std::copy_if(sets.begin(), sets.end(), std::back_inserter(found), fits);
        return nearest_sets(found, time);
    };
    const auto number = parse_catalog_number(id);
    const std::string wanted = plain_name(id);
    auto found = having([&](const element_set& each) { return each.number == number; });
    if (found.empty())
        found = having([&](const element_set& each) {
            return plain_name(each.name) == wanted ||
                   plain_name(each.name.substr(0, each.name.find_first_of("(["))) ==
                       wanted;
        });
    if (found.empty() && !number)
        found = having([&](const element_set& each) {
            // "NOAA 1" must not pass for NOAA 19.
            const std::string name = plain_name(each.name);
            const size_t at = name.find(wanted);
            return at != std::string::npos &&
                   !(std::isdigit(static_cast<unsigned char>(name[at + wanted.size()])) &&
                     std::isdigit(static_cast<unsigned char>(id.back())));
        });
    if (found.empty() || wanted.empty())
        throw input_error("there is no satellite " + in_quotes(id) +
                          "; emscan elements lists those there are");
    if (found.size() > 1)
        throw input_error(
            fmt::format("{} fits {} satellites, such as {} and {}; give the number",
                        in_quotes(id),
                        found.size(),
                        found[0].label(),
                        found[1].label()));
    // Its other sets may go by another name.
    return having([&](const element_set& each) { return each.number == found[0].number; })
        .front();
}

bool is_old(const element_set& elements, utc_ns time)
{
    return std::abs(age_days(elements, time)) > (elements.period_s() < 225 * 60 ? 7 : 30);
}

std::string age_warning(const element_set& elements, utc_ns time)
{
    const double days = age_days(elements, time);
    return fmt::format("the elements of {} are {:.0f} days {}, so its position may be "
                       "far off; download elements for that date",
                       elements.label(),
                       std::abs(days),
                       days > 0 ? "old" : "too new");
}

} // namespace gr::emscan
