// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/survey/track_schedule.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr double shortest_s = 10;
constexpr double longest_s = 12 * 3600;

std::vector<time_span> without(const std::vector<time_span>& pieces,
                               const time_span& taken)
{
    std::vector<time_span> left;
    for (const time_span& piece : pieces)
        for (const time_span& part :
             { time_span{ piece.start, std::min(piece.end, taken.start) },
               time_span{ std::max(piece.start, taken.end), piece.end } })
            if (part.length_s() >= shortest_s)
                left.push_back(part);
    return left;
}

} // namespace

track_schedule schedule_passes(const std::vector<ranked_satellite>& satellites,
                               const geo_position& site,
                               const horizon& skyline,
                               const time_span& span,
                               double gap_s)
{
    track_schedule schedule;
    std::vector<track_slot> wishes;
    for (size_t i = 0; i < satellites.size(); ++i) {
        const pass_list found =
            find_passes({ satellites[i].elements, site }, span, skyline);
        if (!found.error.empty())
            schedule.warnings.push_back(satellites[i].elements.label() + ": " +
                                        found.error);
        for (const pass& each : found.passes)
            if (to_seconds(each.los - each.aos) >= shortest_s)
                wishes.push_back({ i, each, { each.aos, each.los } });
    }
    std::stable_sort(
        wishes.begin(), wishes.end(), [&](const track_slot& a, const track_slot& b) {
            return std::pair(-satellites[a.satellite].priority, a.when.start) <
                   std::pair(-satellites[b.satellite].priority, b.when.start);
        });

    auto& slots = schedule.slots;
    for (const track_slot& wish : wishes) {
        std::vector<time_span> pieces{ wish.when };
        for (const track_slot& taken : slots)
            pieces = without(
                pieces,
                { taken.when.start - to_ns(gap_s), taken.when.end + to_ns(gap_s) });
        for (time_span piece : pieces)
            for (; piece.length_s() >= shortest_s; piece.start += to_ns(longest_s))
                slots.push_back(
                    { wish.satellite,
                      wish.whole,
                      { piece.start,
                        std::min(piece.end, piece.start + to_ns(longest_s)) } });
    }
    std::sort(slots.begin(), slots.end(), [](const auto& a, const auto& b) {
        return a.when.start < b.when.start;
    });
    return schedule;
}

} // namespace gr::emscan
