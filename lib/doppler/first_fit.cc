// SPDX-License-Identifier: GPL-3.0-or-later
#include "first_fit.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/statistics.h>
#include <Eigen/Cholesky>
#include <algorithm>
#include <optional>

namespace gr::emscan {
namespace {

constexpr size_t most_normal_points = 24;
constexpr double outlier_sigmas = 6;
constexpr double least_scatter_hz = 0.02;

struct rough_model {
    ground_point ground;
    double freq_hz;
    utc_ns middle;
    double drift_hz_per_s = 0;

    double error_hz(const observation& seen) const
    {
        return seen.freq_hz - freq_hz * (1 + seen.satellite.shift(ground)) -
               drift_hz_per_s * to_seconds(seen.time - middle);
    }

    std::vector<double> errors_hz(const std::vector<observation>& all) const
    {
        std::vector<double> errors(all.size());
        std::transform(all.begin(), all.end(), errors.begin(), [this](const auto& seen) {
            return error_hz(seen);
        });
        return errors;
    }
};

/// The fit can pass through four points, so their errors say nothing of the scatter.
double scatter_hz(std::vector<double> errors_hz)
{
    std::sort(errors_hz.begin(), errors_hz.end(), [](double a, double b) {
        return std::abs(a) > std::abs(b);
    });
    errors_hz.resize(std::max<size_t>(errors_hz.size(), 5) - 4);
    return std::max(least_scatter_hz, robust_sigma(errors_hz));
}

double cauchy_loss(const std::vector<double>& errors_hz, double scale_hz)
{
    double sum = 0;
    for (const double error_hz : errors_hz)
        sum += std::log1p(std::pow(error_hz / scale_hz, 2));
    return sum;
}

std::vector<observation> thinned(const std::vector<observation>& all, size_t most)
{
    std::vector<observation> some;
    const size_t count = std::min(most, all.size());
    for (size_t i = 0; i < count; ++i)
        some.push_back(all[(2 * i + 1) * all.size() / (2 * count)]);
    return some;
}

/// The node of a grid over one half of the footprint with the least absolute error.
std::optional<rough_model>
search_side(const std::vector<observation>& seen, double side, double height_m)
{
    constexpr int nodes = 30;
    const observation& middle = seen[seen.size() / 2];
    const Eigen::Vector3d up = middle.satellite.position_m.normalized();
    const Eigen::Vector3d out = side * middle.satellite.left();
    const double step_rad =
        (std::acos(std::min(1.0, 6.35e6 / middle.satellite.position_m.norm())) + 0.05) /
        nodes;
    std::optional<rough_model> best;
    double least_hz = INFINITY;
    for (int across = 0; across < nodes; ++across)
        for (int along = -nodes; along <= nodes; ++along) {
            const double across_rad = (across + 0.5) * step_rad;
            const Eigen::Vector3d way =
                Eigen::AngleAxisd(along * step_rad, out) *
                (std::cos(across_rad) * up + std::sin(across_rad) * out);
            rough_model trial{ ground_point::under(6.37e6 * way, height_m),
                               middle.freq_hz,
                               middle.time };
            if (hidden_deg(seen, trial.ground) > 2)
                continue;
            const std::vector<double> errors_hz = trial.errors_hz(seen);
            const double offset_hz = median(errors_hz);
            double sum_hz = 0;
            for (const double error_hz : errors_hz)
                sum_hz += std::abs(error_hz - offset_hz);
            if (sum_hz < least_hz) {
                least_hz = sum_hz;
                trial.freq_hz += offset_hz;
                best = trial;
            }
        }
    return best;
}

/// Reweighted least squares on Cauchy's loss, whose scale shrinks with the errors.
void descend(const std::vector<observation>& seen, rough_model& model)
{
    // A few points cannot tell a drift from a move.
    const bool drifts = seen.size() >= 2 * most_normal_points;
    for (int round = 0; round < 40; ++round) {
        const std::vector<double> errors_hz = model.errors_hz(seen);
        const double scale_hz = 2.4 * scatter_hz(errors_hz);

        // Steps of up to about 100 km, and a drift only if it is wanted.
        Eigen::Matrix4d information =
            Eigen::Vector4d(1e-4, 1e-4, 0, drifts ? 0 : 1e20).asDiagonal();
        Eigen::Vector4d pull = Eigen::Vector4d::Zero();
        for (size_t i = 0; i < seen.size(); ++i) {
            const Eigen::Vector2d hz_per_km =
                model.freq_hz * seen[i].satellite.shift_per_km(model.ground);
            const Eigen::Vector4d slope(
                hz_per_km.x(), hz_per_km.y(), 1, to_seconds(seen[i].time - model.middle));
            const double weight = 1 / (scale_hz * scale_hz + errors_hz[i] * errors_hz[i]);
            information += weight * slope * slope.transpose();
            pull += weight * errors_hz[i] * slope;
        }
        Eigen::Vector4d step = information.ldlt().solve(pull);
        const double loss = cauchy_loss(errors_hz, scale_hz);
        for (int halvings = 0;; ++halvings, step /= 2) {
            if (halvings == 10)
                return;
            const rough_model trial{ model.ground.moved(step.head<2>()),
                                     model.freq_hz + step[2],
                                     model.middle,
                                     model.drift_hz_per_s + step[3] };
            if (cauchy_loss(trial.errors_hz(seen), scale_hz) < loss) {
                model = trial;
                break;
            }
        }
    }
}

/// Averaging the errors, not the frequencies, keeps the curve's bend.
std::vector<observation> averaged(const std::vector<observation>& seen,
                                  const rough_model& model,
                                  const sgp4& orbit)
{
    const utc_ns width =
        seen.size() <= most_normal_points
            ? 0
            : (seen.back().time - seen.front().time) / most_normal_points;
    std::vector<observation> result;
    for (auto next = seen.begin(); next != seen.end();) {
        const utc_ns start = next->time;
        double count = 0;
        double after_s = 0;
        double error_hz = 0;
        for (; next != seen.end() && next->time <= start + width; ++next, ++count) {
            after_s += to_seconds(next->time - start);
            error_hz += model.error_hz(*next);
        }
        const utc_ns time = start + to_ns(after_s / count);
        observation mean{ time, 0, { orbit, time }, count };
        mean.freq_hz = error_hz / count - model.error_hz(mean);
        result.push_back(mean);
    }
    return result;
}

} // namespace

first_fit fit_roughly(const doppler_curve& curve,
                      const sgp4& orbit,
                      double height_m,
                      const std::optional<geo_position>& start)
{
    std::vector<observation> seen;
    seen.reserve(curve.points.size());
    for (const auto& point : curve.points)
        seen.push_back({ point.time, point.freq_hz, { orbit, point.time } });

    std::vector<rough_model> models;
    const std::vector<observation> some = thinned(seen, 400);
    if (start) {
        rough_model& model = models.emplace_back(
            rough_model{ ground_point({ start->lat_deg, start->lon_deg, height_m }),
                         seen.at(0).freq_hz,
                         curve.middle() });
        model.freq_hz += median(model.errors_hz(some));
    }
    for (const double side : { 1, -1 })
        if (const auto model =
                start ? std::nullopt : search_side(thinned(seen, 48), side, height_m))
            models.push_back(*model);
    for (auto& model : models)
        descend(some, model);
    if (models.empty())
        throw input_error("no place sees the satellite for the whole curve; check the "
                          "satellite and the times");
    const rough_model& best = *std::min_element(
        models.begin(), models.end(), [&](const auto& a, const auto& b) {
            return scatter_hz(a.errors_hz(some)) < scatter_hz(b.errors_hz(some));
        });

    first_fit result;
    const double limit_hz = outlier_sigmas * scatter_hz(best.errors_hz(seen));
    seen.erase(std::remove_if(seen.begin(),
                              seen.end(),
                              [&](const auto& each) {
                                  return std::abs(best.error_hz(each)) > limit_hz;
                              }),
               seen.end());
    result.outliers = curve.points.size() - seen.size();
    for (const double error_hz : best.errors_hz(seen))
        result.residual_hz += error_hz * error_hz / static_cast<double>(seen.size());
    result.residual_hz = std::max(least_scatter_hz, std::sqrt(result.residual_hz));
    result.normal_points = averaged(seen, best, orbit);
    for (const auto& model : models)
        result.starts.push_back(model.ground);
    return result;
}

} // namespace gr::emscan
