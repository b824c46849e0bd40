// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "command.h"
#include "json_output.h"
#include <gnuradio/emscan/formats/map_features.h>
#include <gnuradio/emscan/survey/fixes.h>
#include <gnuradio/emscan/survey/norms.h>

namespace gr::emscan::app {

/// The flags for norms.
struct norm_request {
    std::string list_path;
    std::string mapping_path;
    std::string curves_path;
    norm_options options;
    norm_receiver receiver{ {}, missing, missing, missing };

    void declare(flags& flags);
};

/// A survey's findings on the ground: its norms, and its fixes with the campaign's other
/// sites.
class spatial_findings
{
public:
    /// Its warnings are added to the analysis, which must outlive it.
    spatial_findings(survey_analysis& analysis,
                     const norm_request& request,
                     const std::string& campaign_path,
                     const analysis_options& options);

    const std::optional<norm_findings>& norms() const { return d_norms; }
    const std::vector<cross_fix>& fixes() const { return d_fixes; }
    /// Null if it has none.
    const cross_fix* fix_of(const violation& found) const;

    void add_to(json& document) const;
    void print() const;
    /// Empty if the survey has no position.
    std::vector<map_feature> features() const;

private:
    void cross_bearings(const std::string& campaign_path,
                        const analysis_options& options);
    /// Its own bearing where there is one, and otherwise where the antenna pointed.
    std::pair<double, double> azimuth_of(const violation& found) const;

    survey_analysis& d_analysis;
    std::optional<norm_findings> d_norms;
    std::vector<cross_fix> d_fixes;
};

} // namespace gr::emscan::app
