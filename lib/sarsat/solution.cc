// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/sarsat/repeater.h>
#include <gnuradio/emscan/sarsat/solution.h>
#include <fmt/format.h>

namespace gr::emscan {
namespace {

constexpr double longest_pass_s = 1200;

} // namespace

double pass_solution::freq_hz() const
{
    return bias_origin_hz +
           (std::isnan(real().bias_hz) ? mirror().bias_hz : real().bias_hz);
}

bool pass_solution::is_interference() const
{
    return kind != curve_kind::beacon && quality != "poor-fit" &&
           !(sides[0].ellipse95.major_km > 100);
}

int64_t pass_solution::fingerprint() const
{
    // Rounded as the exported table is.
    const solution_side& a = sides[0];
    const std::string text = fmt::format("{}|{}|{}|{}|{:.5f}|{:.5f}|{:.1f}",
                                         sat,
                                         orbit.value_or(-1),
                                         lut,
                                         (a.tca.value_or(0) + 500'000) / 1'000'000,
                                         a.place.lat_deg,
                                         a.place.lon_deg,
                                         a.bias_hz);
    uint64_t hash = 14695981039346656037ULL; // FNV-1a
    for (const char letter : text)
        hash = (hash ^ static_cast<unsigned char>(letter)) * 1099511628211ULL;
    // The day leads, which keeps a day's solutions together in the campaign's index.
    return static_cast<int64_t>(
        static_cast<uint64_t>(a.tca.value_or(0) / to_ns(86400) % 256) << 55 | hash >> 9);
}

pass_solution solution_row(const reception& pass, const located_curve& located)
{
    const doppler_solution& found = located.solution.value();
    pass_solution row{ 0,
                       std::to_string(pass.satellite.number),
                       pass.orbit,
                       pass.lut,
                       found.candidates.front().probability,
                       {},
                       located.curve.kind,
                       located.curve.hex_id,
                       found.quality(),
                       located.during,
                       {},
                       located.curve.is_sideband() };
    for (size_t i = 0; i < found.candidates.size(); ++i) {
        const position_candidate& each = found.candidates[i];
        row.sides.at(i) = { each.place,
                            each.tca,
                            each.cross_track_deg,
                            each.freq_hz - bias_origin_hz,
                            each.ellipse95 };
    }
    return row;
}

bool is_same_pass(const pass_solution& one, const pass_solution& other)
{
    const bool are_timed = one.time() != 0 && other.time() != 0;
    if (one.sat != other.sat ||
        (are_timed && std::abs(to_seconds(one.time() - other.time())) > longest_pass_s))
        return false;
    // Two stations may count a pass across the equator differently.
    return !one.orbit || !other.orbit ||
           std::abs(*one.orbit - *other.orbit) <=
               (are_timed && one.lut != other.lut ? 1 : 0);
}

std::vector<std::vector<const pass_solution*>>
by_pass(const std::vector<pass_solution>& solutions)
{
    std::vector<const pass_solution*> sorted;
    sorted.reserve(solutions.size());
    for (const auto& each : solutions)
        sorted.push_back(&each);
    std::sort(sorted.begin(), sorted.end(), [](const auto* a, const auto* b) {
        return std::forward_as_tuple(a->sat, a->time(), a->orbit, a->id) <
               std::forward_as_tuple(b->sat, b->time(), b->orbit, b->id);
    });
    std::vector<std::vector<const pass_solution*>> passes;
    for (const pass_solution* each : sorted) {
        if (passes.empty() || !is_same_pass(*passes.back().front(), *each))
            passes.emplace_back();
        passes.back().push_back(each);
    }
    std::stable_sort(passes.begin(), passes.end(), [](const auto& a, const auto& b) {
        return a.front()->time() < b.front()->time();
    });
    return passes;
}

} // namespace gr::emscan
