// SPDX-License-Identifier: GPL-3.0-or-later
#include "geometry.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/doppler/prediction.h>
#include <Eigen/LU>

namespace gr::emscan {

double doppler_shift(const sgp4& orbit, const geo_position& place, utc_ns time)
{
    return satellite_state(orbit, time).shift(ground_point(place));
}

std::vector<double> residuals_hz(const doppler_curve& curve,
                                 const element_set& elements,
                                 const position_candidate& candidate)
{
    const sgp4 orbit(elements);
    const ground_point ground(candidate.place);
    std::vector<double> errors_hz;
    for (const auto& point : curve.points)
        errors_hz.push_back(
            point.freq_hz -
            candidate.freq_hz * (1 + satellite_state(orbit, point.time).shift(ground)) -
            candidate.drift_hz_per_s *
                to_seconds(point.time - candidate.tca.value_or(point.time)));
    return errors_hz;
}

std::vector<geo_position>
ground_track(const element_set& elements, const time_span& span, double step_s)
{
    const sgp4 orbit(elements);
    const auto steps = static_cast<int64_t>(span.length_s() / step_s) + 1;
    std::vector<geo_position> places;
    for (int64_t step = 0; step <= steps; ++step)
        places.push_back(
            ground_point::under(
                satellite_state(orbit,
                                span.start + (span.end - span.start) / steps * step)
                    .position_m,
                0)
                .place);
    return places;
}

int64_t orbit_number(const element_set& elements, utc_ns time)
{
    // The mean motion gives the whole turns, and the true place the rest.
    const state_vector state = sgp4(elements).at(time);
    const Eigen::Vector3d position(state.position_m.data());
    const Eigen::Vector3d pole =
        position.cross(Eigen::Vector3d(state.velocity_mps.data())).normalized();
    const Eigen::Vector3d node = Eigen::Vector3d::UnitZ().cross(pole);
    const double part =
        wrap_360(to_deg(std::atan2(position.dot(pole.cross(node)), position.dot(node)))) /
        360;
    // Sets are mostly made at the node, and then a rounding must not cost a revolution.
    const double at_epoch =
        (wrap_360(elements.perigee_deg + elements.mean_anomaly_deg + 1) - 1) / 360;
    return elements.revolution +
           std::llround(at_epoch +
                        to_seconds(time - elements.epoch) / elements.period_s() - part);
}

std::optional<reference_fit> fit_reference(const doppler_curve& curve,
                                           const element_set& elements,
                                           const geo_position& place)
{
    const sgp4 orbit(elements);
    const ground_point ground(place);
    const auto shift = [&](utc_ns time) {
        return satellite_state(orbit, time).shift(ground);
    };
    if (curve.points.size() < 4 || shift(curve.points.front().time) < 0 ||
        shift(curve.points.back().time) > 0)
        return std::nullopt;
    reference_fit fit{ 0, 0, curve.freq_hz_at(curve.middle()) };
    for (int round = 0; round < 6; ++round) {
        Eigen::Matrix2d information = Eigen::Matrix2d::Zero();
        Eigen::Vector2d pull = Eigen::Vector2d::Zero();
        double squares = 0;
        for (const auto& point : curve.points) {
            const utc_ns time = point.time + to_ns(fit.time_s);
            const double error_hz = point.freq_hz - fit.sent_hz * (1 + shift(time));
            const Eigen::Vector2d slope(
                fit.sent_hz * (shift(time + to_ns(0.5)) - shift(time - to_ns(0.5))), 1);
            information += slope * slope.transpose();
            pull += slope * error_hz;
            squares += error_hz * error_hz;
        }
        const Eigen::Vector2d step = information.inverse() * pull;
        fit.time_s += std::clamp(step[0], -60.0, 60.0);
        fit.sent_hz += step[1];
        fit.residual_hz =
            std::sqrt(squares / static_cast<double>(curve.points.size() - 2));
        fit.time_sigma_s =
            std::max(fit.residual_hz, 1.0) * std::sqrt(information.inverse()(0, 0));
    }
    return fit;
}

} // namespace gr::emscan
