// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/solution.h>

namespace gr::emscan {

struct site_rules {
    double radius_km = 50; ///< solutions this near, and within `span_hz`, are one site
    double span_hz = 100e3;
    int64_t alert_passes = 8;
    double alert_radius_km = 12; ///< of the iterated estimate
};

/// Throws input_error.
void validate(const site_rules& rules);

struct place_estimate {
    geo_position place;
    double radius_km = missing;
};

/// SM.2258's mean, whose radius is the root sum of squares of the sample standard
/// deviations. Near a pole, where longitudes mean little, it is taken on the tangent
/// plane.
place_estimate mean_estimate(const std::vector<geo_position>& places);

struct trim_step {
    size_t count = 0;
    place_estimate estimate;
};
/// Drops the farthest tenth, again and again, until the radius shrinks by under 0.18.
std::vector<trim_step> trim_steps(std::vector<geo_position> places);
/// The step, after the first, whose radius shrank by the share nearest to 0.18.
size_t chosen_step(const std::vector<double>& radii_km);
place_estimate iterated_estimate(std::vector<geo_position> places);

/// Ours, from the real sides' positions, one for each pass. Its radius holds the truth 95
/// % of the time.
place_estimate
robust_estimate(const std::vector<std::vector<const pass_solution*>>& passes);

/// What the field team found.
struct site_feedback {
    std::optional<utc_ns> closed;
    std::optional<geo_position> position;
    std::string country;
    std::string city;
    std::string equipment;
    double assigned_hz = missing;
    std::string assigned_band;
    std::string emission_class;
    std::string power;
    std::string cause;
    std::string action;
    std::string remarks;
    /// Our best estimate when it was recorded.
    double error_km = missing;
    double radius_km = missing;
};

/// What the last alert said.
struct alert_state {
    int64_t revision = 0;
    place_estimate best;
    frequency_band band;
    utc_ns last = 0;
};

struct interference_site {
    int64_t id = 0;
    int64_t passes = 0;
    int64_t solutions = 0;
    place_estimate mean;
    place_estimate iterated;
    place_estimate best;
    int64_t curves = 0; ///< that `best` was fitted to
    /// Where it may be instead, while the passes have not settled the side.
    std::optional<geo_position> mirror;
    double spread_km = 0; ///< the median distance of its solutions
    frequency_band band{ missing, missing };
    double mean_hz = missing;
    utc_ns first = 0;
    utc_ns last = 0;
    curve_kind kind = curve_kind::unknown;
    int64_t passes_since_closing = 0;
    alert_state alerted;
    site_feedback feedback;

    /// A closed site opens again once two later passes have heard it.
    bool is_open() const { return !feedback.closed || passes_since_closing >= 2; }
    bool meets(const site_rules& rules) const;
    /// Why an alert is due: "new", "moved", "sharper", "new frequency" or "heard again".
    /// Else empty.
    std::string alert_reason(const site_rules& rules) const;
};

struct stored_curve {
    located_curve located;
    element_set satellite;
};
using curve_loader = std::function<stored_curve(int64_t curve_id)>;

/// Works out all but the id, the alert and the feedback from a site's solutions.
void summarise(interference_site& site,
               const std::vector<pass_solution>& members,
               const site_rules& rules,
               const curve_loader& load = {});

/// Sets each solution's real side, and returns its group. The first groups are the
/// `known` sites, and the rest are new.
std::vector<size_t> group_solutions(std::vector<pass_solution>& solutions,
                                    const std::vector<interference_site>& known,
                                    const site_rules& rules);

} // namespace gr::emscan
