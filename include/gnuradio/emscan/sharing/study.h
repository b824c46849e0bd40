// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/propagation/gas.h>
#include <gnuradio/emscan/sharing/deployment.h>
#include <gnuradio/emscan/sharing/study_result.h>
#include <functional>

namespace gr::emscan {

enum class study_kind {
    single_entry,
    pointing,
    density,
    aggregate,
    monte_carlo,
    telescope
};
/// "single-entry", and so on.
const std::vector<std::string>& study_kind_names();

/// One way in which a link stands to a sensor.
struct pointing_case {
    std::string name;
    size_t sensor = 0;
    double elevation_deg =
        missing; ///< of the link, in the sensor's azimuth; if missing, it is aimed at it
    bool is_aggregate = false; ///< all the links of the footprint stand so
};

struct telescope_options {
    std::vector<observatory> observatories;
    std::vector<telescope_receiver> receivers; ///< by rising frequency
    double continuum_hz = 8e9;
    double line_hz = 1e6;
    double integration_s = 2000;
    std::vector<double> freqs_hz;         ///< for the curves against angle and distance
    std::vector<double> offsets_deg{ 0 }; ///< for those against frequency
    double clutter_percent = 50;
    int clutter_edition = 1;
};

/// docs/studies.md describes each part.
struct study {
    std::string title;
    study_kind kind = study_kind::single_entry;
    std::vector<transmitter_class> transmitters;
    std::vector<passive_sensor> sensors;
    std::vector<protected_band> bands;
    frequency_band range;
    double step_hz = 0;
    double round_hz = 0; ///< unusable bands are also given rounded outwards to this
    double share_db = 3; ///< of the criterion, which is left to other services
    double ground_m = 0;
    double humidity_g_per_m3 = usual_humidity_g_per_m3;
    sampling runs;

    double reach_km = 2000;            ///< of a single entry, from the nadir
    std::vector<double> bandwidths_hz; ///< that a single entry may have
    std::vector<pointing_case> cases;
    std::vector<double> densities_per_km2;
    std::vector<elevation_spread> scenarios;
    bool by_density = true;
    bool by_population = false;
    bool uses_given_eirp =
        false; ///< the sensors' `aggregate_eirp_dbm`, in place of deployments
    telescope_options telescope;
};

/// Throws input_error, before any long work if the study is too large. `on_progress` gets
/// the share that is done.
study_result run_study(const study& plan,
                       const std::function<void(double)>& on_progress = {});

} // namespace gr::emscan
