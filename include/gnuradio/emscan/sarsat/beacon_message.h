// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/position.h>
#include <bitset>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace gr::emscan {

/// A first-generation message (C/S T.001). Bits count from 1, in the order of sending.
struct beacon_bits {
    static constexpr uint64_t normal_sync = 0xFFFE2F;
    static constexpr uint64_t self_test_sync = 0xFFFED0;

    std::bitset<145> bit;
    int last = 144; ///< 112 where no more is known

    uint64_t field(int first, int end) const;
    void set(int first, int end, uint64_t value);
    std::string hex(int first, int end) const;
    /// Writes both BCH fields, or the first if the message is short.
    void protect();
};

/// How a BCH field turned out.
struct bch_result {
    bool is_good = false;
    std::vector<int> corrected; ///< the bits' numbers
};

/// These correct in place: up to three bits of 25 to 106, and two of 107 to 144.
bch_result correct_first_field(beacon_bits& bits);
bch_result correct_second_field(beacon_bits& bits);

struct beacon_message {
    std::string hex;    ///< bits 25 on, corrected; empty for a bare ID
    std::string hex_id; ///< empty if it is damaged, or its protocol is a spare one
    bool is_damaged =
        false; ///< its first field is beyond repair, and nothing else is known
    std::optional<int64_t> country; ///< the ITU's MID
    std::string protocol;
    std::optional<bool> is_long;
    std::optional<bool> is_self_test;
    bool is_test_coded = false;
    std::optional<geo_position> position;
    double position_step_km = 0; ///< its resolution in latitude
    std::vector<int> corrected;
    /// "ok", "damaged", "filler" or "absent". Only a good one refines the position.
    std::string second_field = "absent";
    /// Identity and further fields, as names and values.
    std::vector<std::pair<std::string, std::string>> details;
};

/// Says whether a correction of these bits is to be believed.
using correction_check = std::function<bool(const std::vector<int>& bits)>;

beacon_message decode_beacon(beacon_bits bits,
                             const correction_check& is_believable = {});

/// 15 digits (an ID), 22 or 30 (bits 25 on), or 28 or 36 (with the sync). Case, spaces
/// and a leading 0x do not matter. Throws input_error.
beacon_message decode_beacon_hex(std::string_view text);

/// A long message in the standard location test protocol, or a short one in the test user
/// protocol. There is no encoder for others, since they would start a rescue.
beacon_bits test_beacon(int country,
                        uint32_t serial,
                        const std::optional<geo_position>& position,
                        bool is_long = true);

} // namespace gr::emscan
