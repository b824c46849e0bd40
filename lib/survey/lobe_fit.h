// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/beams.h>

namespace gr::emscan {

struct lobe {
    direction axis;
    double level_db = 0;
    double sigma_deg = 0;
    double elevation_sigma_deg = missing;
};

/// Lobes of one shape on a flat floor. Off its axis a lobe falls by
/// 3 dB * (angle / half the beamwidth) ^ exponent; a Gaussian has exponent 2.
struct lobe_model {
    std::vector<lobe> lobes;
    double floor_db = 0;
    double beamwidth_deg = 30;
    double exponent = 2.2;

    double level_db(const direction& pointing) const;
};

/// What is known before the fit.
struct lobe_prior {
    double beamwidth_deg = 30;
    double beamwidth_spread = 0.1; ///< of its logarithm
    double scatter_db = 0.5;
    bool fits_elevation = false;
};

struct lobe_fit {
    lobe_model model;
    double scatter_db = 0;         ///< of the levels in the lobes
    double residual_db = 0;        ///< rms over all samples
    std::vector<double> sigmas_db; ///< the error expected of each sample
};

/// Weighted least squares in dB, from `start`. `samples` must be sorted, strongest first.
lobe_fit fit_lobes(const std::vector<level_sample>& samples,
                   lobe_model start,
                   const lobe_prior& prior);

/// The sum of squared errors, each in units of its sigma.
double misfit(const lobe_model& model,
              const std::vector<level_sample>& samples,
              const std::vector<double>& sigmas_db);

} // namespace gr::emscan
