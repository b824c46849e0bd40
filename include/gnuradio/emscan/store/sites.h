// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/site.h>
#include <gnuradio/emscan/store/campaign.h>

namespace gr::emscan {

/// Those that the campaign's sites were last grouped by, or the usual ones.
site_rules load_site_rules(const campaign& source);

/// Whether solutions have come or gone since the last update.
bool are_sites_behind(const campaign& source);

/// Groups the new solutions, works out the sites that changed, and stores the alerts that
/// are due, all in one transaction. The work grows with what changed, not with the
/// campaign. A site of four passes or more with a settled side keeps its id for good; a
/// smaller one may join another. Without `raises_alerts`, they are left for the next
/// update.
void update_sites(campaign& target, const site_rules& rules, bool raises_alerts = true);

/// Those with most passes first.
std::vector<interference_site> load_sites(const campaign& source,
                                          int64_t least_passes = 1);
/// Throws input_error if there is none.
interference_site load_site(const campaign& source, int64_t id);

/// Closes a site, and notes how far our best estimate was from the position, if one is
/// given.
interference_site close_site(campaign& target, int64_t id, const site_feedback& feedback);

/// The reporter's Maritime Identification Digits, which begin each site's ID. Zero if not
/// set.
int64_t load_mid(const campaign& source);
void store_mid(campaign& target, int64_t mid);

struct site_alert {
    int64_t id = 0;
    std::string reason;
    interference_site site; ///< as it was then
};

/// How far an alert has come on one way out.
enum class delivery { waiting, begun, done };

/// The alerts that are not done on a channel, oldest first, each with how far it came.
std::vector<std::pair<site_alert, delivery>>
undelivered_alerts(const campaign& source, const std::string& channel);
void mark_alerts(campaign& target,
                 const std::vector<int64_t>& ids,
                 const std::string& channel,
                 delivery state);
std::vector<site_alert> load_alerts(const campaign& source, int64_t site_id);

} // namespace gr::emscan
