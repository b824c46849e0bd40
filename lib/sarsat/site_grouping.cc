// SPDX-License-Identifier: GPL-3.0-or-later
#include "site_plane.h"
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/sarsat/place_grid.h>
#include <gnuradio/emscan/sarsat/site.h>
#include <queue>
#include <unordered_map>

namespace gr::emscan {
namespace {

constexpr int64_t cells_across = 1 << 16;
constexpr size_t nowhere = SIZE_MAX;
// With fewer passes a group may be a chance meeting, or a larger one's strays.
constexpr size_t firm_passes = 4;
constexpr size_t most_bands = 50;

struct side_point {
    Eigen::Vector3f place_km;
    float probability;
    double freq_hz;
    size_t solution;
    size_t side;
    size_t pass;
};

struct group {
    Eigen::Vector3f centre_km;
    double freq_hz = missing;
    size_t passes = 0;
    double spread_km = 0;
    double score = 0;
    bool has_twin = false; ///< an earlier group is within its reach
};

/// Takes the places where most passes agree first. Each solution that they claim takes
/// its mirror with it, so that mirrors cannot make sites of their own.
class grouping
{
public:
    grouping(std::vector<pass_solution>& solutions, const site_rules& rules)
        : d_solutions(solutions),
          d_rules(rules),
          d_grid(rules.radius_km),
          d_wide_grid(2 * rules.radius_km),
          d_owners(solutions.size(), nowhere)
    {
        for (size_t i = 0; i < solutions.size(); ++i) {
            const pass_solution& each = solutions[i];
            const size_t pass =
                std::hash<std::string>()(each.sat) +
                static_cast<size_t>(each.orbit.value_or(0)) * 1'000'003 +
                static_cast<size_t>(each.time() / to_ns(each.orbit ? 86400 : 1800));
            for (const size_t side : { 0, 1 })
                if (each.sides.at(side).exists())
                    d_cells[d_grid.cell_of(each.sides.at(side).place)].push_back(
                        { on_sphere_km(each.sides.at(side).place).cast<float>(),
                          static_cast<float>(each.probability(side)),
                          each.freq_hz(),
                          i,
                          side,
                          pass });
        }
    }

    std::vector<size_t> run(const std::vector<interference_site>& known)
    {
        d_known = known.size();
        for (const auto& site : known)
            add_group({ on_sphere_km(site.best.place).cast<float>(),
                        site.mean_hz,
                        std::max(firm_passes, static_cast<size_t>(site.passes)),
                        site.spread_km });
        for (size_t i = 0; i < d_solutions.size() && !known.empty(); ++i)
            place(i, false);
        claim_densest();
        // A group may have claimed a mirror whose own site was found only later.
        for (size_t i = 0; i < d_solutions.size(); ++i)
            place(i, true);
        return d_owners;
    }

private:
    bool shares_band(double one_hz, double other_hz) const
    {
        return !(std::abs(one_hz - other_hz) > d_rules.span_hz);
    }

    void add_group(group found)
    {
        const int64_t cell =
            d_wide_grid.cell_of(place_under(found.centre_km.cast<double>()));
        for (const size_t other :
             found.passes > 1 ? groups_around(cell) : std::vector<size_t>())
            found.has_twin =
                found.has_twin ||
                (d_groups[other].centre_km - found.centre_km).norm() < d_rules.radius_km;
        if (found.passes > 1)
            d_group_cells[cell].push_back(d_groups.size());
        d_groups.push_back(found);
    }

