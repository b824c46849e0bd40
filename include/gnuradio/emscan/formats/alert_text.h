// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/site.h>

namespace gr::emscan {

/// The reporter's three digits and the site's six.
std::string site_code(int64_t mid, int64_t site_id);
/// "27 25.7 N, 099 20.4 W".
std::string degrees_and_minutes(const geo_position& place);
/// "219 h 28 min 47 s".
std::string duration_text(utc_ns first, utc_ns last);

struct alert_texts {
    std::string name; ///< the site's code and the revision, which no other alert shares
    std::string text;
    std::string json;
};

/// SM.2258's alert, with our best estimate for the position and the search radius.
alert_texts write_alert(const interference_site& site,
                        const std::string& reason,
                        int64_t mid,
                        bool is_simulated);

} // namespace gr::emscan
