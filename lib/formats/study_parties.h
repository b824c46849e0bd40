// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "toml_section.h"
#include <gnuradio/emscan/sharing/study.h>

namespace gr::emscan {

/// Each of these reads the tables of its kind, each over the preset that it names. Where
/// the file has no bands or no receivers, all the presets stand in.
std::vector<transmitter_class> read_transmitter_classes(const toml_section& root,
                                                        const study& plan);
std::vector<passive_sensor> read_sensors(const toml_section& root);
std::vector<protected_band> read_bands(const toml_section& root);
std::vector<elevation_spread> read_scenarios(const toml_section& root);
std::vector<observatory> read_observatories(const toml_section& root);
std::vector<telescope_receiver> read_receivers(const toml_section& root);

/// A list of up to 100 numbers, or one alone.
void read_list(const toml_section& section,
               const std::string& key,
               std::vector<double>& target,
               double low,
               double high,
               double (*parse)(std::string_view) = parse_number);

/// Throws input_error unless the party has that value.
void require_value(const toml_section& root,
                   const std::string& party,
                   const std::string& name,
                   const std::string& key,
                   double value);

} // namespace gr::emscan
