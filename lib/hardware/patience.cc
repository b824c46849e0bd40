// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/hardware/patience.h>
#include <algorithm>
#include <thread>

namespace gr::emscan {

using std::chrono::steady_clock;

deadline::deadline(double seconds_from_now)
    : d_end(steady_clock::now() + std::chrono::nanoseconds(to_ns(seconds_from_now)))
{
}

double deadline::seconds_left() const
{
    return std::chrono::duration<double>(d_end - steady_clock::now()).count();
}

void patience::check() const
{
    if (should_stop())
        throw interrupted();
}

void patience::pause(double seconds) const
{
    for (const deadline end(seconds); check(), !end.has_passed();)
        std::this_thread::sleep_for(
            std::chrono::duration<double>(std::min(0.02, end.seconds_left())));
}

} // namespace gr::emscan
