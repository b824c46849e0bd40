// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/bursts.h>
#include <array>
#include <deque>
#include <set>

namespace gr::emscan {

/// How a satellite's processor counts time and frequency. Only SARP-3's frequency has
/// been checked against a real record, so each constant can be set.
struct processor_constants {
    bool is_sarp2 = false;
    double oscillator_hz = 10e6;
    double tick_cycles = 200'000; ///< of the oscillator, in one step of the time code
    double zero_ratio =
        40.605; ///< the frequency of Doppler word 0, over the oscillator's
    double step_ratio = 1.5e-9;     ///< and that of each step
    std::optional<utc_ns> rollover; ///< any time at which the time code ran over

    double tick_s() const { return tick_cycles / oscillator_hz; }
    double freq_hz(uint32_t doppler_word) const;
    /// The latest time with this code that is not after `arrival`.
    utc_ns time_of(int64_t time_code, utc_ns known_rollover, utc_ns arrival) const;
};

/// "sarp2" or "sarp3", and then any of ",oscillator=HZ", ",tick_cycles=N",
/// ",zero_ratio=X",
/// ",step_ratio=X" and ",rollover=TIME". Throws input_error.
processor_constants parse_processor(std::string_view text);

inline constexpr uint32_t frame_sync_word = 0x42BB1F;
using processed_record = std::array<uint32_t, 8>; ///< of 24 bits each

/// Gives nothing for housekeeping, a beacon of a newer type, or wrong parity.
std::optional<beacon_burst> read_record(const processed_record& words,
                                        const processor_constants& constants);
/// For the simulator. It needs the constants' rollover.
processed_record make_record(const beacon_bits& bits,
                             utc_ns time,
                             double freq_hz,
                             double cn0_dbhz,
                             bool is_live,
                             const processor_constants& constants);

struct deframer_counts {
    int64_t frames = 0;
    int64_t records = 0; ///< that were passed on
    int64_t duplicates = 0;
    int64_t unread = 0; ///< those that read_record() refuses
};

/// Finds frames and records in the 2400 bit/s stream, of either polarity, and passes each
/// record on once. A record has a time as soon as the processor's clock is known, from
/// the constants or from a live record; settle_record_times() does better with hindsight.
class record_finder
{
public:
    record_finder(const processor_constants& constants, burst_handler take);
    void push(bool bit, utc_ns time);
    const deframer_counts& counts() const { return d_counts; }

private:
    void take_frame(bool is_inverted, utc_ns end);
    void take_record(beacon_burst burst);

    processor_constants d_constants;
    burst_handler d_take;
    std::bitset<600> d_bits;
    uint32_t d_oldest = 0; ///< the first 24 of them
    int64_t d_since_frame = 1 << 20;
    bool d_is_inverted = false;
    std::deque<uint32_t> d_words;
    std::set<std::pair<int64_t, double>> d_seen;
    std::deque<std::pair<int64_t, double>> d_seen_in_order;
    std::optional<utc_ns> d_guessed_rollover;
    utc_ns d_guessed_at = 0;
    deframer_counts d_counts;
};

/// Gives one pass's records their times: from the constants, or else from bursts that
/// were also heard through the repeater, or else from the live records' arrival. A record
/// of a burst that was heard is dropped, and the rest are moved onto the repeater's
/// frequencies.
void settle_record_times(std::vector<beacon_burst>& bursts,
                         const processor_constants& constants);

} // namespace gr::emscan
