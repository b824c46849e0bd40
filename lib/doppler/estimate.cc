// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimate.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <Eigen/LU>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr int most_rounds = 30;
constexpr double settled_km = 0.005;
// Under the track a curve says nothing, to first order, of a step across it.
const Eigen::Matrix2d least_information = Eigen::Matrix2d::Identity() / (500.0 * 500.0);

/// Turns logarithms into shares of one, and returns the logarithm of their sum.
double normalise(const std::vector<pass_evidence>& guesses, std::vector<double>& shares)
{
    double most = -INFINITY;
    for (const auto& each : guesses)
        most = std::max(most, each.log_weight);
    if (!std::isfinite(most))
        throw input_error("the curve fits no place");
    shares.clear();
    double sum = 0;
    for (const auto& each : guesses)
        sum += shares.emplace_back(std::exp(each.log_weight - most));
    for (double& share : shares)
        share /= sum;
    return most + std::log(sum);
}

/// Averages the guesses, each over all the places near. Returns the step to their mean.
Eigen::Vector2d blend(std::vector<pass_evidence> guesses, estimate& result)
{
    std::vector<Eigen::Matrix2d> covariances_km2;
    for (auto& each : guesses) {
        const Eigen::Matrix2d& covariance = covariances_km2.emplace_back(
            (each.information + least_information).inverse());
        each.log_weight +=
            (each.pull.dot(covariance * each.pull) + std::log(covariance.determinant())) /
            2;
    }
    std::vector<double> shares;
    result.log_evidence = normalise(guesses, shares);
    Eigen::Vector2d mean_km = Eigen::Vector2d::Zero();
    result.covariance_km2.setZero();
    result.drift_hz_per_s = 0;
    for (size_t i = 0; i < guesses.size(); ++i) {
        const Eigen::Vector2d step_km = covariances_km2[i] * guesses[i].pull;
        mean_km += shares[i] * step_km;
        result.covariance_km2 +=
            shares[i] * (covariances_km2[i] + step_km * step_km.transpose());
        result.drift_hz_per_s += shares[i] * guesses[i].drift_hz_per_s;
    }
    result.covariance_km2 -= mean_km * mean_km.transpose();
    return mean_km;
}

/// The mean pull gives the step. But guesses that pull in different ways know less,
/// together, than their mean information says, and `counts_doubt` takes that off.
pass_evidence mean_of(const std::vector<pass_evidence>& guesses,
                      const std::vector<double>& shares,
                      bool counts_doubt)
{
    pass_evidence mean;
    Eigen::Matrix2d doubt = Eigen::Matrix2d::Zero();
    for (size_t i = 0; i < guesses.size(); ++i) {
        mean.information += shares[i] * guesses[i].information;
        mean.pull += shares[i] * guesses[i].pull;
        doubt += shares[i] * guesses[i].pull * guesses[i].pull.transpose();
    }
    doubt -= mean.pull * mean.pull.transpose();
    // Less the doubt to first order, yet never negative.
    if (counts_doubt)
        mean.information = mean.information *
                           (mean.information + least_information + doubt).inverse() *
                           mean.information;
    return mean;
}

/// One emitter has one oscillator, so its passes share the size of their drift. This
/// gives the evidence of them all for each size.
std::vector<pass_evidence> pool(const std::vector<const pass_model*>& passes,
                                const ground_point& ground,
                                bool counts_doubt)
{
    std::vector<pass_evidence> pooled(drift_sizes);
    std::vector<double> shares;
    for (const pass_model* pass : passes) {
        std::array<std::vector<pass_evidence>, drift_sizes> by_size;
        for (const auto& each : pass->weigh(ground))
            by_size.at(each.drift_size).push_back(each);
        for (size_t size = 0; size < drift_sizes; ++size) {
            const std::vector<pass_evidence>& guesses = by_size.at(size);
            pooled[size].log_weight += normalise(guesses, shares);
            if (pass != passes.front())
                pooled[size].log_weight -= guesses.front().drift_log_prior;
            const pass_evidence mean = mean_of(guesses, shares, counts_doubt);
            pooled[size].information += mean.information;
            pooled[size].pull += mean.pull;
        }
    }
    return pooled;
}

/// How much more the passes disagree than their errors allow, by leaving each out in
/// turn.
double dispersion(const std::vector<const pass_model*>& passes,
                  const ground_point& ground)
{
    std::vector<pass_evidence> each;
    Eigen::Matrix2d information = least_information;
    std::vector<double> shares;
    for (const pass_model* pass : passes) {
        const std::vector<pass_evidence> guesses = pass->weigh(ground);
        normalise(guesses, shares);
        information += each.emplace_back(mean_of(guesses, shares, false)).information;
    }
    double sum = 0;
    for (const auto& pass : each) {
        const Eigen::Vector2d step_km =
            (information - pass.information).inverse() * pass.pull;
        sum += step_km.dot(information * step_km) / 2;
    }
    return passes.size() < 3 ? 1 : std::clamp(sum, 1.0, 4.0);
}

/// Steps to the peak of what `weigh` finds. A step that turns back is shortened.
template <typename Weigh>
estimate settle(const ground_point& start, const Weigh& weigh)
{
    estimate result{ start };
    Eigen::Vector2d last_km = Eigen::Vector2d::Zero();
    double longest_km = 300;
    for (int round = 0; round < most_rounds; ++round) {
        const Eigen::Vector2d step_km = blend(weigh(result.ground), result);
        if (step_km.dot(last_km) < 0)
            longest_km = last_km.norm() / 2;
        last_km = step_km.normalized() * std::min(step_km.norm(), longest_km);
        result.ground = result.ground.moved(last_km);
        if (last_km.norm() < settled_km)
            break;
    }
    return result;
}

} // namespace

double estimate::misfit(const ground_point& other) const
{
    const Eigen::Vector2d step_km = ground.step_to_km(other);
    return step_km.dot(covariance_km2.inverse() * step_km);
}

error_ellipse estimate::ellipse95() const
{
    return error_ellipse::of_covariance(
        covariance_km2(0, 0), covariance_km2(1, 1), covariance_km2(0, 1));
}

estimate estimate_from(const pass_model& pass, const ground_point& start)
{
    return settle(start, [&](const ground_point& ground) { return pass.weigh(ground); });
}

estimate estimate_from(const std::vector<const pass_model*>& passes,
                       const ground_point& start)
{
    estimate result = settle(
        start, [&](const ground_point& ground) { return pool(passes, ground, false); });
    blend(pool(passes, result.ground, true), result);
    result.covariance_km2 *= dispersion(passes, result.ground);
    return result;
}

} // namespace gr::emscan