    /// Gives a solution to the group that explains either side best.
    void place(size_t index, bool takes_strays)
    {
        pass_solution& solution = d_solutions[index];
        const size_t own =
            d_owners[index] == nowhere ? 0 : d_groups[d_owners[index]].passes;
        const size_t own_number = d_owners[index];
        const Eigen::Vector3f own_centre_km =
            own > 0 ? d_groups[own_number].centre_km : Eigen::Vector3f::Zero();
        // Near the middle of a large group, nothing else can explain it better.
        if (own >= 10 * firm_passes && !d_groups[own_number].has_twin &&
            (on_sphere_km(solution.real().place).cast<float>() - own_centre_km).norm() <
                1.5 * d_groups[own_number].spread_km)
            return;
        double best = -INFINITY;
        for (const size_t side : { 0, 1 }) {
            if (!solution.sides.at(side).exists())
                continue;
            const geo_position& where = solution.sides.at(side).place;
            const Eigen::Vector3f place_km = on_sphere_km(where).cast<float>();
            for (const size_t candidate : groups_around(d_wide_grid.cell_of(where))) {
                const group& each = d_groups[candidate];
                const bool is_twin =
                    own > 0 &&
                    (each.centre_km - own_centre_km).norm() < d_rules.radius_km &&
                    own_number > candidate && own_number >= d_known;
                const bool is_larger =
                    takes_strays &&
                    (is_twin || (own < firm_passes && each.passes >= 3 * own));
                const double apart_km = (each.centre_km - place_km).norm();
                if (apart_km > d_rules.radius_km +
                                   (is_larger
                                        ? std::min(2 * each.spread_km, d_rules.radius_km)
                                        : 0) ||
                    !shares_band(each.freq_hz, solution.freq_hz()) ||
                    (each.passes < std::min(own, firm_passes)))
                    continue;
                const double scale_km = each.passes < firm_passes
                                            ? d_rules.radius_km / 2
                                            : std::max(3.0, each.spread_km);
                const double score =
                    std::log(static_cast<double>(each.passes) *
                             (0.1 + solution.probability(side)) / (scale_km * scale_km)) -
                    3 * std::log1p(std::pow(apart_km / (2 * scale_km), 2)) +
                    (is_larger ? 100 : 0);
                // Between equals, a group keeps its own: they may be one site's two
                // mirrors.
                if (score > best && (candidate == own_number || is_twin ||
                                     each.passes != own || own >= firm_passes)) {
                    best = score;
                    d_owners[index] = candidate;
                    solution.real_side = side;
                }
            }
        }
    }

    const std::vector<size_t>& groups_around(int64_t cell)
    {
        if (d_listed_groups != d_groups.size())
            decltype(d_groups_around)().swap(d_groups_around);
        d_listed_groups = d_groups.size();
        const auto [list, is_new] = d_groups_around.try_emplace(cell);
        if (is_new)
            for (const int64_t near : place_grid::around(cell))
                if (const auto found = d_group_cells.find(near);
                    found != d_group_cells.end())
                    list->second.insert(
                        list->second.end(), found->second.begin(), found->second.end());
        return list->second;
    }

    /// Drops the claimed points on the way.
    std::vector<side_point>* open_points(int64_t cell)
    {
        const auto found = d_cells.find(cell);
        if (found == d_cells.end())
            return nullptr;
        auto& points = found->second;
        points.erase(std::remove_if(points.begin(),
                                    points.end(),
                                    [&](const auto& each) {
                                        return d_owners[each.solution] != nowhere;
                                    }),
                     points.end());
        return points.empty() ? nullptr : &points;
    }

    /// The group of the points within reach of a place. Its centre is their mean.
    group gather(const std::vector<const side_point*>& near,
                 const group& from,
                 std::vector<const side_point*>& members) const
    {
        members.clear();
        Eigen::Vector3d sum_km = Eigen::Vector3d::Zero();
        std::vector<size_t> passes;
        std::vector<double> distances_km;
        double probability = 0;
        for (const side_point* each : near)
            if (const double apart_km = (each->place_km - from.centre_km).norm();
                apart_km <= d_rules.radius_km &&
                shares_band(each->freq_hz, from.freq_hz)) {
                members.push_back(each);
                sum_km += each->place_km.cast<double>();
                passes.push_back(each->pass);
                distances_km.push_back(apart_km);
                probability += each->probability;
            }
        std::sort(passes.begin(), passes.end());
        const auto count = static_cast<double>(std::max<size_t>(members.size(), 1));
        group found{ (sum_km / count).cast<float>(),
                     from.freq_hz,
                     static_cast<size_t>(std::unique(passes.begin(), passes.end()) -
                                         passes.begin()),
                     median(distances_km) };
        // Between equal numbers of passes, the likelier and the tighter wins.
        found.score = members.empty() ? 0
                                      : static_cast<double>(found.passes) +
                                            0.6 * probability / count -
                                            0.3 * found.spread_km / d_rules.radius_km;
        return found;
    }

