// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/monthly_report.h>
#include <gnuradio/emscan/store/campaign.h>

namespace gr::emscan::app {

/// The sites that a month's report lists, in the order of their IDs.
monthly_report make_monthly_report(const campaign& source,
                                   const time_span& month,
                                   const listing_rules& rules);

} // namespace gr::emscan::app
