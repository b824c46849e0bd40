// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/messages.h>
#include <gnuradio/emscan/sarsat/site.h>

/// The messages of the 406 MHz blocks, as messages.h.
namespace gr::emscan::message {

pmt::pmt_t from(const doppler_curve& curve);
doppler_curve to_curve(const view& message);

pmt::pmt_t from(const waterfall_row& row);
waterfall_row to_row(const view& message);

pmt::pmt_t from(const beacon_burst& burst);
beacon_burst to_burst(const view& message);

pmt::pmt_t from(const pass_solution& solution);
pass_solution to_solution(const view& message);

/// With vectors of dictionaries under `curves`, `bursts` and `lost`.
pmt::pmt_t from(const reception& pass);
reception to_reception(const view& message);

} // namespace gr::emscan::message