    /// The best group that grows from a point in this cell.
    group best_from(int64_t cell,
                    const std::vector<side_point>& own,
                    std::vector<const side_point*>& members)
    {
        std::vector<const side_point*> near;
        for (const int64_t each : place_grid::around(cell))
            if (const auto* points = open_points(each))
                for (const auto& point : *points)
                    near.push_back(&point);
        group best;
        std::vector<const side_point*> trial;
        const auto attempt = [&](const group& from) {
            if (const group found = gather(near, from, trial); found.score > best.score) {
                best = found;
                members.swap(trial);
            }
        };
        // A few starts, and one more for each further band that the cell holds.
        std::vector<double> tried_hz;
        for (size_t i = 0; i < own.size(); ++i)
            if (i % (1 + own.size() / 3) == 0 ||
                (tried_hz.size() < most_bands &&
                 std::none_of(tried_hz.begin(), tried_hz.end(), [&](double each) {
                     return shares_band(each, own[i].freq_hz);
                 }))) {
                tried_hz.push_back(own[i].freq_hz);
                attempt({ own[i].place_km, own[i].freq_hz });
            }
        for (int round = 0; round < 2 && members.size() > 1; ++round)
            attempt(group(best));
        return best;
    }

    void claim_densest()
    {
        // A cell's score can only fall, so it is worked out only when it could be the
        // highest. A cluster lies in eight cells or fewer, which bounds the score of its
        // fullest.
        const auto bound = [](const std::vector<side_point>& points) {
            return 8 * static_cast<double>(points.size()) + 1;
        };
        std::priority_queue<std::pair<double, int64_t>> queue;
        for (const auto& [cell, points] : d_cells)
            queue.emplace(bound(points), cell);
        std::vector<const side_point*> members;
        while (!queue.empty()) {
            const int64_t cell = queue.top().second;
            queue.pop();
            const auto* own = open_points(cell);
            if (!own)
                continue;
            if (!queue.empty() && bound(*own) < queue.top().first) {
                queue.emplace(bound(*own), cell);
                continue;
            }
            const group found = best_from(cell, *own, members);
            if (queue.empty() || found.score >= queue.top().first) {
                for (const side_point* each : members) {
                    d_owners[each->solution] = d_groups.size();
                    d_solutions[each->solution].real_side = each->side;
                }
                add_group(found);
            }
            queue.emplace(found.score, cell);
        }
    }

    std::vector<pass_solution>& d_solutions;
    const site_rules& d_rules;
    place_grid d_grid;
    place_grid d_wide_grid;
    std::vector<size_t> d_owners;
    std::unordered_map<int64_t, std::vector<side_point>> d_cells;
    std::vector<group> d_groups;
    std::unordered_map<int64_t, std::vector<size_t>> d_group_cells;
    std::unordered_map<int64_t, std::vector<size_t>> d_groups_around;
    size_t d_listed_groups = 0;
    size_t d_known = 0;
};

} // namespace

int64_t place_grid::cell_of(const geo_position& place) const
{
    int64_t cell = 0;
    for (const double along_km : on_sphere_km(place))
        cell = cell * cells_across +
               static_cast<int64_t>(std::floor(along_km / d_size_km)) + cells_across / 2;
    return cell;
}

std::array<int64_t, 27> place_grid::around(int64_t cell)
{
    std::array<int64_t, 27> cells{};
    for (int64_t i = 0; i < 27; ++i)
        cells.at(i) = cell + ((i / 9 - 1) * cells_across + i / 3 % 3 - 1) * cells_across +
                      i % 3 - 1;
    return cells;
}

std::vector<size_t> group_solutions(std::vector<pass_solution>& solutions,
                                    const std::vector<interference_site>& known,
                                    const site_rules& rules)
{
    return grouping(solutions, rules).run(known);
}

} // namespace gr::emscan
