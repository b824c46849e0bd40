// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <chrono>
#include <functional>
#include <stdexcept>
#include <string>

namespace gr::emscan {

/// A device failed, or did not answer in time. The text says which and how.
class device_error : public std::runtime_error
{
public:
    using std::runtime_error::runtime_error;
};

/// The caller no longer wants the result.
class interrupted : public std::exception
{
};

/// A moment on the steady clock.
class deadline
{
public:
    explicit deadline(double seconds_from_now);
    double seconds_left() const;
    bool has_passed() const { return seconds_left() <= 0; }

private:
    std::chrono::steady_clock::time_point d_end;
};

/// How a slow device operation stays in touch with its caller.
struct patience {
    std::function<bool()> should_stop = [] { return false; };
    /// Told of trouble that is being dealt with.
    std::function<void(const std::string&)> warn = [](const std::string&) {};

    /// Throws `interrupted` if it should stop.
    void check() const;
    /// Sleeps, and checks every 20 ms.
    void pause(double seconds) const;
};

} // namespace gr::emscan
