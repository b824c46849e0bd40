// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

namespace gr::emscan {

/// Nanoseconds since 1970-01-01 UTC, without leap seconds.
using utc_ns = int64_t;

inline int64_t to_ns(double seconds) { return std::llround(seconds * 1e9); }
inline double to_seconds(int64_t ns) { return static_cast<double>(ns) / 1e9; }

/// A date and a time of day in UTC.
struct civil_time {
    int year = 1970;
    int month = 1;
    int day = 1;
    int hour = 0;
    int minute = 0;
    int second = 0;
};

/// Throws input_error for a date that does not exist or lies outside 1970 to 2200.
utc_ns to_utc(const civil_time& time);

/// Reads ISO 8601, in UTC unless a zone is given. Also takes the other spellings that
/// cannot be misread: 2026/03/04, 4.3.2026, 4 Mar 2026, March 4, 2026, 25/03/2026,
/// AM and PM. Throws input_error, also for 03/04/2026, which is ambiguous.
utc_ns parse_time(std::string_view text);

/// ISO 8601 in UTC, with as many groups of three decimals as the value needs.
std::string format_time(utc_ns time);
/// The same, rounded.
inline std::string to_millisecond(utc_ns time)
{
    return format_time((time + 500'000) / 1'000'000 * 1'000'000);
}
inline std::string to_second(utc_ns time)
{
    return format_time((time + 500'000'000) / 1'000'000'000 * 1'000'000'000);
}

/// Turns sample counts into times, from the last time tag.
struct sample_clock {
    double rate_hz = 1;
    uint64_t anchor_sample = 0;
    utc_ns anchor_time = 0;

    utc_ns time_of(uint64_t sample) const
    {
        const auto count = static_cast<int64_t>(sample - anchor_sample);
        return anchor_time +
               std::llround(static_cast<long double>(count) * 1e9L / rate_hz);
    }

    /// The nearest sample, but none before the anchor.
    uint64_t sample_at(utc_ns time) const
    {
        const auto count =
            std::llround(static_cast<long double>(time - anchor_time) * rate_hz / 1e9L);
        return anchor_sample + static_cast<uint64_t>(count > 0 ? count : 0);
    }
};

} // namespace gr::emscan
