// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/spectrum_stream.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// What rx_time, rx_freq and rx_rate tags say, for each sample that has any, in order.
/// A malformed tag is logged and left out.
std::vector<std::pair<uint64_t, stream_mark>> marks_of(std::vector<gr::tag_t> tags,
                                                       gr::logger& log);

} // namespace gr::emscan
