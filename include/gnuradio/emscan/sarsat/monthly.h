// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/site.h>

namespace gr::emscan {

struct listing_rules {
    double least_ratio = 0.1;
    int64_t least_passes = 10;
};

/// A pass that a station listened to, whatever it heard.
struct observed_pass {
    element_set satellite;
    time_span when;
};

/// "2026-03", and other spellings of a month. Throws input_error.
time_span parse_month(std::string_view text);
time_span month_of(utc_ns time);

/// A site as it stood at a month's end.
struct monthly_row {
    interference_site site;
    int64_t passes = 0;       ///< with a fix, in the month
    double ratio = missing;   ///< missing if no observed pass saw the site
    double freq_hz = missing; ///< the mean of the line nearest to a beacon channel
    std::vector<double> other_hz;
    burst_count during;
    std::optional<time_span>
        latest_day;               ///< the first and last fix of its last day in the month
    bool is_carried_over = false; ///< listed only because it was before
};

/// Which observed passes saw a place. Not thread-safe.
class pass_log
{
public:
    /// Passes whose orbit fails are left out.
    explicit pass_log(const std::vector<observed_pass>& passes);
    /// Those that rose 5 degrees over it while they were observed, each once.
    std::vector<observed_pass> over(const geo_position& place,
                                    const time_span& month) const;

private:
    std::vector<observed_pass> d_passes;
    std::vector<std::vector<geo_position>> d_tracks;
};

/// Gives nothing unless the site meets the rules, or met them earlier and is still of
/// note.
std::optional<monthly_row> list_site(const interference_site& site,
                                     std::vector<pass_solution> members,
                                     const pass_log& log,
                                     const time_span& month,
                                     const site_rules& grouping,
                                     const listing_rules& rules);

} // namespace gr::emscan
