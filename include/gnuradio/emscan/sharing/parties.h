// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/propagation/reference_patterns.h>
#include <vector>

/// Those who would share a band, in the terms of Report ITU-R SM.2450.
namespace gr::emscan {

/// Drawn evenly in a deployment. A single entry takes `high`.
struct value_range {
    double low = 0;
    double high = 0;
};

/// How antennas are tilted.
struct elevation_spread {
    std::string name;
    value_range usual_deg;
    double sigma_deg = missing; ///< makes them normal about the middle of that range, and
                                ///< cut at its ends
    double steep_percent = 0;   ///< lie evenly in `steep_deg` instead
    value_range steep_deg;
    bool is_aimed = false; ///< all are tilted to the sensor, at any azimuth
};

enum class level_kind { eirp_per_ghz, eirp, power };
enum class wall_kind { fixed, traditional, efficient };

struct transmitter_class {
    std::string name;
    level_kind level_is = level_kind::eirp_per_ghz;
    value_range level_dbm;
    double bandwidth_hz = missing; ///< needed unless the level is a density
    value_range gain_dbi;
    pattern_kind pattern = pattern_kind::isotropic; ///< for aggregates
    pattern_kind single_pattern = pattern_kind::isotropic;
    double beamwidth_deg = missing;
    bool falls_to_120 = false;
    elevation_spread elevations;
    double density_per_km2 = missing;
    double per_inhabitant = missing;
    double active_percent = 100;
    double indoor_percent = 0;
    wall_kind wall = wall_kind::fixed; ///< the others are drawn from P.2109
    double wall_loss_db = 0;

    /// What to add to `level_dbm` for the part of it in a victim's bandwidth.
    double share_db(double reference_hz) const;
    /// On its axis, at its highest level and gain.
    double peak_eirp_dbm(double reference_hz) const;
    reference_pattern antenna(pattern_kind kind, double peak_dbi, double freq_hz) const;
};

enum class scan_kind { nadir, conical, limb };

/// From a place on a spherical Earth to a sensor, without refraction.
struct sight_line {
    double elevation_deg = 90;
    double slant_km = 0;
    double gain_dbi = 0; ///< the sensor's, towards that place
};

struct passive_sensor {
    std::string name;
    scan_kind scan = scan_kind::nadir;
    double height_km = missing;
    double off_nadir_deg = 0;
    double tangent_km = 0; ///< the lowest height that a limb sounder looks through
    double gain_dbi = missing;
    double footprint_km2 = missing;
    double inhabitants = missing; ///< of that footprint
    double aggregate_eirp_dbm =
        missing; ///< a known one, in the band's reference bandwidth

    /// To its footprint, or to the place under a limb sounder. Throws input_error if the
    /// beam misses the Earth.
    sight_line sight() const;
    /// To a place so far from its nadir, in the plane of its beam. RS.1813 gives the
    /// gain.
    sight_line sight_at(double ground_km) const;
};

/// The level that may be passed in only so many cases.
struct criterion {
    double level_dbw = missing; ///< missing if such sensors do not use the band
    double reference_hz = 200e6;
    double percent = 0.01;
};

struct protected_band {
    std::string name;
    frequency_band edges;
    criterion surface; ///< for nadir and conical scans
    criterion limb{ missing, 3e6, 1 };

    const criterion& of(const passive_sensor& sensor) const
    {
        return sensor.scan == scan_kind::limb ? limb : surface;
    }
};

struct observatory {
    std::string name;
    double height_m = 0;
};

/// A telescope's receiver at one frequency.
struct telescope_receiver {
    double freq_hz = 0;
    double antenna_k = 0;
    double receiver_k = 0;
};

struct population_cell {
    geo_position place;
    double inhabitants = 0;
};

/// Of the cells whose middles lie in a round footprint.
double inhabitants_within(const std::vector<population_cell>& cells,
                          const geo_position& centre,
                          double footprint_km2);

} // namespace gr::emscan
