// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/sarsat/processed_data.h>

namespace gr::emscan {
namespace {

constexpr uint32_t code_count = 1 << 23;
constexpr uint32_t housekeeping = 0xCE3E00;
constexpr std::array<double, 8> cn0_codes_dbhz{ 32.3, 34.8, 37.5, 41.1,
                                                45.2, 50.1, 55.5, 62.1 };

bool is_even(uint32_t word) { return std::bitset<24>(word).count() % 2 == 0; }
uint32_t with_parity(int64_t value)
{
    const uint32_t word = (static_cast<uint32_t>(value) % code_count) << 1;
    return is_even(word) ? word : word | 1;
}

} // namespace

double processor_constants::freq_hz(uint32_t doppler_word) const
{
    const bool is_negative = !is_sarp2 && doppler_word >= code_count / 2;
    return oscillator_hz *
           (zero_ratio +
            step_ratio * (doppler_word - (is_negative ? double{ code_count } : 0)));
}

utc_ns processor_constants::time_of(int64_t time_code,
                                    utc_ns known_rollover,
                                    utc_ns arrival) const
{
    const double after_s = tick_s() * static_cast<double>(time_code + 1);
    const double cycle_s = tick_s() * code_count;
    // A minute's grace, for a station's clock that is slow.
    return known_rollover +
           to_ns(after_s + cycle_s * std::floor((to_seconds(arrival - known_rollover) +
                                                 60 - after_s) /
                                                cycle_s));
}

processor_constants parse_processor(std::string_view text)
{
    const auto parts = split(text, ',');
    processor_constants constants;
    std::string name(trim(parts.front()));
    if (name.size() == 6 && name[4] == '-')
        name.erase(4, 1);
    if (choose("processor", name, { "sarp3", "sarp2" }) == 1)
        constants = { true, 5'203'205, 99'360, 78.025641, 1.0 / (624 * (1 << 19)) };
    for (size_t i = 1; i < parts.size(); ++i) {
        const size_t mark = parts[i].find('=');
        if (mark == std::string_view::npos)
            throw input_error(in_quotes(parts[i]) + " is not NAME=VALUE");
        const std::string_view value = trim(parts[i].substr(mark + 1));
        const size_t which = choose(
            "constant",
            trim(parts[i].substr(0, mark)),
            { "oscillator", "tick_cycles", "zero_ratio", "step_ratio", "rollover" });
        if (which == 0)
            constants.oscillator_hz = parse_frequency_hz(value);
        else if (which == 4)
            constants.rollover = parse_time(value);
        else
            (which == 1   ? constants.tick_cycles
             : which == 2 ? constants.zero_ratio
                          : constants.step_ratio) = parse_number(value);
    }
    require_range("the tick in s", constants.tick_s(), 1e-3, 0.1);
    require_range(
        "the frequency of Doppler word 0 in Hz", constants.freq_hz(0), 405e6, 407e6);
    require_range("the Doppler word's step in Hz",
                  constants.step_ratio * constants.oscillator_hz,
                  1e-4,
                  1);
    return constants;
}

std::optional<beacon_burst> read_record(const processed_record& words,
                                        const processor_constants& constants)
{
    // A Doppler word cannot be 1, which has odd parity. The message's own flag may be
    // wrong.
    const bool is_short = words[7] == 1;
    const uint32_t doppler = words[is_short ? 6 : 7];
    const bool is_other =
        constants.is_sarp2 ? (words[0] & 0x800) != 0 : (words[0] & 0x100) == 0;
    if (is_other || words[2] == housekeeping || !is_even(words[1]) || !is_even(doppler))
        return std::nullopt;
    beacon_bits bits;
    bits.last = is_short ? 112 : 144;
    for (int i = 0; i < 5; ++i)
        bits.set(25 + 24 * i, 48 + 24 * i, words[2 + i]);
    beacon_burst burst{ decode_beacon(bits),
                        {},
                        constants.freq_hz(doppler >> 1),
                        constants.is_sarp2 ? missing
                                           : cn0_codes_dbhz.at(words[0] >> 9 & 7) };
    burst.time_code = words[1] >> 1;
    burst.is_live = (words[0] & 0x40) != 0;
    burst.level_dbm = 0.55 * (words[0] & 0x3F) - 140;
    return burst;
}

processed_record make_record(const beacon_bits& bits,
                             utc_ns time,
                             double freq_hz,
                             double cn0_dbhz,
                             bool is_live,
                             const processor_constants& constants)
{
    const bool is_short = !bits.bit[25];
    const auto code = static_cast<uint32_t>(
        std::upper_bound(cn0_codes_dbhz.begin() + 1, cn0_codes_dbhz.end(), cn0_dbhz + 2) -
        cn0_codes_dbhz.begin() - 1);
    const auto level =
        static_cast<uint32_t>(std::clamp((cn0_dbhz - 24) / 0.55, 0.0, 63.0));
    processed_record words{
        0xD60000 | (constants.is_sarp2 ? 0 : code << 9) |
            (constants.is_sarp2 && is_short ? 0 : 0x100) | (is_live ? 0x40 : 0) | level,
        with_parity(std::llround(to_seconds(time - constants.rollover.value_or(0)) /
                                 constants.tick_s()) -
                    1)
    };
    for (int i = 0; i < 5; ++i)
        words[2 + i] = static_cast<uint32_t>(bits.field(25 + 24 * i, 48 + 24 * i));
    words[7] = 1;
    words[is_short ? 6 : 7] = with_parity(
        std::llround((freq_hz / constants.oscillator_hz - constants.zero_ratio) /
                     constants.step_ratio));
    return words;
}

} // namespace gr::emscan
