// SPDX-License-Identifier: GPL-3.0-or-later
#include "lobe_fit.h"
#include <gnuradio/emscan/base/statistics.h>
#include <Eigen/Cholesky>
#include <unsupported/Eigen/NonLinearOptimization>
#include <algorithm>

namespace gr::emscan {
namespace {

// From a Gaussian (2) to a uniform aperture (about 2.5 at 15 dB down).
constexpr double usual_exponent = 2.2;
constexpr double exponent_spread = 0.25;
// No antenna is quite symmetric, and the less so the further down its flank.
constexpr double flank_error_per_db = 0.025;
// The prior scatter counts as this many samples.
constexpr double prior_samples = 5;
constexpr int shared_parameters = 3;

/// The least-squares problem, in the form that Eigen's solver asks for.
struct problem {
    const std::vector<level_sample>& samples;
    const lobe_prior& prior;
    const lobe_model& start;
    std::vector<double> sigmas_db;

    int per_lobe() const { return prior.fits_elevation ? 3 : 2; }
    int inputs() const
    {
        return shared_parameters + per_lobe() * static_cast<int>(start.lobes.size());
    }
    int values() const { return static_cast<int>(samples.size()) + inputs(); }

    /// Parameters are departures from the prior, in units of its width. Most of those
    /// widths are loose, and only keep a coarse scan from running away.
    double azimuth_width_deg(size_t i) const
    {
        return prior.beamwidth_deg /
               std::max(0.1, std::cos(to_rad(start.lobes[i].axis.elevation_deg)));
    }

    lobe_model model(const Eigen::VectorXd& x) const
    {
        lobe_model result = start;
        result.floor_db += 20 * x[0];
        result.beamwidth_deg =
            prior.beamwidth_deg * std::exp(prior.beamwidth_spread * x[1]);
        result.exponent = std::max(1.0, usual_exponent + exponent_spread * x[2]);
        for (size_t i = 0; i < result.lobes.size(); ++i) {
            const double* own = x.data() + shared_parameters + i * per_lobe();
            result.lobes[i].level_db += 5 * own[0];
            result.lobes[i].axis.azimuth_deg += azimuth_width_deg(i) * own[1];
            if (prior.fits_elevation)
                result.lobes[i].axis.elevation_deg += prior.beamwidth_deg * own[2];
        }
        return result;
    }

    int operator()(const Eigen::VectorXd& x, Eigen::VectorXd& errors) const
    {
        const lobe_model trial = model(x);
        for (size_t i = 0; i < samples.size(); ++i)
            errors.data()[i] =
                (trial.level_db(samples[i].pointing) - samples[i].level_db) /
                sigmas_db[i];
        errors.tail(inputs()) = x;
        return 0;
    }

