// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "rows.h"
#include <gnuradio/emscan/store/doppler_fields.h>

namespace gr::emscan {

inline auto site_selector(const sql::database& database, const std::string& rest)
{
    return selector(
        database, "site " + rest, interference_site(), [](auto& site, auto&& field) {
            field("id", site.id);
            fields::of_site(site, field);
        });
}

/// A number that the campaign keeps by name.
double property(const sql::database& database, const std::string& name, double otherwise);
void set_property(const sql::database& database, const std::string& name, double value);

/// Writes a site's row, with the cells that find it again.
void put_site(inserter& replace,
              const interference_site& site,
              const site_rules& rules,
              bool is_stale);

} // namespace gr::emscan
