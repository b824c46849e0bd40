// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/time.h>

namespace gr::emscan {

/// One move of a rotator, in its own unwrapped angles. Both axes run for the whole move.
struct slew {
    direction from;
    direction to;
    utc_ns start = 0;
    utc_ns end = 0;

    direction at(utc_ns time) const
    {
        if (time >= end)
            return to;
        if (time <= start)
            return from;
        const double done =
            static_cast<double>(time - start) / static_cast<double>(end - start);
        return { from.azimuth_deg + done * (to.azimuth_deg - from.azimuth_deg),
                 from.elevation_deg + done * (to.elevation_deg - from.elevation_deg) };
    }
};

} // namespace gr::emscan