    int df(const Eigen::VectorXd& x, Eigen::MatrixXd& jacobian) const
    {
        constexpr double nudge = 1e-6;
        Eigen::VectorXd here(values());
        Eigen::VectorXd there(values());
        (*this)(x, here);
        for (int k = 0; k < inputs(); ++k) {
            (*this)(x + nudge * Eigen::VectorXd::Unit(inputs(), k), there);
            jacobian.col(k) = (there - here) / nudge;
        }
        return 0;
    }
};

/// How well the model can be expected to know one sample.
struct sample_fit {
    double error_db = 0;
    double floor_share = 0;   ///< of the modelled power
    double half_widths = 1e9; ///< from the nearest lobe
    double pattern_db = 0;    ///< what uneven flanks and side lobes may add
};

sample_fit examine(const lobe_model& model, const level_sample& sample)
{
    const double level_db = model.level_db(sample.pointing);
    sample_fit result{ level_db - sample.level_db, from_db(model.floor_db - level_db) };
    double side_lobes = 0;
    for (const auto& each : model.lobes) {
        const double u =
            2 * separation_deg(each.axis, sample.pointing) / model.beamwidth_deg + 1e-9;
        result.half_widths = std::min(result.half_widths, u);
        // A uniform aperture's envelope, which rises steeply towards its first null.
        side_lobes += from_db(each.level_db - 13 - level_db) *
                      std::min({ 1.0, std::pow(u / 2.25, 12), std::pow(3.2 / u, 3) });
    }
    const double down_db =
        std::min(20.0, 3 * std::pow(result.half_widths, model.exponent));
    result.pattern_db = std::hypot(
        flank_error_per_db * down_db * (1 - result.floor_share), to_db(1 + side_lobes));
    return result;
}

/// The rms, which few samples give better than a median does, without its outliers.
double scatter_of(const std::vector<double>& errors_db)
{
    if (errors_db.size() < 4)
        return 0;
    const double limit_db = 4 * robust_sigma(errors_db);
    double squares = 0;
    for (const double error_db : errors_db)
        squares += std::pow(std::min(std::abs(error_db), limit_db), 2);
    return std::sqrt(squares / static_cast<double>(errors_db.size() - 1));
}

/// Sets the scatter, and each sample's expected error, from the model's residuals.
void weigh(const std::vector<level_sample>& samples,
           const lobe_prior& prior,
           bool is_fitted,
           lobe_fit& fit)
{
    std::vector<sample_fit> fits;
    std::vector<double> floor_errors_db;
    double all_squares = 0;
    double floor_squares = 0;
    double on_floor = 0;
    for (const auto& sample : samples) {
        fits.push_back(examine(fit.model, sample));
        all_squares += std::pow(fits.back().error_db, 2);
        if (fits.back().floor_share <= 0.5)
            continue;
        floor_squares += std::pow(fits.back().error_db, 2);
        ++on_floor;
        if (fits.back().half_widths > 4)
            floor_errors_db.push_back(fits.back().error_db);
    }
    const double floor_rms_db = std::sqrt(floor_squares / std::max(1.0, on_floor));

    const double parameters =
        static_cast<double>(fit.model.lobes.size()) * (prior.fits_elevation ? 3 : 2) + 1;
    double squares = 0;
    double count = 0;
    for (const auto& each : fits) {
        if (each.floor_share > 0.5 || each.half_widths > 2.05)
            continue;
        const double scatter_share =
            1 / (1 + std::pow(each.pattern_db / fit.scatter_db, 2));
        squares += scatter_share * each.error_db * each.error_db;
        ++count;
    }
    const double freedom = std::max(0.0, count - parameters);

    // A lobe has too few samples to show their scatter, so the floor lends its own. But a
    // floor far below the peak may be rough with side lobes alone, so it is believed only
    // as far as the lobe bears it out.
    double floor_scatter_db = scatter_of(floor_errors_db);
    if (samples.front().level_db - fit.model.floor_db > 20) {
        const double lobe_scatter_db =
            is_fitted ? std::sqrt(squares / std::max(1.0, freedom)) : 0;
        const bool is_scatter =
            floor_scatter_db < 3.5 && floor_scatter_db < 2.5 * lobe_scatter_db;
        floor_scatter_db =
            is_scatter ? floor_scatter_db : std::min(floor_scatter_db, 1.5);
    }
    fit.scatter_db = std::max(prior.scatter_db, floor_scatter_db);
    if (is_fitted)
        fit.scatter_db =
            std::sqrt((prior_samples * std::pow(fit.scatter_db, 2) + squares) /
                      (prior_samples + freedom));
    fit.residual_db = std::sqrt(
        all_squares / std::max(0.1, static_cast<double>(samples.size()) - parameters));

    const double roughness_db = std::max(0.0, floor_rms_db - fit.scatter_db);
    fit.sigmas_db.clear();
    for (const auto& each : fits)
        fit.sigmas_db.push_back(
            std::hypot(fit.scatter_db, each.floor_share * roughness_db, each.pattern_db));
}

} // namespace

double lobe_model::level_db(const direction& pointing) const
{
    double power = 1;
    for (const auto& each : lobes) {
        const double half_widths =
            2 * separation_deg(each.axis, pointing) / beamwidth_deg;
        if (half_widths < 8)
            power += from_db(each.level_db - floor_db -
                             3.0103 * std::pow(half_widths, exponent));
    }
    return floor_db + to_db(power);
}

double misfit(const lobe_model& model,
              const std::vector<level_sample>& samples,
              const std::vector<double>& sigmas_db)
{
    double sum = 0;
    for (size_t i = 0; i < samples.size(); ++i)
        sum += std::pow((model.level_db(samples[i].pointing) - samples[i].level_db) /
                            sigmas_db[i],
                        2);
    return sum;
}

lobe_fit fit_lobes(const std::vector<level_sample>& samples,
                   lobe_model start,
                   const lobe_prior& prior)
{
    start.beamwidth_deg = prior.beamwidth_deg;
    problem equations{ samples, prior, start, {} };
    Eigen::VectorXd x = Eigen::VectorXd::Zero(equations.inputs());
    lobe_fit fit{ start, prior.scatter_db };
    weigh(samples, prior, false, fit);
    // The weights depend on the model, so the two are refined in turn.
    for (int round = 0; round < 4; ++round) {
        equations.sigmas_db = fit.sigmas_db;
        Eigen::LevenbergMarquardt<problem> solver(equations);
        solver.parameters.maxfev = 40;
        solver.parameters.ftol = 1e-4;
        solver.minimize(x);
        fit.model = equations.model(x);
        weigh(samples, prior, true, fit);
    }

    equations.sigmas_db = fit.sigmas_db;
    Eigen::MatrixXd jacobian(equations.values(), equations.inputs());
    equations.df(x, jacobian);
    const Eigen::MatrixXd information = jacobian.transpose() * jacobian;
    const Eigen::MatrixXd covariance =
        information.ldlt().solve(Eigen::MatrixXd::Identity(x.size(), x.size()));
    for (size_t i = 0; i < fit.model.lobes.size(); ++i) {
        lobe& each = fit.model.lobes[i];
        const int azimuth =
            shared_parameters + static_cast<int>(i) * equations.per_lobe() + 1;
        each.sigma_deg =
            equations.azimuth_width_deg(i) * std::sqrt(covariance(azimuth, azimuth));
        if (prior.fits_elevation)
            each.elevation_sigma_deg =
                prior.beamwidth_deg * std::sqrt(covariance(azimuth + 1, azimuth + 1));
    }
    return fit;
}

} // namespace gr::emscan
