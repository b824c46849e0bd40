// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/geodesy.h>
#include <gnuradio/emscan/base/units.h>
#include <gnuradio/emscan/doppler/curve.h>
#include <gnuradio/emscan/orbit/elements.h>

namespace gr::emscan {

struct locator_options {
    double height_m = 0; ///< of the emitter, over the ellipsoid
    /// One sigma along the track. If missing, it follows from the elements' age and drag.
    double orbit_error_m = missing;
    double clock_error_s = 0; ///< one sigma of the curve's times
    /// Where a reference has put the times right, this is left of both along the track.
    double timing_error_s = missing;
};

struct position_candidate {
    geo_position place;
    double probability = 0;
    error_ellipse ellipse95; ///< if this candidate is the right one
    /// The rest belongs to one pass, and is missing in a joint solution.
    std::optional<utc_ns> tca;
    double cross_track_deg =
        missing;              ///< at the Earth's centre; positive left of the track
    double freq_hz = missing; ///< as sent, at closest approach
    double drift_hz_per_s = missing;
};

struct doppler_solution {
    std::vector<position_candidate> candidates; ///< one or two, the likelier first
    std::vector<std::string> cautions;          ///< empty for a good one
    size_t points = 0;
    size_t outliers = 0;
    double residual_hz = missing; ///< rms of the points that were kept

    std::string quality() const { return cautions.empty() ? "good" : cautions.front(); }
};

/// Finds the place on the Earth at the other end of a link with one satellite. The link's
/// direction does not matter. See docs/locating.md for the method. One object serves one
/// thread at a time.
class pass_locator
{
public:
    explicit pass_locator(const locator_options& options = {});
    ~pass_locator();

    /// Solves one pass, and keeps it for joint(). Throws input_error if the curve has
    /// fewer than four times (three for a beacon) or fits no place, and orbit_error.
    doppler_solution add(const doppler_curve& curve, const element_set& elements)
    {
        return add(curve, elements, d_options);
    }
    doppler_solution add(const doppler_curve& curve,
                         const element_set& elements,
                         const locator_options& options);

    /// Takes all the passes so far as one emitter, whose frequency may change between
    /// them. Throws input_error if there are none.
    doppler_solution joint() const;

    /// Keeps a pass that has been solved before, with the side that is known to be right.
    /// It serves joint_near() alone, and is much quicker than add(). Throws as that does.
    void keep(const doppler_curve& curve,
              const element_set& elements,
              const locator_options& options,
              const geo_position& side);
    /// The joint solution nearest to a place.
    position_candidate joint_near(const geo_position& start) const;

private:
    struct solved_pass;
    locator_options d_options;
    std::vector<solved_pass> d_passes;
    std::vector<solved_pass> d_kept;
};

} // namespace gr::emscan
