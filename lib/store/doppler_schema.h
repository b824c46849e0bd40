// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::emscan {

/// The tables for passes, solutions and sites. A campaign of surveys alone may lack them.
inline constexpr const char* doppler_tables = R"(
CREATE TABLE reception (
    id INTEGER PRIMARY KEY, uid TEXT NOT NULL UNIQUE,
    sat INTEGER, name TEXT, epoch_ns INTEGER, mean_motion_rev_per_day REAL,
    eccentricity REAL, inclination_deg REAL, node_deg REAL, perigee_deg REAL,
    mean_anomaly_deg REAL, bstar REAL, start_ns INTEGER, end_ns INTEGER,
    source TEXT, lut TEXT, lat_deg REAL, lon_deg REAL, height_m REAL,
    orbit INTEGER, simulated INTEGER, expected_bursts INTEGER, received_bursts INTEGER,
    reference TEXT, correction_s REAL, correction_hz REAL,
    steady_hz BLOB, products INTEGER, locked_share REAL,
    picture_start_ns INTEGER, picture_row_s REAL, picture_low_hz REAL, picture_bin_hz REAL,
    picture_columns INTEGER, picture_base_db REAL, picture BLOB
);
CREATE TABLE curve (
    id INTEGER PRIMARY KEY,
    reception_id INTEGER NOT NULL REFERENCES reception (id) ON DELETE CASCADE,
    number INTEGER, source TEXT, kind TEXT, group_number INTEGER, width_hz REAL, hex_id TEXT,
    height_m REAL, orbit_error_m REAL, clock_error_s REAL, timing_error_s REAL, error TEXT,
    expected_bursts INTEGER, received_bursts INTEGER,
    cautions TEXT, outliers INTEGER, residual_hz REAL,
    a_lat_deg REAL, a_lon_deg REAL, a_probability REAL,
    a_major_km REAL, a_minor_km REAL, a_azimuth_deg REAL,
    a_tca_ns INTEGER, a_cta_deg REAL, a_freq_hz REAL, a_drift_hz_per_s REAL,
    b_lat_deg REAL, b_lon_deg REAL, b_probability REAL,
    b_major_km REAL, b_minor_km REAL, b_azimuth_deg REAL,
    b_tca_ns INTEGER, b_cta_deg REAL, b_freq_hz REAL, b_drift_hz_per_s REAL,
    start_ns INTEGER, offsets_s BLOB, freqs_hz BLOB, snrs_db BLOB
);
CREATE TABLE burst (
    reception_id INTEGER NOT NULL REFERENCES reception (id) ON DELETE CASCADE,
    hex TEXT, hex_id TEXT, damaged INTEGER, country INTEGER, protocol TEXT,
    self_test INTEGER, test_coded INTEGER,
    lat_deg REAL, lon_deg REAL, height_m REAL, position_step_km REAL,
    time_ns INTEGER, freq_hz REAL, cn0_dbhz REAL, bit_rate_hz REAL,
    time_code INTEGER, arrival_ns INTEGER, live INTEGER, level_dbm REAL, time_error_s REAL
);
CREATE TABLE lost_burst (
    reception_id INTEGER NOT NULL REFERENCES reception (id) ON DELETE CASCADE,
    hex_id TEXT, time_ns INTEGER, freq_hz REAL, cause TEXT
);
CREATE TABLE solution (
    id INTEGER PRIMARY KEY AUTOINCREMENT, fingerprint INTEGER NOT NULL UNIQUE,
    curve_id INTEGER REFERENCES curve (id) ON DELETE CASCADE,
    sat_id TEXT, orbit INTEGER, lut TEXT, a_probability REAL,
    a_lat_deg REAL, a_lon_deg REAL, a_tca_ns INTEGER, a_cta_deg REAL, a_bias_hz REAL,
    a_major_km REAL, a_minor_km REAL, a_azimuth_deg REAL,
    b_lat_deg REAL, b_lon_deg REAL, b_tca_ns INTEGER, b_cta_deg REAL, b_bias_hz REAL,
    b_major_km REAL, b_minor_km REAL, b_azimuth_deg REAL,
    kind TEXT, hex_id TEXT, quality TEXT,
    expected_bursts INTEGER, received_bursts INTEGER, sideband INTEGER
);
CREATE TABLE member (
    solution_id INTEGER PRIMARY KEY REFERENCES solution (id) ON DELETE CASCADE,
    site_id INTEGER NOT NULL, side INTEGER NOT NULL CHECK (side IN (0, 1))
);
CREATE TABLE site (
    id INTEGER PRIMARY KEY, stale INTEGER, cell INTEGER, mirror_cell INTEGER,
    passes INTEGER, solutions INTEGER,
    mean_lat_deg REAL, mean_lon_deg REAL, mean_radius_km REAL,
    iterated_lat_deg REAL, iterated_lon_deg REAL, iterated_radius_km REAL,
    best_lat_deg REAL, best_lon_deg REAL, best_radius_km REAL,
    low_hz REAL, high_hz REAL, mean_hz REAL, first_ns INTEGER, last_ns INTEGER, kind TEXT,
    revision INTEGER, curves INTEGER,
    mirror_lat_deg REAL, mirror_lon_deg REAL, mirror_height_m REAL,
    spread_km REAL, passes_since_closing INTEGER,
    alerted_lat_deg REAL, alerted_lon_deg REAL, alerted_radius_km REAL,
    alerted_low_hz REAL, alerted_high_hz REAL, alerted_last_ns INTEGER,
    closed_ns INTEGER, true_lat_deg REAL, true_lon_deg REAL, true_height_m REAL,
    country TEXT, city TEXT, equipment TEXT, assigned_hz REAL, assigned_band TEXT,
    emission_class TEXT, power TEXT, cause TEXT, action_taken TEXT, remarks TEXT,
    error_km REAL, claimed_km REAL
);
CREATE TABLE alert (
    id INTEGER PRIMARY KEY, site_id INTEGER NOT NULL, reason TEXT,
    passes INTEGER, solutions INTEGER,
    mean_lat_deg REAL, mean_lon_deg REAL, mean_radius_km REAL,
    iterated_lat_deg REAL, iterated_lon_deg REAL, iterated_radius_km REAL,
    best_lat_deg REAL, best_lon_deg REAL, best_radius_km REAL,
    low_hz REAL, high_hz REAL, mean_hz REAL, first_ns INTEGER, last_ns INTEGER, kind TEXT,
    revision INTEGER,
    UNIQUE (site_id, revision)
);
CREATE TABLE delivery (
    alert_id INTEGER NOT NULL REFERENCES alert (id), channel TEXT NOT NULL, state INTEGER,
    PRIMARY KEY (alert_id, channel)
);
CREATE TABLE property (name TEXT PRIMARY KEY, value REAL);
CREATE INDEX curve_by_reception ON curve (reception_id);
CREATE INDEX burst_by_reception ON burst (reception_id);
CREATE INDEX lost_burst_by_reception ON lost_burst (reception_id);
CREATE INDEX solution_by_curve ON solution (curve_id) WHERE curve_id IS NOT NULL;
CREATE INDEX member_by_site ON member (site_id);
CREATE INDEX site_by_cell ON site (cell);
CREATE INDEX site_by_mirror ON site (mirror_cell);
CREATE INDEX stale_sites ON site (id) WHERE stale;
)";

} // namespace gr::emscan
