// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "json_output.h"
#include <gnuradio/emscan/sarsat/site.h>
#include <gnuradio/emscan/store/campaign.h>

/// Results of the 406 MHz commands, as JSON, tables and files.
namespace gr::emscan::app {

json as_json(const doppler_curve& curve);
json as_json(const doppler_solution& solution, const std::string& input);
/// The curve must have a solution. A beacon's is compared with the position that it
/// sends.
json as_json(const reception& pass, const located_curve& located);
/// Without `has_time`, the burst's time is an offset from the start.
json as_json(const beacon_burst& burst, bool has_time = true);
json as_json(const lost_burst& lost);
json as_json(const burst_count& count);
json as_json(const interference_site& site, const site_rules& rules, int64_t mid);

void print_solutions(
    const std::vector<std::pair<std::string, doppler_solution>>& solutions);
void print_sites(const std::vector<interference_site>& sites, const site_rules& rules);

enum class export_format { csv, cef, geojson, kml };
export_format parse_export_format(const std::string& name);
/// CSV, unless the suffix names another.
export_format format_by_suffix(const std::string& path);
std::string solutions_text(const std::vector<pass_solution>& solutions,
                           export_format format);
std::string sites_text(const std::vector<interference_site>& sites, export_format format);

/// Opens a campaign that exists, with its sites brought up to date. It raises no alert.
std::unique_ptr<campaign> open_with_sites(const std::string& path);
/// Whether a campaign is about surveys rather than located passes.
bool prefers_surveys(const std::string& path);

} // namespace gr::emscan::app
