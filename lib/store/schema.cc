// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_schema.h"
#include "rows.h"
#include "schema.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/store/campaign.h>
#include <regex>

namespace gr::emscan {
namespace {

constexpr int64_t application_id = 0x454D5343; // "EMSC"

// A released version never changes. A later one adds a migration from it.
constexpr const char* version_1 = R"(
CREATE TABLE survey (
    id INTEGER PRIMARY KEY,
    uid TEXT NOT NULL UNIQUE DEFAULT (lower(hex(randomblob(16)))),
    site TEXT, lat_deg REAL, lon_deg REAL, height_m REAL, antenna_height_m REAL,
    beamwidth_deg REAL, side_lobe_db REAL, pointing_sigma_deg REAL, sky_above_deg REAL,
    threshold_db REAL, receiver_noise_db REAL, simulated INTEGER, planned_steps INTEGER
);
CREATE TABLE setting (
    survey_id INTEGER NOT NULL REFERENCES survey (id),
    name TEXT NOT NULL, value TEXT NOT NULL
);
CREATE TABLE measurement (
    id INTEGER PRIMARY KEY,
    survey_id INTEGER NOT NULL REFERENCES survey (id),
    step INTEGER, antenna TEXT, role TEXT, polarization TEXT,
    azimuth_deg REAL, elevation_deg REAL,
    commanded_azimuth_deg REAL, commanded_elevation_deg REAL,
    lat_deg REAL, lon_deg REAL, height_m REAL, repeats INTEGER, overflows INTEGER,
    noise_db REAL, noise_corrected_db REAL, mean_db REAL, peak_db REAL, peak_hz REAL,
    max_hold_db REAL, bins INTEGER, missing_bins INTEGER, class TEXT,
    time_ns INTEGER, duration_s REAL, low_hz REAL, bin_hz REAL, rbw_hz REAL, unit TEXT,
    frames INTEGER, effective_averages REAL,
    structure TEXT, unsteady_low_hz REAL, unsteady_high_hz REAL,
    gaps INTEGER, bad_frames INTEGER, clipped_samples INTEGER,
    axis_hz BLOB, average BLOB, max_hold BLOB,
    UNIQUE (survey_id, step)
);
CREATE TABLE pass (
    survey_id INTEGER PRIMARY KEY REFERENCES survey (id),
    sat INTEGER, start_ns INTEGER, end_ns INTEGER, freq_hz REAL, bandwidth_hz REAL, plan TEXT
);
CREATE TABLE element_set (
    survey_id INTEGER NOT NULL REFERENCES survey (id),
    sat INTEGER, name TEXT, epoch_ns INTEGER, mean_motion_rev_per_day REAL,
    eccentricity REAL, inclination_deg REAL, node_deg REAL, perigee_deg REAL,
    mean_anomaly_deg REAL, bstar REAL,
    UNIQUE (survey_id, sat)
);
CREATE INDEX setting_by_survey ON setting (survey_id);
)";

bool is_blank(const sql::database& database)
{
    return single_value(database, "SELECT count(*) FROM sqlite_master") == 0;
}

/// A reader makes them in memory, empty, and leaves the file as it is.
void add_doppler_tables(const sql::database& database, bool writable)
{
    const auto are_absent = [&] {
        return single_value(
                   database,
                   "SELECT count(*) FROM sqlite_master WHERE name = 'reception'") == 0;
    };
    if (!are_absent())
        return;
    if (!writable) {
        database.execute(std::regex_replace(
            doppler_tables, std::regex("CREATE TABLE"), "CREATE TEMP TABLE"));
        return;
    }
    sql::transaction creation(database);
    if (are_absent())
        database.execute(doppler_tables);
    creation.commit();
}

} // namespace

void prepare_schema(const sql::database& database, const std::string& path, bool writable)
{
    if (writable && is_blank(database)) {
        database.execute("PRAGMA journal_mode = WAL");
        sql::transaction creation(database);
        if (is_blank(database)) // another process may have got there first
            database.execute(
                fmt::format("{} PRAGMA application_id = {}; PRAGMA user_version = 1",
                            version_1,
                            application_id));
        creation.commit();
    }
    if (single_value(database, "PRAGMA application_id") != application_id)
        throw input_error(path + (is_blank(database)
                                      ? " is empty"
                                      : " is a database, but not a campaign"));
    if (const int64_t version = single_value(database, "PRAGMA user_version");
        version > campaign_version)
        throw input_error(fmt::format("{} has format version {}, and this release reads "
                                      "up to {}; upgrade gr-emscan",
                                      path,
                                      version,
                                      campaign_version));
    // The cache grows only as it is used, and a million solutions need it.
    database.execute("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON; PRAGMA "
                     "cache_size = -65536; PRAGMA temp_store = MEMORY");
    add_doppler_tables(database, writable);
}

} // namespace gr::emscan
