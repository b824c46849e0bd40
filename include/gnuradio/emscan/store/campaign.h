// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/measurement.h>
#include <memory>

namespace gr::emscan {

namespace sql {
class database;
}

/// The format that this release writes, kept in SQLite's `user_version`.
inline constexpr int campaign_version = 1;

struct survey_listing {
    survey_info info;
    int64_t measurements = 0;
};

/// A campaign: one SQLite file that holds any number of surveys and passes
/// (docs/files.md). Each write is one transaction, on the disk before the call returns.
/// Other processes may read meanwhile. One object serves one thread at a time.
///
/// A file that is missing, foreign or from a later release throws input_error, and a
/// failing disk throws std::runtime_error.
class campaign
{
public:
    enum class access { read, write };

    /// With write access a missing file is made.
    campaign(const std::string& path, access mode);
    ~campaign();

    /// Stores a survey with its measurements so far, all or nothing, and returns its id.
    int64_t add_survey(const survey_data& survey);
    /// Throws if the survey already has this step.
    void add_measurement(int64_t survey_id, const measurement& entry);

    /// The survey for a pass: that of the same satellite which was cut short while this
    /// slot's time had begun, or else a new one.
    int64_t begin_pass(const survey_info& info, const tracked_pass& pass);
    /// When the newest pass was last measured; zero if none was.
    utc_ns last_pass_time() const;

    /// Oldest first.
    std::vector<survey_listing> surveys() const;
    /// The survey with this id, or the newest that has measurements.
    survey_data load(std::optional<int64_t> survey_id = {},
                     bool with_spectra = true) const;

    const std::string& path() const { return d_path; }
    /// For the other parts of the store.
    const sql::database& database() const { return *d_database; }

private:
    void add_pass(int64_t survey_id, const tracked_pass& pass);
    std::optional<tracked_pass> load_pass(int64_t survey_id) const;

    std::string d_path;
    std::unique_ptr<sql::database> d_database;
};

} // namespace gr::emscan
