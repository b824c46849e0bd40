// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/store/campaign.h>

namespace gr::emscan {

/// What was new.
struct merge_counts {
    int64_t surveys = 0;
    int64_t measurements = 0;
    int64_t passes = 0;
    int64_t solutions = 0;
    int64_t closed_sites = 0;
};

/// Copies what `target` lacks of another campaign, which is not changed. The records go
/// in one transaction. They are then grouped into the target's own sites, which take over
/// the field teams' feedback. Throws input_error.
merge_counts merge_campaign(campaign& target, const std::string& source_path);

} // namespace gr::emscan
