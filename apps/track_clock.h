// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/hardware/patience.h>
#include <algorithm>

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
};

} // namespace gr::emscan::app
