// SPDX-License-Identifier: GPL-3.0-or-later
#include "joining.h"
#include <gnuradio/emscan/base/units.h>
#include <Eigen/Cholesky>
#include <algorithm>
#include <map>

namespace gr::emscan {
namespace {

// The curve of a straight flight describes an orbit's to a hertz or so, for this long.
constexpr double side_s = 110;
constexpr double worst_misfit = 40;
constexpr double clear_margin = 10;

using piece_list = std::vector<const tracklet*>;

/// The least chi-square of an offset, a drift and the S-curve of one closest approach and
/// one time scale.
double misfit_at(const piece_list& pieces,
                 double closest_s,
                 double scale_s,
                 double drift_hz_per_s)
{
    Eigen::Matrix4d sums = Eigen::Matrix4d::Zero();
    const tracklet& first = *pieces.front();
    for (const tracklet* piece : pieces) {
        const double x = (piece->time_s - closest_s) / scale_s;
        const double root = std::sqrt(1 + x * x);
        const Eigen::Vector4d value = Eigen::Vector4d(1,
                                                      piece->time_s - first.time_s,
                                                      x / root,
                                                      piece->freq_hz - first.freq_hz) /
                                      (1.5 * piece->sigma_hz);
        const Eigen::Vector4d slope =
            Eigen::Vector4d(
                0, 1, 1 / (scale_s * root * root * root), piece->slope_hz_per_s) /
            (1.5 * piece->slope_sigma_hz_per_s());
        sums += value * value.transpose() + slope * slope.transpose();
    }
    sums(1, 1) += 1 / (drift_hz_per_s * drift_hz_per_s);
    sums(2, 2) += 1e-4 / std::pow(1e4 * drift_hz_per_s, 2);
    const Eigen::Vector3d pull = sums.topRightCorner<3, 1>();
    return sums(3, 3) - pull.dot(sums.topLeftCorner<3, 3>().ldlt().solve(pull));
}

/// The same at the best closest approach and scale: a grid, and then Nelder and Mead's
/// simplex, which copes with the long narrow valley.
double least_misfit(const piece_list& pieces, double drift_hz_per_s)
{
    const double middle_s = (pieces.front()->time_s + pieces.back()->time_s) / 2;
    using vertex = std::pair<double, Eigen::Vector2d>;
    const auto trial = [&](const Eigen::Vector2d& at) {
        return vertex(misfit_at(pieces,
                                middle_s + 100 * at.x(),
                                150 * std::exp(std::clamp(at.y(), -1.5, 4.0)),
                                drift_hz_per_s),
                      at);
    };
    vertex best(INFINITY, Eigen::Vector2d::Zero());
    for (int when = -6; when <= 6; ++when)
        for (const double scale : { -0.5, 0.0, 0.5, 1.0 })
            if (const vertex each = trial({ when, scale }); each.first < best.first)
                best = each;
    std::array<vertex, 3> simplex{ best,
                                   trial(best.second + Eigen::Vector2d(0.4, 0)),
                                   trial(best.second + Eigen::Vector2d(0, 0.2)) };
    for (int round = 0; round < 150; ++round) {
        std::sort(simplex.begin(), simplex.end(), [](const auto& a, const auto& b) {
            return a.first < b.first;
        });
        if (round > 20 && simplex[2].first - simplex[0].first < 0.01)
            break;
        const Eigen::Vector2d centre = (simplex[0].second + simplex[1].second) / 2;
        const Eigen::Vector2d away = centre - simplex[2].second;
        const vertex mirrored = trial(centre + away);
        const vertex other =
            trial(centre + (mirrored.first < simplex[0].first ? 2 : -0.5) * away);
        const vertex& better = mirrored.first < other.first ? mirrored : other;
        if (better.first < simplex[2].first)
            simplex[2] = better;
        else
            for (const int i : { 1, 2 })
                simplex[i] = trial((simplex[0].second + simplex[i].second) / 2);
    }
    return std::min({ simplex[0].first, simplex[1].first, simplex[2].first });
}

/// One end of a fragment, and how well it fits by itself.
struct side {
    piece_list pieces;
    double misfit = missing;

