// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "spatial.h"
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/survey/comparison.h>

namespace gr::emscan::app {

/// Which survey to look at, and how. Shared by analyze, report and export.
struct findings_request {
    std::string campaign;
    std::optional<int64_t> survey;
    analysis_options options;
    std::string baseline;
    std::optional<int64_t> baseline_survey;
    norm_request norms;
    std::string tiles = usual_tiles;

    void declare(flags& flags);
    void declare_baseline(flags& flags);
    /// Says on stderr which survey it took, if there was a choice.
    survey_data load() const;
};

/// A survey with its analysis, which points into it.
class findings
{
public:
    explicit findings(const findings_request& request);
    findings(const findings&) = delete;
    findings& operator=(const findings&) = delete;
    ~findings() = default;

    const survey_analysis& analysis() const { return d_analysis; }
    const std::optional<survey_changes>& changes() const { return d_changes; }

    const spatial_findings& spatial() const { return d_spatial; }
    /// For a page, it also has the spectra and the map.
    json document(bool for_page) const;

    /// The bearings, what changed, and the summary of levels.
    void print_overview() const;
    void print_directions() const;

private:
    survey_data d_survey;
    survey_analysis d_analysis;
    std::optional<survey_changes> d_changes;
    spatial_findings d_spatial;
    std::string d_tiles;
};

/// Writes index.html, analysis.json and figures/ into `folder`, and returns the page's
/// path. A pass also gets the spectra nearest to the times in `chosen`.
std::string write_report(const findings& found,
                         const std::string& folder,
                         const std::vector<std::string>& chosen = {});

} // namespace gr::emscan::app
