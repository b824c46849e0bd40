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

/// An S-curve's closest approach, and the logarithm of its time scale in seconds.
struct shape {
    double closest_s;
    double log_scale;
};

/// The chi-square of an offset, a drift and an S-curve. It also moves the shape by one
/// step of Gauss and Newton, and the result is what that step promises.
double fit_shape(const piece_list& pieces, shape& form, double drift_hz_per_s)
{
    using vector6 = Eigen::Matrix<double, 6, 1>;
    Eigen::Matrix<double, 6, 6> sums = Eigen::Matrix<double, 6, 6>::Zero();
    const tracklet& first = *pieces.front();
    const double scale_s = std::exp(form.log_scale);
    for (const tracklet* piece : pieces) {
        const double x = (piece->time_s - form.closest_s) / scale_s;
        const double q = 1 / (1 + x * x);
        const double steep = q * std::sqrt(q);
        vector6 value;
        value << 1, piece->time_s - first.time_s, x * std::sqrt(q), -steep, -x * steep,
            piece->freq_hz - first.freq_hz;
        vector6 slope;
        slope << 0, scale_s, steep, 3 * x * q * steep, (3 * x * x * q - 1) * steep,
            scale_s * piece->slope_hz_per_s;
        value /= 1.5 * piece->sigma_hz;
        slope /= 1.5 * piece->slope_sigma_hz_per_s() * scale_s;
        sums += value * value.transpose() + slope * slope.transpose();
    }
    // A low orbit's whole swing is some thousands of seconds of the largest drift.
    const double swing_hz = 5e3 * drift_hz_per_s;
    sums.diagonal().segment<4>(1) +=
        Eigen::Vector4d(drift_hz_per_s, 2 * swing_hz, swing_hz / 3, swing_hz / 3)
            .cwiseAbs2()
            .cwiseInverse();
    const Eigen::Matrix<double, 5, 1> pull = sums.topRightCorner<5, 1>();
    const Eigen::Matrix<double, 5, 1> terms =
        sums.topLeftCorner<5, 5>().ldlt().solve(pull);
    if (terms[2] != 0) {
        form.closest_s += scale_s * std::clamp(terms[3] / terms[2], -0.5, 0.5);
        form.log_scale = std::clamp(
            form.log_scale + std::clamp(terms[4] / terms[2], -0.3, 0.3), 3.5, 8.0);
    }
    return sums(5, 5) - pull.dot(terms);
}

/// An S-curve's slope to the power of -2/3 is a parabola, with its vertex at the closest
/// approach.
shape first_shape(const piece_list& pieces, double drift_hz_per_s)
{
    const double middle_s = (pieces.front()->time_s + pieces.back()->time_s) / 2;
    Eigen::Matrix4d sums = Eigen::Matrix4d::Zero();
    for (const tracklet* piece : pieces) {
        const double t = (piece->time_s - middle_s) / 100;
        const double slope = std::abs(piece->slope_hz_per_s) + drift_hz_per_s / 4;
        const double height = std::pow(slope, -2.0 / 3);
        const Eigen::Vector4d row =
            Eigen::Vector4d(1, t, t * t, height) * slope /
            (height * (piece->slope_sigma_hz_per_s() + drift_hz_per_s / 4));
        sums += row * row.transpose();
    }
    const Eigen::Vector3d terms =
        sums.topLeftCorner<3, 3>().ldlt().solve(sums.topRightCorner<3, 1>());
    const double bend = std::max(terms[2], std::abs(terms[1]) / 12 + 1e-9);
    const double vertex = -terms[1] / (2 * bend);
    return { middle_s + 100 * vertex,
             std::log(100 * std::sqrt(std::clamp(
                                terms[0] / bend - vertex * vertex, 0.5, 400.0))) };
}

double least_misfit(const piece_list& pieces, double drift_hz_per_s)
{
    // Noisy slopes can mislead, so the others are a fair start on either side.
    const double middle_s = (pieces.front()->time_s + pieces.back()->time_s) / 2;
    double least = INFINITY;
    for (shape form : { first_shape(pieces, drift_hz_per_s),
                        { middle_s - 300, 5.3 },
                        { middle_s - 100, 5.3 },
                        { middle_s + 100, 5.3 },
                        { middle_s + 300, 5.3 } })
        for (int round = 0; round < 8; ++round)
            least = std::min(least, fit_shape(pieces, form, drift_hz_per_s));
    return least;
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
    // A narrow line does not turn into a wide one.
    if (std::max(last.width_hz, next.width_hz) >
        4 * std::max(std::min(last.width_hz, next.width_hz), 5e-8 * last.freq_hz))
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
