// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <chrono>

namespace gr::emscan {

/// The computer's idea of the present.
inline utc_ns host_time()
{
    return std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch())
        .count();
}

} // namespace gr::emscan
