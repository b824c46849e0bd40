// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/doppler/locator.h>
#include <gnuradio/emscan/orbit/passes.h>

namespace gr::emscan {

/// Received over sent frequency, less one. All of these throw orbit_error.
double doppler_shift(const sgp4& orbit, const geo_position& place, utc_ns time);

/// Each point's frequency, less what a candidate of one pass gives.
std::vector<double> residuals_hz(const doppler_curve& curve,
                                 const element_set& elements,
                                 const position_candidate& candidate);

/// The places under the satellite, at most `step_s` apart.
std::vector<geo_position>
ground_track(const element_set& elements, const time_span& span, double step_s);

/// The revolution that is under way, counted at the ascending node as the elements count.
int64_t orbit_number(const element_set& elements, utc_ns time);

/// What an emitter at a known place says of a pass's errors.
struct reference_fit {
    double time_s =
        0; ///< to add to the times; it takes in the orbit's error along the track
    double time_sigma_s = 0;
    double sent_hz = 0;
    double residual_hz = 0;
};

/// Gives nothing unless the curve has four points, and some on each side of its closest
/// approach.
std::optional<reference_fit> fit_reference(const doppler_curve& curve,
                                           const element_set& elements,
                                           const geo_position& place);

} // namespace gr::emscan
