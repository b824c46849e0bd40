// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/monthly.h>
#include <gnuradio/emscan/store/campaign.h>

namespace gr::emscan {

/// Stores a pass with its curves, bursts and solutions, all or nothing, and returns its
/// id. It replaces an earlier result for the same station, satellite, time and source.
int64_t add_reception(campaign& target, const reception& pass);

/// The newest, unless one is named. Throws input_error if there is none.
reception load_reception(const campaign& source, std::optional<int64_t> id = {});
stored_curve load_curve(const campaign& source, int64_t curve_id);
int64_t count_receptions(const campaign& source);
bool has_simulated_receptions(const campaign& source);
std::vector<observed_pass> observed_passes(const campaign& source);

/// Stores solutions without curves, all or nothing. Returns how many were new.
size_t add_solutions(campaign& target, const std::vector<pass_solution>& solutions);
int64_t count_solutions(const campaign& source);
/// All of them, or one site's, in the order in which they came.
std::vector<pass_solution> load_solutions(const campaign& source,
                                          std::optional<int64_t> site = {});

} // namespace gr::emscan
