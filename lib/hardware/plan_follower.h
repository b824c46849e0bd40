// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "rotctld_client.h"
#include <mutex>
#include <thread>

namespace gr::emscan {

/// Sends a plan's commands to rotctld at their times, on a thread of its own, and keeps
/// the latest reading. A pass does not wait, so it never gives up on an error.
class plan_follower
{
public:
    plan_follower(rotator_settings settings,
                  std::vector<rotator_command> commands,
                  std::function<void(const std::string&)> warn);
    ~plan_follower();

    /// In the rotator's own angles. Nothing, if it has not answered for 3 s.
    std::optional<direction> reading();

private:
    void run();
    void serve(const rotator_command& due, const patience& self);

    rotator_settings d_settings;
    std::vector<rotator_command> d_commands;
    std::function<void(const std::string&)> d_warn;
    rotctld_client d_client;
    const rotator_command* d_sent = nullptr;
    direction d_last_progress;
    deadline d_resend;
    deadline d_stall;

    std::mutex d_mutex;
    bool d_stopping = false;
    direction d_reading;
    deadline d_reading_expiry{ 0 };
    std::thread d_thread;
};

} // namespace gr::emscan
