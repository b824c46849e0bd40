// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <optional>
#include <vector>

namespace gr::emscan {

/// Mean elements for SGP4, as a TLE or an OMM gives them.
struct element_set {
    int64_t number = 0; ///< in the satellite catalogue
    std::string name;   ///< may be empty
    utc_ns epoch = 0;
    double mean_motion_rev_per_day = 0;
    double eccentricity = 0;
    double inclination_deg = 0;
    double node_deg = 0; ///< right ascension of the ascending node
    double perigee_deg = 0;
    double mean_anomaly_deg = 0;
    double bstar = 0;       ///< drag, per Earth radius
    int64_t revolution = 0; ///< at the epoch; zero if it is not given

    double period_s() const { return 86400 / mean_motion_rev_per_day; }
    /// "NOAA 19 (33591)", or the number alone.
    std::string label() const;
};

/// Throws input_error naming the first value that no orbit can have.
void validate(const element_set& elements);

/// A catalogue number in digits or in Alpha-5, where A0000 is 100000.
std::optional<int64_t> parse_catalog_number(std::string_view text);

/// The satellite with this number or name, at the epoch nearest to `time`. A name may
/// lack its bracketed end, or be any part that fits one satellite. Throws input_error.
element_set
find_satellite(const std::vector<element_set>& sets, std::string_view id, utc_ns time);

/// Every set of that satellite. Throws input_error.
std::vector<element_set> sets_of(const std::vector<element_set>& sets,
                                 std::string_view id);

/// For each satellite, in the order of their numbers, the set nearest to `time`.
std::vector<element_set> nearest_sets(const std::vector<element_set>& sets, utc_ns time);

/// Whether `time` is more than 7 days from the epoch, or 30 for a deep-space orbit.
bool is_old(const element_set& elements, utc_ns time);
/// A warning that says so.
std::string age_warning(const element_set& elements, utc_ns time);

} // namespace gr::emscan
