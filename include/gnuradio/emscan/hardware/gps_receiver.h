// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/hardware/patience.h>
#include <gnuradio/emscan/survey/devices.h>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

namespace gr::emscan {

/// Follows gpsd on a thread of its own, and reconnects when it must. Thread-safe.
///
/// A fix ages from when it arrived, on the steady clock, so a wrong system time does no
/// harm. A receiver that repeats one time stamp does not keep its fix young.
class gps_receiver
{
public:
    /// Throws input_error.
    explicit gps_receiver(gps_settings settings);
    ~gps_receiver();

    /// A fix no older than max_age_s, whose height is NaN if it has none. Waits up to
    /// fix_timeout_s for one, then throws device_error saying what is wrong.
    geo_position position(const patience& caller);

private:
    void run();
    void listen(const patience& self);

    gps_settings d_settings;
    std::mutex d_mutex;
    bool d_stopping = false;
    geo_position d_fix;
    deadline d_fix_expiry{ 0 };
    std::string d_trouble;
    std::thread d_thread;
};

} // namespace gr::emscan
