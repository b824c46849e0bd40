// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/survey/fixes.h>
#include <Eigen/LU>
#include <fmt/format.h>
#include <algorithm>
#include <set>

namespace gr::emscan {
namespace {

constexpr double least_crossing_deg = 10;
constexpr double farthest_km = 1000;
constexpr double worst_sigmas = 3.5;

bool share_frequency(const bearing& one, const bearing& other)
{
    if (std::isnan(one.freq_hz) || std::isnan(other.freq_hz))
        return true;
    const auto band_of = [](const bearing& each) {
        return each.band.value_or(
            frequency_band{ each.freq_hz * (1 - 1e-5), each.freq_hz * (1 + 1e-5) });
    };
    const frequency_band a = band_of(one);
    const frequency_band b = band_of(other);
    return std::min(a.high_hz, b.high_hz) - std::max(a.low_hz, b.low_hz) >=
               0.3 * std::max(a.width_hz(), b.width_hz()) ||
           std::abs(one.freq_hz - other.freq_hz) <=
               std::min(a.width_hz(), b.width_hz()) / 2;
}

double sigma_deg(const sighting& each) { return std::max(each.seen.sigma_deg, 0.01); }

double error_sigmas(const sighting& each, const geo_position& place)
{
    return wrap_180(each.seen.towards.azimuth_deg -
                    course_between(each.from, place).azimuth_deg) /
           sigma_deg(each);
}

struct trial {
    cross_fix fix;
    std::vector<size_t> members;
    double misfit = 0;
};

/// Gauss and Newton, along geodesics.
void refine(trial& made, const std::vector<sighting>& all)
{
    cross_fix& fix = made.fix;
    Eigen::Matrix2d information;
    for (int round = 0; round < 8; ++round) {
        information.setZero();
        Eigen::Vector2d pull = Eigen::Vector2d::Zero();
        made.misfit = 0;
        for (const size_t i : made.members) {
            const course back = course_between(fix.place, all[i].from);
            const double back_rad = to_rad(back.azimuth_deg);
            const Eigen::Vector2d slope =
                Eigen::Vector2d(-std::cos(back_rad), std::sin(back_rad)) /
                (std::max(back.distance_km, 1e-3) * to_rad(sigma_deg(all[i])));
            const double error = error_sigmas(all[i], fix.place);
            information += slope * slope.transpose();
            pull += slope * error;
            made.misfit += error * error;
        }
        const Eigen::Vector2d step_km = information.inverse() * pull;
        if (step_km.allFinite())
            fix.place = destination(fix.place,
                                    { std::min(step_km.norm(), 100.0),
                                      to_deg(std::atan2(step_km.x(), step_km.y())) });
    }
    // Bearings that disagree more than they should are worse than they claim.
    const double spare = static_cast<double>(made.members.size()) - 2;
    const Eigen::Matrix2d covariance =
        information.inverse() * std::max(1.0, (made.misfit + 2) / (spare + 2));
    fix.ellipse95 = error_ellipse::of_covariance(
        covariance(0, 0), covariance(1, 1), covariance(0, 1));
}

double crossing_deg(const geo_position& place, const sighting& one, const sighting& other)
{
    const double apart_deg =
        std::abs(wrap_180(course_between(place, one.from).azimuth_deg -
                          course_between(place, other.from).azimuth_deg));
    return std::min(apart_deg, 180 - apart_deg);
}

/// From the triangle that two bearings make with their base.
std::optional<geo_position>
meeting_place(const sighting& one, const sighting& other, bool& are_parallel)
{
    const course base = course_between(one.from, other.from);
    const double here_deg = wrap_180(one.seen.towards.azimuth_deg - base.azimuth_deg);
    const double there_deg = wrap_180(course_between(other.from, one.from).azimuth_deg -
                                      other.seen.towards.azimuth_deg);
    const double sine = std::sin(to_rad(here_deg + there_deg));
    are_parallel =
        std::abs(sine) <
        std::sin(
            to_rad(std::min(60.0,
                            std::max(least_crossing_deg,
                                     6 * std::hypot(sigma_deg(one), sigma_deg(other))))));
    const double range_km = base.distance_km * std::sin(to_rad(there_deg)) / sine;
    if (are_parallel || here_deg * there_deg <= 0 ||
        !(range_km > 0 && range_km < farthest_km))
        return std::nullopt;
    return destination(one.from, { range_km, one.seen.towards.azimuth_deg });
}

/// Adds each further site's bearing that points at the place.
void extend(trial& made, const std::vector<sighting>& all)
{
    const size_t seed = made.members.front();
    std::set<int64_t> dissenters;
    for (size_t i = 0; i < all.size(); ++i) {
        if (!share_frequency(all[seed].seen, all[i].seen) ||
            std::any_of(made.members.begin(), made.members.end(), [&](size_t member) {
                return all[member].survey == all[i].survey;
            }))
            continue;
        trial wider = made;
        wider.members.push_back(i);
        if (std::abs(error_sigmas(all[i], made.fix.place)) * sigma_deg(all[i]) < 45)
            refine(wider, all);
        else
            wider.misfit = INFINITY;
        if (wider.misfit < made.misfit + worst_sigmas * worst_sigmas) {
            made = wider;
            dissenters.erase(all[i].survey);
        } else {
            dissenters.insert(all[i].survey);
        }
    }
    made.fix.caution =
        made.members.size() == 2 && !dissenters.empty() ? "unconfirmed" : "";
}

/// Whether its site hears that frequency from another direction as well.
bool is_shared(const sighting& own, const std::vector<sighting>& all)
{
    return std::any_of(all.begin(), all.end(), [&](const sighting& other) {
        return other.survey == own.survey && share_frequency(own.seen, other.seen) &&
               !same_direction(own.seen, other.seen);
    });
}

} // namespace

fix_findings find_fixes(const std::vector<sighting>& sightings)
{
    std::vector<trial> trials;
    std::vector<std::pair<size_t, size_t>> parallel;
    for (size_t i = 0; i < sightings.size(); ++i)
        for (size_t j = i + 1; j < sightings.size(); ++j) {
            if (sightings[i].survey == sightings[j].survey ||
                !share_frequency(sightings[i].seen, sightings[j].seen))
                continue;
            bool are_parallel = false;
            if (const auto place =
                    meeting_place(sightings[i], sightings[j], are_parallel)) {
                trial& made = trials.emplace_back(trial{ { *place }, { i, j } });
                refine(made, sightings);
                extend(made, sightings);
            } else if (are_parallel) {
                parallel.emplace_back(i, j);
            }
        }
    std::stable_sort(trials.begin(), trials.end(), [](const trial& a, const trial& b) {
        return std::pair(b.members.size(), a.misfit) <
               std::pair(a.members.size(), b.misfit);
    });

    fix_findings result;
    std::vector<int> uses(sightings.size());
    for (const auto& each : trials)
        for (const size_t i : each.members)
            ++uses[i];
    std::vector<bool> is_taken(sightings.size());
    for (auto& [fix, members, misfit] : trials) {
        if (std::any_of(
                members.begin(), members.end(), [&](size_t i) { return is_taken[i]; }))
            continue;
        for (const size_t i : members) {
            is_taken[i] = true;
            for (const auto& other : fix.sightings)
                fix.crossing_deg = std::max(fix.crossing_deg,
                                            crossing_deg(fix.place, other, sightings[i]));
            fix.sightings.push_back(sightings[i]);
            fix.freq_hz =
                std::isnan(fix.freq_hz) ? sightings[i].seen.freq_hz : fix.freq_hz;
            if (fix.caution.empty())
                fix.caution = members.size() == 2 && uses[i] > 1      ? "ambiguous"
                              : std::isnan(sightings[i].seen.freq_hz) ? "no-frequency"
                              : is_shared(sightings[i], sightings)    ? "shared"
                                                                      : "";
        }
        result.fixes.push_back(fix);
    }
    std::stable_sort(
        result.fixes.begin(), result.fixes.end(), [](const auto& a, const auto& b) {
            return std::pair(a.caution.empty(), a.sightings[0].seen.excess_db()) >
                   std::pair(b.caution.empty(), b.sightings[0].seen.excess_db());
        });
    for (const auto& [i, j] : parallel)
        if (!is_taken[i] && !is_taken[j])
            result.refusals.push_back(
                fmt::format("the bearings of {:.0f} and {:.0f} degrees from surveys {} "
                            "and {} are too near parallel to cross",
                            sightings[i].seen.towards.azimuth_deg,
                            sightings[j].seen.towards.azimuth_deg,
                            sightings[i].survey,
                            sightings[j].survey));
    return result;
}

} // namespace gr::emscan
