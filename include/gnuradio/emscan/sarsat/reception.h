// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/doppler/curve_finder.h>
#include <gnuradio/emscan/doppler/locator.h>
#include <gnuradio/emscan/orbit/passes.h>
#include <gnuradio/emscan/sarsat/processed_data.h>

namespace gr::emscan {

struct burst_count {
    int64_t expected = 0;
    int64_t received = 0;

    /// "high" where half or more were lost, "medium" from a quarter, else "low". Empty
    /// where none was expected.
    std::string impact() const;
};

struct lost_burst {
    std::string hex_id;
    utc_ns time = 0;          ///< to a few seconds
    double freq_hz = missing; ///< at the satellite
    /// "wideband noise", "interferer" or "unknown".
    std::string cause;
};

struct located_curve {
    doppler_curve curve;
    locator_options options;
    std::optional<doppler_solution> solution;
    std::string error;  ///< why there is none
    burst_count during; ///< the beacons' bursts while it was heard
};

/// What a reference beacon made of a pass. It has been applied to the curves.
struct pass_correction {
    std::string reference; ///< its ID; empty if there was none
    double time_s = 0;
    double freq_hz = 0;
};

/// All that one station made of one pass of one satellite.
struct reception {
    int64_t id = 0;     ///< in its campaign
    std::string source; ///< the input's name
    std::string lut;    ///< the station's name
    std::optional<geo_position> station;
    element_set satellite;
    int64_t orbit = 0;
    time_span when;
    bool simulated = false;

    std::vector<located_curve> curves;
    std::vector<beacon_burst> bursts;
    std::vector<lost_burst> lost;
    burst_count throughput;
    pass_correction correction;
    set_aside others;
    waterfall picture;
    double locked_share = missing; ///< of the time, for a downlink
};

struct reference_beacon {
    std::string hex_id;
    geo_position position;
    double freq_hz = missing;
};

/// "ID@LAT,LON[,HEIGHT_M][@FREQ]". Throws input_error.
reference_beacon parse_reference(std::string_view text);

struct solving_options {
    locator_options locator;
    processor_constants processor;
    std::vector<reference_beacon> references;
};

/// One curve for each ID and each pass of the satellite over it.
std::vector<doppler_curve> beacon_curves(const std::vector<beacon_burst>& bursts,
                                         double period_s);

/// Adds the beacons' curves, corrects the pass by a reference beacon, locates every curve
/// and counts the lost bursts. A curve that cannot be located gets its `error`.
/// `progress` gets the share that is done. Throws orbit_error.
void solve_reception(reception& pass,
                     const solving_options& options,
                     const std::function<void(double)>& progress = {});

} // namespace gr::emscan
