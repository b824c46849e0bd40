// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/bearings.h>
#include <gnuradio/emscan/survey/pass_analysis.h>

namespace gr::emscan {

/// Over a set of directions. The average is of linear power.
struct level_range {
    double average_db = missing;
    double max_db = missing;
    double min_db = missing;
};

struct level_summary {
    size_t directions = 0;
    level_range peak;
    level_range mean;
    level_range noise;
    level_range noise_corrected;
};

level_summary summarize(const std::vector<const measurement*>& scan);

/// A value that is given here replaces the one stored with the survey.
struct analysis_options {
    double threshold_db = missing; ///< an absolute level, in the survey's unit
    double beamwidth_deg = missing;
    double min_excess_db = 3;
};

/// The findings of one survey. It points into the survey, which must outlive it.
struct survey_analysis : bearing_findings {
    const survey_data* survey = nullptr;
    std::vector<const measurement*> scan; ///< the directional measurements
    level_unit unit = level_unit::db;
    double threshold_db = missing;
    level_summary summary;
    level_summary ground;
    level_summary sky;
    std::optional<pass_findings>
        pass; ///< in place of bearings, where a satellite was followed

    bool is_sky(const direction& way) const
    {
        return way.elevation_deg > survey->info.sky_above_deg;
    }
};

/// Throws input_error if the survey is empty or mixes units.
survey_analysis analyze(const survey_data& survey, const analysis_options& options);

} // namespace gr::emscan
