// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/reception.h>

namespace gr::emscan {

struct solution_side {
    geo_position place{ missing, missing };
    std::optional<utc_ns> tca;
    double cta_deg = missing;
    double bias_hz = missing; ///< from 406.025 MHz
    error_ellipse ellipse95{ missing, missing, missing };

    bool exists() const { return !std::isnan(place.lat_deg); }
};

/// A row of SM.2258's solution table: one curve of one pass.
struct pass_solution {
    int64_t id = 0; ///< in its campaign
    std::string sat;
    std::optional<int64_t> orbit;
    std::string lut;
    double a_probability = 0.5;
    std::array<solution_side, 2> sides; ///< A and B, which may be absent

    curve_kind kind = curve_kind::unknown;
    std::string hex_id;
    std::string quality;
    burst_count during;
    std::optional<int64_t> curve_id; ///< in its campaign, where the curve is kept
    bool is_sideband = false;

    /// Where it has been grouped.
    std::optional<int64_t> site;
    size_t real_side = 0;

    const solution_side& real() const { return sides.at(real_side); }
    const solution_side& mirror() const { return sides.at(1 - real_side); }
    double probability(size_t side) const
    {
        return side == 0 ? a_probability : 1 - a_probability;
    }
    /// That of either side, or zero.
    utc_ns time() const { return real().tca.value_or(mirror().tca.value_or(0)); }
    double freq_hz() const;
    /// Beacons, and curves that fit badly, are kept out of the sites.
    bool is_interference() const;
    /// The same for the same solution, whichever file it came through.
    int64_t fingerprint() const;
};

/// The curve must have a solution.
pass_solution solution_row(const reception& pass, const located_curve& located);

/// Whether two solutions came from one pass of one satellite, at whichever stations.
bool is_same_pass(const pass_solution& one, const pass_solution& other);

/// The solutions of each pass, the earliest first.
std::vector<std::vector<const pass_solution*>>
by_pass(const std::vector<pass_solution>& solutions);

} // namespace gr::emscan
