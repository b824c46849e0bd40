// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/beacon_message.h>
#include <array>

namespace gr::emscan {

inline constexpr double beacon_bit_rate_hz = 400;
inline constexpr double beacon_preamble_s = 0.16;

/// A burst's bits in time, counted in samples.
struct bit_clock {
    double first = 0; ///< where bit 1 begins
    double length = 0;

    double start_of(int bit) const { return first + (bit - 1) * length; }
};

/// The soft value of the bit that begins at `from`.
using bit_meter = std::function<double(double from, double length)>;

struct sync_match {
    double mean = 0; ///< of the 24 bits, each times its expected sign
    double rms = 0;
    double polarity = 1;
    int errors = 0;
};

/// With whichever polarity and frame sync fit better.
sync_match match_sync(const bit_meter& meter, const bit_clock& clock);

/// Fits the start and the rate of the bits up to `last_bit`, within `share` of the 1.3 %
/// that the rate may be out.
bit_clock
refine_clock(const bit_meter& meter, const bit_clock& rough, int last_bit, double share);

struct soft_message {
    std::array<double, 145> soft{};
    beacon_bits bits;
    double mean = 0;  ///< size of bits 25 to 112
    double sigma = 0; ///< their scatter

    soft_message(const bit_meter& meter, const bit_clock& clock, double polarity);
    /// In noise, a correction of bits that were clear is not believed.
    beacon_message decode() const;
};

} // namespace gr::emscan
