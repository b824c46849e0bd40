// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimate.h"
#include "first_fit.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <algorithm>

namespace gr::emscan {

struct pass_locator::solved_pass {
    pass_model model;
    std::vector<estimate> sides;
    doppler_solution solution;
};

namespace {

// No model of an oscillator is good enough to let one pass rule a side out.
constexpr double least_side_probability = 0.01;
// A place this many squared sigmas from both sides of a pass is not that pass's emitter.
constexpr double foreign_misfit = 50;
constexpr double shared_orbit_error = 0.5;

/// Sorts the estimates, the likelier first, and drops a second that is the first again.
std::vector<position_candidate> rank(std::vector<estimate>& found,
                                     double least_probability)
{
    std::sort(found.begin(), found.end(), [](const auto& a, const auto& b) {
        return a.log_evidence > b.log_evidence;
    });
    if (found.size() == 2 && found[0].misfit(found[1].ground) < 0.01)
        found.pop_back();
    const double other =
        found.size() < 2
            ? 0
            : std::max(least_probability,
                       1 / (1 + std::exp(found[0].log_evidence - found[1].log_evidence)));
    std::vector<position_candidate> candidates;
    candidates.reserve(found.size());
    for (const auto& each : found)
        candidates.push_back({ each.ground.place,
                               candidates.empty() ? 1 - other : other,
                               each.ellipse95() });
    return candidates;
}

std::vector<std::string> cautions_of(const doppler_solution& solution,
                                     const std::vector<observation>& seen,
                                     size_t least_points)
{
    const position_candidate& best = solution.candidates.front();
    const utc_ns tca = best.tca.value_or(0);
    std::vector<std::string> cautions;
    const auto note = [&](bool applies, const char* word) {
        if (applies)
            cautions.emplace_back(word);
    };
    const auto [low, high] =
        std::minmax_element(seen.begin(), seen.end(), [](const auto& a, const auto& b) {
            return a.freq_hz < b.freq_hz;
        });
    note(solution.residual_hz > 0.05 * (high->freq_hz - low->freq_hz) ||
             4 * solution.outliers > solution.points ||
             hidden_deg(seen, ground_point(best.place)) > 0,
         "poor-fit");
    note(tca < seen.front().time || tca > seen.back().time, "one-sided");
    note(to_seconds(seen.back().time - seen.front().time) < 240, "short");
    note(seen.size() < least_points, "few-points");
    note(std::abs(best.cross_track_deg) < 1, "near-track");
    note(best.ellipse95.major_km > 100, "imprecise");
    return cautions;
}

template <typename Passes>
estimate estimate_jointly(const Passes& passes, const ground_point& start)
{
    std::vector<const pass_model*> models;
    double least_m = INFINITY;
    for (const auto& pass : passes) {
        models.push_back(&pass.model);
        least_m = std::min(least_m, pass.model.along_track_error_m());
    }
    estimate found = estimate_from(models, start);
    // Passes share elements and their theory, so not all of that error averages out.
    found.covariance_km2.diagonal().array() +=
        std::pow(shared_orbit_error * least_m / 1e3, 2);
    return found;
}

double least_misfit(const std::vector<estimate>& sides, const ground_point& ground)
{
    return std::min(sides.front().misfit(ground), sides.back().misfit(ground));
}

} // namespace

pass_locator::pass_locator(const locator_options& options) : d_options(options)
{
    require_range("the height in m", options.height_m, -500, 20'000);
    if (!std::isnan(options.orbit_error_m))
        require_range("the orbit's error in m", options.orbit_error_m, 0, 1e6);
}

pass_locator::~pass_locator() = default;

doppler_solution pass_locator::add(const doppler_curve& curve,
                                   const element_set& elements,
                                   const locator_options& options)
{
    size_t times = 0;
    utc_ns last = INT64_MIN;
    for (const auto& point : curve.points) {
        require_range("a frequency in Hz", point.freq_hz, 1e6, 1e12);
        if (point.time < last)
            throw input_error("the points are not in order of time");
        times += point.time > last ? 1 : 0;
        last = point.time;
    }
    const bool is_beacon = curve.kind == curve_kind::beacon;
    if (is_beacon && times < 3)
        throw input_error("a beacon needs three bursts or more");
    if (!is_beacon && times < 4)
        throw input_error("a curve needs points at four times or more");
    const sgp4 orbit(elements);
    orbit.require_survival(curve.middle());
    const first_fit first = fit_roughly(curve, orbit, options.height_m);

    solved_pass pass{
        { first.normal_points, first.residual_hz, orbit, options, is_beacon },
        {},
        { {}, {}, curve.points.size(), first.outliers, first.residual_hz }
    };
    for (const auto& start : first.starts)
        pass.sides.push_back(estimate_from(pass.model, start));
    pass.solution.candidates = rank(pass.sides, least_side_probability);
    for (size_t i = 0; i < pass.sides.size(); ++i) {
        const estimate& side = pass.sides[i];
        position_candidate& candidate = pass.solution.candidates[i];
        const utc_ns tca = closest_approach(orbit, side.ground, curve.middle());
        candidate.tca = tca;
        candidate.cross_track_deg = to_deg(std::asin(
            satellite_state(orbit, tca).left().dot(side.ground.position_m.normalized())));
        candidate.drift_hz_per_s = side.drift_hz_per_s;
        candidate.freq_hz = pass.model.sent_hz(side.ground, side.drift_hz_per_s, tca);
    }
    pass.solution.cautions =
        cautions_of(pass.solution, pass.model.points(), is_beacon ? 4 : 7);
    d_passes.push_back(std::move(pass));
    return d_passes.back().solution;
}

void pass_locator::keep(const doppler_curve& curve,
                        const element_set& elements,
                        const locator_options& options,
                        const geo_position& side)
{
    const sgp4 orbit(elements);
    const first_fit first = fit_roughly(curve, orbit, options.height_m, side);
    d_kept.push_back({ { first.normal_points,
                         first.residual_hz,
                         orbit,
                         options,
                         curve.kind == curve_kind::beacon } });
    d_options.height_m = options.height_m;
}

position_candidate pass_locator::joint_near(const geo_position& start) const
{
    if (d_kept.empty())
        throw input_error("there is no curve to solve");
    const estimate found = estimate_jointly(
        d_kept, ground_point({ start.lat_deg, start.lon_deg, d_options.height_m }));
    return { found.ground.place, 1, found.ellipse95() };
}

doppler_solution pass_locator::joint() const
{
    if (d_passes.empty())
        throw input_error("there is no curve to solve");
    if (d_passes.size() == 1)
        return d_passes.front().solution;

    // Start at the side that agrees best with all the passes, and at its mirror.
    const solved_pass* central = &d_passes.front();
    double least_loss = INFINITY;
    for (const auto& pass : d_passes)
        for (const auto& side : pass.sides) {
            double loss = 0;
            for (const auto& other : d_passes)
                loss += std::log1p(std::min(1e3, least_misfit(other.sides, side.ground)));
            if (loss < least_loss) {
                least_loss = loss;
                central = &pass;
            }
        }

    doppler_solution result;
    for (const auto& pass : d_passes) {
        result.points += pass.solution.points;
        result.outliers += pass.solution.outliers;
    }
    std::vector<estimate> found;
    for (const auto& side : central->sides)
        found.push_back(estimate_jointly(d_passes, side.ground));
    result.candidates = rank(found, 0);
    const auto foreign =
        std::count_if(d_passes.begin(), d_passes.end(), [&](const auto& pass) {
            return least_misfit(pass.sides, found.front().ground) > foreign_misfit;
        });
    if (10 * static_cast<size_t>(foreign) > d_passes.size())
        result.cautions.emplace_back("passes-disagree");
    return result;
}

} // namespace gr::emscan
