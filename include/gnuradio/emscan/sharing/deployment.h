// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sharing/parties.h>
#include <cstdint>

namespace gr::emscan {

/// Transmitters of one class in a footprint, at random azimuths.
struct deployment {
    transmitter_class transmitter;
    int64_t count = 0;
    double sensor_elevation_deg = 90;
    double freq_hz = 0;
};

struct sampling {
    int64_t runs = 100'000;
    uint64_t seed = 1;
    size_t threads = 0; ///< zero for all cores; it never changes a result
};

/// A value with its 95 % confidence interval. A bound that the runs cannot give is
/// missing.
struct bounded {
    double value = missing;
    double low = missing;
    double high = missing;
};

/// The sum that many random deployments send towards a sensor. Its levels are EIRPs in
/// the terms of the class's `level_dbm`, so add its `share_db`.
class aggregate_levels
{
public:
    static constexpr double most_runs = 1e8;

    /// Throws input_error.
    aggregate_levels(const deployment& plan, const sampling& how);

    /// The level that this share of deployments passes, from order statistics.
    bounded passed_by(double percent) const;
    /// The share that passes a level, with Clopper and Pearson's interval.
    bounded percent_above(double level_dbm) const;
    double highest_dbm() const { return to_db(d_powers.front()); }
    double mean_dbm() const;

private:
    std::vector<float> d_powers; ///< the highest first
};

} // namespace gr::emscan
