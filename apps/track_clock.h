// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "console.h"
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/hardware/patience.h>
#include <algorithm>
#include <utility>

namespace gr::emscan::app {

/// The computer's time, or a simulated one that leaps over every wait.
class track_clock
{
public:
    explicit track_clock(const station_file& file)
        : d_is_virtual(file.setup.radio.driver == "sim" &&
                       file.setup.rotator.driver == "sim"),
          d_speed(file.simulated.speed),
          d_now(file.simulated.start.value_or(host_time()))
    {
    }

    bool is_virtual() const { return d_is_virtual; }
    utc_ns now() const { return d_is_virtual ? d_now : host_time(); }
    void reach(utc_ns time) { d_now = std::max(d_now, time); }

    /// Whether the computer's clock has been set by over two seconds since this last said
    /// so. What was planned by it then no longer holds.
    bool has_jumped()
    {
        const double offset_s = to_seconds(host_time()) + d_steady.seconds_left();
        if (d_is_virtual || std::abs(std::exchange(d_offset_s, offset_s) - offset_s) < 2)
            return false;
        warn("the clock was set to " + to_second(host_time()) +
             ", so the plans are made again");
        return true;
    }

    /// Waits towards `time`, for a quarter of a second at most.
    void approach(utc_ns time)
    {
        const double speed = d_is_virtual ? d_speed : 1;
        const double wait_s =
            speed > 0 ? std::min(0.25, to_seconds(time - now()) / speed) : 0;
        patience().pause(wait_s);
        reach(speed > 0 && wait_s == 0.25 ? d_now + to_ns(wait_s * speed) : time);
    }

private:
    bool d_is_virtual;
    double d_speed;
    utc_ns d_now;
    deadline d_steady{ 0 };
    double d_offset_s = to_seconds(host_time());
};

} // namespace gr::emscan::app
