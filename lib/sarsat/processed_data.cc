// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/sarsat/processed_data.h>

namespace gr::emscan {
namespace {

constexpr int frame_bits = 600;
constexpr double bit_s = 1.0 / 2400;
constexpr size_t most_remembered = 20'000;
// From a burst's middle to the end of its live record: the rest of the burst, the record,
// and a wait that is not documented.
constexpr double live_delay_s = 0.45;
constexpr double live_delay_error_s = 0.4;

utc_ns rollover_from(const beacon_burst& record,
                     utc_ns time,
                     const processor_constants& constants)
{
    return time - to_ns(constants.tick_s() *
                        static_cast<double>(record.time_code.value_or(0) + 1));
}

/// The earlier of two guesses, which may be whole cycles apart.
void improve_guess(std::optional<utc_ns>& rollover,
                   const beacon_burst& record,
                   const processor_constants& constants)
{
    const utc_ns latest = record.arrival - to_ns(live_delay_s);
    if (record.is_live && (!rollover || constants.time_of(record.time_code.value_or(0),
                                                          *rollover,
                                                          latest + to_ns(3600)) > latest))
        rollover = rollover_from(record, latest, constants);
}

} // namespace

record_finder::record_finder(const processor_constants& constants, burst_handler take)
    : d_constants(constants), d_take(std::move(take))
{
}

void record_finder::push(bool bit, utc_ns time)
{
    d_bits <<= 1;
    d_bits[0] = bit;
    d_oldest = (d_oldest << 1 | (d_bits[frame_bits - 24] ? 1 : 0)) & 0xFFFFFF;
    const size_t errors = std::bitset<24>(d_oldest ^ frame_sync_word).count();
    // A frame is trusted with a few errors only where one is due.
    const bool is_due =
        ++d_since_frame == frame_bits && (d_is_inverted ? 24 - errors : errors) <= 4;
    if (!is_due && (d_since_frame < frame_bits - 2 || errors % 24 != 0))
        return;
    if (!is_due)
        d_words.clear();
    d_is_inverted = errors > 12;
    d_since_frame = 0;
    take_frame(d_is_inverted, time + to_ns(bit_s));
}

void record_finder::take_frame(bool is_inverted, utc_ns end)
{
    ++d_counts.frames;
    for (int left = frame_bits - 48; left >= 0; left -= 24) {
        uint32_t word = 0;
        for (int i = 23; i >= 0; --i)
            word = word << 1 | (d_bits[left + i] != is_inverted ? 1 : 0);
        // A record may begin on any word, and run on into the next frame.
        d_words.push_back(word);
        while (!d_words.empty() && d_words.front() >> 12 != 0xD60)
            d_words.pop_front();
        if (d_words.size() < 8)
            continue;
        processed_record words{};
        std::copy(d_words.begin(), d_words.end(), words.begin());
        if (auto burst = read_record(words, d_constants)) {
            burst->arrival = end - to_ns(left * bit_s);
            take_record(*burst);
            d_words.clear();
        } else {
            ++d_counts.unread;
            d_words.pop_front();
        }
    }
}

void record_finder::take_record(beacon_burst burst)
{
    const std::pair key(burst.time_code.value_or(0), burst.freq_hz);
    if (!d_seen.insert(key).second) {
        ++d_counts.duplicates;
        return;
    }
    d_seen_in_order.push_back(key);
    if (d_seen_in_order.size() > most_remembered) {
        d_seen.erase(d_seen_in_order.front());
        d_seen_in_order.pop_front();
    }
    if (d_guessed_rollover && burst.arrival - d_guessed_at > to_ns(1800))
        d_guessed_rollover.reset(); // the next pass may be another satellite's
    d_guessed_at = burst.arrival;
    improve_guess(d_guessed_rollover, burst, d_constants);
    if (const auto rollover =
            d_constants.rollover ? d_constants.rollover : d_guessed_rollover) {
        burst.time = d_constants.time_of(key.first, *rollover, burst.arrival);
        burst.time_error_s = d_constants.rollover ? 0 : live_delay_error_s;
    }
    ++d_counts.records;
    d_take(burst);
}

void settle_record_times(std::vector<beacon_burst>& bursts,
                         const processor_constants& constants)
{
    std::optional<utc_ns> rollover = constants.rollover;
    for (const auto& burst : bursts)
        if (burst.time_code && !constants.rollover)
            improve_guess(rollover, burst, constants);

    const auto set_times = [&](utc_ns known, double error_s) {
        for (auto& burst : bursts)
            if (burst.time_code) {
                burst.time = constants.time_of(*burst.time_code, known, burst.arrival);
                burst.time_error_s = error_s;
            }
    };
    if (rollover)
        set_times(*rollover, constants.rollover ? 0 : live_delay_error_s);

    // A beacon's bursts are at least five seconds apart.
    const auto heard_as = [&](const beacon_burst& record) -> const beacon_burst* {
        for (const auto& heard : bursts)
            if (record.time_code && record.time && !heard.time_code && heard.time &&
                std::abs(*heard.time - *record.time) < to_ns(2) &&
                (heard.message.is_damaged || record.message.is_damaged
                     ? std::abs(heard.freq_hz - record.freq_hz) < 300
                     : heard.message.hex_id == record.message.hex_id))
                return &heard;
        return nullptr;
    };
    std::vector<double> late_s;
    std::vector<double> high_hz;
    for (const auto& record : bursts)
        if (const beacon_burst* heard = heard_as(record)) {
            late_s.push_back(
                to_seconds(heard->time.value_or(0) - record.time.value_or(0)));
            high_hz.push_back(heard->freq_hz - record.freq_hz);
        }
    if (!late_s.empty() && rollover && !constants.rollover)
        set_times(*rollover + to_ns(median(late_s)), 0);

    std::vector<beacon_burst> kept;
    std::vector<const beacon_burst*> replaced;
    for (const auto& burst : bursts) {
        const beacon_burst* heard = heard_as(burst);
        if (heard && (burst.message.is_damaged || !heard->message.is_damaged))
            continue;
        replaced.push_back(heard);
        kept.push_back(burst);
        if (burst.time_code && !high_hz.empty())
            kept.back().freq_hz += median(high_hz);
    }
    for (const beacon_burst* heard : replaced)
        if (heard)
            kept.erase(std::remove_if(kept.begin(),
                                      kept.end(),
                                      [&](const auto& each) {
                                          return !each.time_code &&
                                                 each.time == heard->time &&
                                                 each.freq_hz == heard->freq_hz;
                                      }),
                       kept.end());
    std::stable_sort(kept.begin(), kept.end(), [](const auto& a, const auto& b) {
        return a.time < b.time;
    });
    bursts = std::move(kept);
}

} // namespace gr::emscan
