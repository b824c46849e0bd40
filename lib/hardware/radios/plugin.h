// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/radio.h>

/// Each radio's library exports this. The caller owns the result.
extern "C" gr::emscan::radio*
emscan_open_radio(const gr::emscan::radio_settings& settings);
