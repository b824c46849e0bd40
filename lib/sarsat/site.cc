// SPDX-License-Identifier: GPL-3.0-or-later
#include "site_plane.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/sarsat/site.h>
#include <map>

namespace gr::emscan {
namespace {

// More add little, since they share the orbit's error, and each takes a while.
constexpr size_t most_joint_curves = 24;

using pass_groups = std::vector<std::vector<const pass_solution*>>;

/// Passes along one ground track have one mirror, which then fits as well as the site.
std::optional<geo_position>
rival_mirror(const pass_groups& passes, const geo_position& site, const site_rules& rules)
{
    std::vector<Eigen::Vector3d> mirrors_km;
    double probability = 0;
    const Eigen::Vector3d site_km = on_sphere_km(site);
    for (const auto& pass : passes) {
        const pass_solution& each = *pass.front();
        probability +=
            each.probability(each.real_side) / static_cast<double>(passes.size());
        if (each.mirror().exists())
            if (const Eigen::Vector3d mirror_km = on_sphere_km(each.mirror().place);
                (mirror_km - site_km).norm() > rules.radius_km / 2)
                mirrors_km.push_back(mirror_km);
    }
    if (passes.size() >= 4 && probability >= 0.9)
        return std::nullopt;
    // Two passes must rule it out, where there are more than two: one may be a stray.
    const size_t most_against = passes.size() > 2 ? 1 : 0;
    for (size_t i = 0; i < std::min(mirrors_km.size(), most_against + 2); ++i) {
        Eigen::Vector3d centre_km = mirrors_km[i];
        size_t near = 0;
        for (int round = 0; round < 3; ++round) {
            Eigen::Vector3d sum_km = Eigen::Vector3d::Zero();
            near = 0;
            for (const auto& each : mirrors_km)
                if ((each - centre_km).norm() <= rules.radius_km) {
                    sum_km += each;
                    ++near;
                }
            centre_km = sum_km / static_cast<double>(std::max<size_t>(near, 1));
        }
        if (near + most_against >= passes.size())
            return place_under(centre_km);
    }
    return std::nullopt;
}

/// Fits the sharpest curve of each pass together, and weighs in the passes that have
/// none.
void fit_curves(interference_site& site,
                const pass_groups& passes,
                const curve_loader& load)
{
    std::vector<const pass_solution*> chosen;
    pass_groups bare;
    const auto size_of = [](const pass_solution* each) {
        return each->real().ellipse95.major_km * each->real().ellipse95.minor_km;
    };
    for (const auto& pass : passes) {
        const pass_solution* best = nullptr;
        for (const pass_solution* each : pass)
            if (each->curve_id &&
                (!best || std::pair(each->is_sideband, size_of(each)) <
                              std::pair(best->is_sideband, size_of(best))))
                best = each;
        if (!best) {
            bare.push_back(pass);
            continue;
        }
        // A pass that is sure of somewhere else has an error that its model does not
        // know.
        const error_ellipse& own = best->real().ellipse95;
        if (error_ellipse{ 1.5 * own.major_km + site.best.radius_km,
                           1.5 * own.minor_km + site.best.radius_km,
                           own.azimuth_deg }
                .holds(course_between(best->real().place, site.best.place)))
            chosen.push_back(best);
    }
    std::stable_sort(chosen.begin(), chosen.end(), [&](auto* a, auto* b) {
        return size_of(a) < size_of(b);
    });
    chosen.resize(std::min(chosen.size(), most_joint_curves));
    if (chosen.empty())
        return;

    position_candidate joint{ chosen[0]->real().place, 1, chosen[0]->real().ellipse95 };
    try {
        pass_locator locator;
        for (size_t i = 0; i < chosen.size() && chosen.size() > 1; ++i) {
            const stored_curve stored = load(chosen[i]->curve_id.value_or(0));
            locator.keep(stored.located.curve,
                         stored.satellite,
                         stored.located.options,
                         chosen[i]->real().place);
        }
        if (chosen.size() > 1)
            joint = locator.joint_near(site.best.place);
    } catch (const input_error&) {
        return; // the positions' estimate stands
    }
    site.curves = static_cast<int64_t>(chosen.size());
    site.best = { joint.place, joint.ellipse95.circle_km() };
    if (bare.size() < 3)
        return;
    const place_estimate other = robust_estimate(bare);
    const double share = 1 / (1 + std::pow(other.radius_km / site.best.radius_km, 2));
    const course way = course_between(site.best.place, other.place);
    // Where they disagree, the radius must reach what either says.
    site.best = {
        destination(site.best.place, { share * way.distance_km, way.azimuth_deg }),
        std::max(other.radius_km * std::sqrt(share),
                 way.distance_km - std::hypot(other.radius_km, site.best.radius_km) / 2)
    };
}

} // namespace

void validate(const site_rules& rules)
{
    require_range("a site's radius in km", rules.radius_km, 1, 500);
    require_range("a site's span in Hz", rules.span_hz, 1, 1e9);
    require_range(
        "the passes for an alert", static_cast<double>(rules.alert_passes), 1, 1e6);
    require_range("the radius for an alert in km", rules.alert_radius_km, 0.01, 1000);
}

bool interference_site::meets(const site_rules& rules) const
{
    return is_open() && !mirror && passes >= rules.alert_passes &&
           iterated.radius_km < rules.alert_radius_km;
}

std::string interference_site::alert_reason(const site_rules& rules) const
{
    if (!meets(rules))
        return "";
    if (feedback.closed && alerted.last <= *feedback.closed)
        return "heard again";
    if (alerted.revision == 0)
        return "new";
    if (distance_km(alerted.best.place, best.place) >
        std::max(alerted.best.radius_km, 2.0))
        return "moved";
    if (best.radius_km < alerted.best.radius_km / 2 &&
        alerted.best.radius_km - best.radius_km > 5)
        return "sharper";
    // Each new sideband must not raise one, so the band has to double.
    const double reach_hz = std::max(alerted.band.width_hz(), 10e3);
    return band.low_hz < alerted.band.low_hz - reach_hz ||
                   band.high_hz > alerted.band.high_hz + reach_hz
               ? "new frequency"
               : "";
}

void summarise(interference_site& site,
               const std::vector<pass_solution>& members,
               const site_rules& rules,
               const curve_loader& load)
{
    interference_site fresh{ site.id };
    fresh.alerted = site.alerted;
    fresh.feedback = site.feedback;
    site = fresh;

    const pass_groups passes = by_pass(members);
    site.passes = static_cast<int64_t>(passes.size());
    site.solutions = static_cast<int64_t>(members.size());
    std::vector<geo_position> places;
    std::map<curve_kind, size_t> kinds;
    double sum_hz = 0;
    double with_freq = 0;
    for (const auto& each : members) {
        places.push_back(each.real().place);
        kinds[each.kind] += each.kind == curve_kind::unknown ? 0 : 1;
        if (const double freq_hz = each.freq_hz(); !std::isnan(freq_hz)) {
            site.band = { std::fmin(site.band.low_hz, freq_hz),
                          std::fmax(site.band.high_hz, freq_hz) };
            sum_hz += freq_hz;
            ++with_freq;
        }
        if (each.time() != 0)
            site.first =
                site.first == 0 ? each.time() : std::min(site.first, each.time());
        site.last = std::max(site.last, each.time());
    }
    site.mean_hz = with_freq > 0 ? sum_hz / with_freq : missing;
    site.kind =
        std::max_element(kinds.begin(), kinds.end(), [](const auto& a, const auto& b) {
            return a.second < b.second;
        })->first;
    for (const auto& pass : passes)
        site.passes_since_closing +=
            site.feedback.closed && pass.front()->time() > *site.feedback.closed ? 1 : 0;

    site.mean = mean_estimate(places);
    site.iterated = iterated_estimate(places);
    site.best = robust_estimate(passes);
    if (load)
        fit_curves(site, passes, load);
    site.mirror = rival_mirror(passes, site.best.place, rules);
    const Eigen::Vector3d best_km = on_sphere_km(site.best.place);
    std::vector<double> distances_km;
    for (const auto& place : places)
        distances_km.push_back((on_sphere_km(place) - best_km).norm());
    site.spread_km = median(distances_km);
}

} // namespace gr::emscan