    side(const fragment& whole, double edge_s)
    {
        for (const auto& piece : whole)
            if (std::abs(piece.time_s - edge_s) < side_s)
                pieces.push_back(&piece);
    }
};

bool might_join(const fragment& before, const fragment& after, double drift_hz_per_s)
{
    const tracklet& last = before.back();
    const tracklet& next = after.front();
    const double gap_s = next.time_s - last.time_s;
    const double known_s = last.duration_s * static_cast<double>(before.size()) +
                           next.duration_s * static_cast<double>(after.size());
    if (gap_s < last.duration_s / 2 || gap_s > std::min(longest_gap_s, 1.5 * known_s) ||
        before.size() + after.size() < 4)
        return false;
    // The curve may be steeper inside the gap than at either end, but not flatter.
    const double sign = last.slope_hz_per_s + next.slope_hz_per_s < 0 ? -1 : 1;
    const double across = sign * (next.freq_hz - last.freq_hz) / gap_s;
    const double slack =
        drift_hz_per_s + 4 * (last.slope_sigma_hz_per_s() + next.slope_sigma_hz_per_s());
    const double one = sign * last.slope_hz_per_s;
    const double other = sign * next.slope_hz_per_s;
    return across > std::min(one, other) - slack &&
           across < std::max(one, other) * (1 + std::pow(gap_s / 150, 2)) + slack;
}

struct link {
    size_t before;
    size_t after;
    double misfit;
};

std::vector<link> links_among(const std::vector<fragment>& fragments,
                              double drift_hz_per_s)
{
    std::vector<side> tails;
    std::vector<side> heads;
    for (const auto& each : fragments) {
        tails.emplace_back(each, each.back().time_s);
        heads.emplace_back(each, each.front().time_s);
    }
    const auto alone = [&](side& end) {
        if (std::isnan(end.misfit))
            end.misfit = least_misfit(end.pieces, drift_hz_per_s);
        return end.misfit;
    };
    std::vector<link> links;
    for (size_t i = 0; i < fragments.size(); ++i)
        for (size_t j = 0; j < fragments.size(); ++j) {
            if (!might_join(fragments[i], fragments[j], drift_hz_per_s))
                continue;
            piece_list both = tails[i].pieces;
            both.insert(both.end(), heads[j].pieces.begin(), heads[j].pieces.end());
            const double apart = alone(tails[i]) + alone(heads[j]);
            // An oscillator that wanders on each side may do so in the gap.
            const double scale =
                std::max(1.0, 4 * apart / static_cast<double>(both.size()));
            if (const double misfit =
                    (least_misfit(both, drift_hz_per_s) - apart) / scale;
                misfit < worst_misfit + clear_margin)
                links.push_back({ i, j, misfit });
        }
    return links;
}

bool overlap(const fragment& one, const fragment& other)
{
    return one.front().time_s <= other.back().time_s &&
           other.front().time_s <= one.back().time_s;
}

} // namespace

std::vector<fragment> join_fragments(std::vector<fragment> fragments,
                                     double max_slope_hz_per_s)
{
    for (int round = 0; round < 12; ++round) {
        std::vector<link> links = links_among(fragments, max_slope_hz_per_s / 100);
        const auto gap_s = [&](const link& each) {
            return fragments[each.after].front().time_s -
                   fragments[each.before].back().time_s;
        };
        // The shortest gaps first, so that nothing is leapt over.
        std::stable_sort(links.begin(), links.end(), [&](const auto& a, const auto& b) {
            return gap_s(a) < gap_s(b);
        });
        std::map<size_t, size_t> next;
        std::vector<bool> has_earlier(fragments.size());
        for (const auto& each : links) {
            // Two fragments at different times may both belong to the curve.
            const auto is_rival = [&](const link& other) {
                return &other != &each && other.misfit < each.misfit + clear_margin &&
                       ((other.before == each.before &&
                         overlap(fragments[other.after], fragments[each.after])) ||
                        (other.after == each.after &&
                         overlap(fragments[other.before], fragments[each.before])));
            };
            if (each.misfit < worst_misfit && next.count(each.before) == 0 &&
                !has_earlier[each.after] &&
                std::none_of(links.begin(), links.end(), is_rival)) {
                next[each.before] = each.after;
                has_earlier[each.after] = true;
            }
        }
        if (next.empty())
            break;
        std::vector<fragment> joined;
        for (size_t first = 0; first < fragments.size(); ++first) {
            if (has_earlier[first])
                continue;
            fragment& whole = joined.emplace_back(std::move(fragments[first]));
            for (auto step = next.find(first); step != next.end();
                 step = next.find(step->second))
                whole.insert(whole.end(),
                             fragments[step->second].begin(),
                             fragments[step->second].end());
        }
        fragments = std::move(joined);
    }
    return fragments;
}

} // namespace gr::emscan
