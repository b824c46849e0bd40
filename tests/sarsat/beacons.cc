// SPDX-License-Identifier: GPL-3.0-or-later
#include "bursts.h"
#include "checks.h"
#include <gnuradio/emscan/sarsat/processed_data.h>
#include <rapidcheck/gtest.h>

using namespace gr::emscan;

namespace {

/// From fields of first bit, last bit and value.
beacon_message message_of(std::initializer_list<std::array<uint64_t, 3>> fields)
{
    beacon_bits bits;
    bits.set(27, 36, 227);
    for (const auto& [first, last, value] : fields)
        bits.set(static_cast<int>(first), static_cast<int>(last), value);
    bits.protect();
    return decode_beacon(bits);
}

std::string detail(const beacon_message& message, const std::string& name)
{
    for (const auto& each : message.details)
        if (each.first == name)
            return each.second;
    return "";
}

TEST(beacon_message, the_worked_examples_of_the_specification)
{
    const beacon_message message = decode_beacon_hex("0x56e6 8040 0220 2009 6552 50");
    EXPECT_EQ(message.hex_id, "ADCD00800440401");
    EXPECT_EQ(message.country, 366);
    EXPECT_TRUE(message.corrected.empty());
    EXPECT_EQ(decode_beacon_hex("FFFED056E6804002202009655250").is_self_test, true);
    EXPECT_EQ(decode_beacon_hex("ADCD00800440401").protocol, "serial user");

    beacon_bits bits;
    bits.bit[25] = true;
    bits.set(107, 132, 0b10010101110000000000010111);
    bits.protect();
    EXPECT_EQ(bits.field(133, 144), 0b000101010001U);
    EXPECT_TRUE(refuses("has 16 digits", [] { decode_beacon_hex("ADCD008004404010"); }));
    EXPECT_TRUE(refuses("not hexadecimal", [] { decode_beacon_hex("ADCD0080044040G"); }));
    EXPECT_TRUE(refuses("begin with the sync",
                        [] { decode_beacon_hex("56E6804002202009655250000000"); }));
}

TEST(beacon_message, ships_and_aircraft_are_named_in_baudot)
{
    // T.001's table: A 56, B 51, F 54, G 43, K 62, space 36, hyphen 24; 1 to 6 are 29,
    // 25, 16, 10, 1, 21.
    const auto letters = [](std::initializer_list<uint64_t> codes) {
        uint64_t value = 0;
        for (const uint64_t code : codes)
            value = value << 6 | code;
        return value;
    };
    EXPECT_EQ(detail(message_of({ { 26, 26, 1 },
                                  { 37, 39, 1 },
                                  { 40, 81, letters({ 36, 54, 24, 43, 56, 51, 62 }) } }),
                     "registration"),
              "F-GABK");
    EXPECT_EQ(detail(message_of({ { 26, 26, 1 },
                                  { 37, 39, 2 },
                                  { 40, 75, letters({ 29, 25, 16, 10, 1, 21 }) } }),
                     "mmsi"),
              "227123456");
    EXPECT_EQ(detail(message_of({ { 26, 26, 1 },
                                  { 37, 39, 6 },
                                  { 40, 63, letters({ 54, 56, 51, 62 }) },
                                  { 64, 75, 0x42A } }),
                     "call_sign"),
              "FABK42");
    EXPECT_EQ(detail(message_of({ { 37, 40, 2 }, { 41, 60, 4321 } }), "mmsi"),
              "227004321");
    EXPECT_EQ(detail(message_of({ { 37, 40, 5 }, { 41, 55, 24U << 10 | 22U << 5 | 10 } }),
                     "operator"),
              "AFR");
}

RC_GTEST_PROP(beacon_message,
              any_errors_within_both_codes_are_corrected,
              (uint16_t serial))
{
    const geo_position place{ *rc::gen::inRange(-8999, 9000) / 100.0,
                              *rc::gen::inRange(-17999, 18000) / 100.0 };
    const beacon_bits sent = test_beacon(227, serial, place);
    beacon_bits heard = sent;
    for (int i = 0; i < 5; ++i)
        heard.bit.flip(i < 3 ? *rc::gen::inRange(25, 107) : *rc::gen::inRange(107, 145));
    const beacon_message message = decode_beacon(heard);
    RC_ASSERT(message.hex == sent.hex(25, 144));
    RC_ASSERT(message.is_test_coded);
    RC_ASSERT(std::abs(message.position.value().lat_deg - place.lat_deg) < 2.01 / 3600);
    RC_ASSERT(std::abs(message.position.value().lon_deg - place.lon_deg) < 2.01 / 3600);
}

TEST(burst_finder, bursts_at_once_on_three_channels_and_at_any_cut)
{
    std::mt19937_64 random(1);
    auto samples = white_noise(100'000, random);
    const std::vector<made_burst> sent{
        { test_beacon(227, 1, geo_position{ 43, 1 }), 0.50, -3000, -90, 42, 396.2 },
        { test_beacon(232, 2, {}, false), 0.55, 0, 0, 40, 403.8 },
        { test_beacon(366, 3, {}), 0.61, 3000, -30, 48, 400, -1.2 }
    };
    for (const auto& each : sent)
        each.add_to(samples, 48e3);
    const auto found = bursts_in(samples, 48e3);
    ASSERT_EQ(found.size(), 3U);
    const auto cut = bursts_in(samples, 48e3, 313);
    for (size_t i = 0; i < 3; ++i) {
        EXPECT_EQ(found[i].message.hex, decode_beacon(sent[i].bits).hex);
        EXPECT_NEAR(to_seconds(found[i].time.value()), sent[i].middle_s(), 2e-4);
        EXPECT_NEAR(found[i].freq_hz, sent[i].freq_hz, 0.1);
        EXPECT_NEAR(found[i].bit_rate_hz, sent[i].bit_rate_hz, 0.3);
        EXPECT_NEAR(found[i].cn0_dbhz,
                    sent[i].cn0_dbhz - 1,
                    2); // the neighbours add to its noise
        EXPECT_EQ(cut.at(i).freq_hz, found[i].freq_hz);
    }
}

TEST(burst_finder, it_decodes_at_the_processors_threshold)
{
    std::mt19937_64 random(2);
    std::uniform_real_distribution<> uniform;
    int good = 0;
    for (int i = 0; i < 200; ++i) {
        const made_burst sent{ test_beacon(227, i, geo_position{ 10, 20 }, i % 2 == 0),
                               0.2 + 0.1 * uniform(random),
                               4e3 * uniform(random),
                               -100 * uniform(random),
                               34,
                               396 + 8 * uniform(random) };
        auto samples = white_noise(16'000, random);
        sent.add_to(samples, 16e3);
        for (const auto& each : bursts_in(samples, 16e3))
            good += each.message.hex == decode_beacon(sent.bits).hex ? 1 : 0;
    }
    EXPECT_GE(good, 190);
    EXPECT_TRUE(bursts_in(white_noise(16'000 * 300, random), 16e3).empty());
}

TEST(burst_finder, three_wrong_bits_are_mended_and_more_leave_it_damaged)
{
    std::mt19937_64 random(3);
    made_burst sent{ test_beacon(227, 7, {}) };
    const std::string hex_id = decode_beacon(sent.bits).hex_id;
    for (const auto& wrong :
         { std::vector{ 30, 50, 70 }, std::vector{ 41, 42, 43, 44 } }) {
        for (const int bit : wrong)
            sent.bits.bit.flip(bit);
        auto samples = white_noise(20'000, random);
        sent.add_to(samples, 20e3);
        const auto found = bursts_in(samples, 20e3);
        ASSERT_EQ(found.size(), 1U);
        EXPECT_EQ(found[0].message.is_damaged, wrong.size() == 4);
        EXPECT_EQ(found[0].message.hex_id, wrong.size() == 4 ? "" : hex_id);
        EXPECT_NEAR(found[0].freq_hz, 0, 0.1);
    }
}

/// T.001's example as a short record. Its Doppler word, -1211721, is the published check
/// value.
processed_record short_record(uint32_t time_code, bool is_live)
{
    const auto with_parity = [](uint32_t value) {
        return value << 1 | std::bitset<23>(value).count() % 2;
    };
    return { 0xD60000U | 4U << 9 | 0x100 | (is_live ? 0x40 : 0) | 29,
             static_cast<uint32_t>(with_parity(time_code)),
             0x56E680,
             0x400220,
             0x200965,
             0x525000,
             static_cast<uint32_t>(with_parity((1 << 23) - 1211721)),
             1 };
}

TEST(processed_data, records_are_read_across_frames_in_either_polarity_and_once)
{
    std::vector<uint32_t> words{ 0x123456, 0x654321, 0x111111 };
    processed_record broken = short_record(300, false);
    broken[1] ^= 2;
    for (const auto& record : { short_record(100, false),
                                short_record(200, false),
                                short_record(5000, true),
                                broken,
                                short_record(100, false) })
        words.insert(words.end(), record.begin(), record.end());
    words.resize(48, 0x555555);

    for (const bool inverts : { false, true }) {
        std::vector<beacon_burst> found;
        record_finder finder({}, [&](const auto& burst) { found.push_back(burst); });
        utc_ns time = to_ns(1000);
        const auto send = [&](uint32_t word) {
            for (int bit = 23; bit >= 0; --bit, time += to_ns(1.0 / 2400))
                finder.push(((word >> bit & 1) != 0) != inverts, time);
        };
        send(0xABCDEF);
        for (size_t i = 0; i < words.size(); ++i) {
            if (i % 24 == 0)
                send(0x42BB1F ^ (i == 0 ? 0 : 0x101));
            send(words[i]);
        }
        ASSERT_EQ(found.size(), 3U);
        EXPECT_EQ(finder.counts().duplicates, 1);
        EXPECT_EQ(finder.counts().unread, 1);
        EXPECT_EQ(found[0].message.hex_id, "ADCD00800440401");
        EXPECT_NEAR(found[0].freq_hz, 406'031'824.185, 1e-3);
        EXPECT_DOUBLE_EQ(found[0].level_dbm, -124.05);
        EXPECT_EQ(found[0].cn0_dbhz, 45.2);
        EXPECT_FALSE(found[0].time);

        settle_record_times(found, {});
        EXPECT_NEAR(to_seconds(found[2].time.value() - found[0].time.value()), 98, 1e-6);
        EXPECT_NEAR(to_seconds(found[2].time.value()), 1000, 1);
        EXPECT_GT(found[0].time_error_s, 0);

        // The live one was also heard through the repeater, which is 30 Hz out.
        found.push_back({ found[2].message, to_ns(999.2), found[2].freq_hz + 30 });
        settle_record_times(found, {});
        ASSERT_EQ(found.size(), 3U);
        EXPECT_NEAR(to_seconds(found[0].time.value()), 901.2, 1e-6);
        EXPECT_NEAR(found[0].freq_hz, 406'031'854.185, 1e-3);
        EXPECT_EQ(found[0].time_error_s, 0);
    }
}

TEST(processed_data, the_constants_can_be_set)
{
    const processor_constants sarp2 = parse_processor("SARP-2");
    EXPECT_NEAR(sarp2.freq_hz(0), 405.983e6, 1e3);
    EXPECT_NEAR(sarp2.freq_hz((1 << 23) - 1), 406.117e6, 1e3);
    EXPECT_NEAR(sarp2.tick_s(), 0.019096, 1e-6);
    const processor_constants own =
        parse_processor("sarp3, tick_cycles=195000, rollover=2026-01-01T00:00Z");
    // Two rollovers of 45.4 hours lie between.
    EXPECT_NEAR(
        to_seconds(own.time_of(999, own.rollover.value(), to_utc({ 2026, 1, 5 })) -
                   *own.rollover),
        0.0195 * (2.0 * (1 << 23) + 1000),
        1e-6);
    EXPECT_TRUE(refuses("oscillator", [] { parse_processor("sarp3,osc=5M"); }));
}

} // namespace
