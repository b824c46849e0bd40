// SPDX-License-Identifier: GPL-3.0-or-later
#include "beacon_identity.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/base/units.h>
#include <fmt/format.h>

namespace gr::emscan {
namespace {

constexpr double km_per_deg = 111.2;

/// Where one angle lies in a message. A hemisphere bit leads the coarse part, and a sign
/// the offset, which ends in four bits of 4 seconds.
struct angle_layout {
    int hemisphere;
    int degree_bits;
    double degree_step;
    int minute_bits;
    double minute_step;
    int offset_sign = 0;
    int offset_minute_bits = 0;

    double coarse_step_deg() const
    {
        return minute_bits > 0 ? minute_step / 60 : degree_step;
    }

    /// Missing if the offset is that of no fix, or is impossible.
    double offset_deg(const beacon_bits& bits) const
    {
        const int seconds = offset_sign + offset_minute_bits + 1;
        if (bits.field(seconds, seconds + 3) == 15)
            return missing;
        return (bits.bit[offset_sign] ? 1 : -1) *
               static_cast<double>(15 * bits.field(offset_sign + 1, seconds - 1) +
                                   bits.field(seconds, seconds + 3)) /
               900;
    }

    double angle_deg(const beacon_bits& bits, bool with_offset) const
    {
        const int minutes = hemisphere + degree_bits + 1;
        const double minutes_deg =
            static_cast<double>(bits.field(minutes, minutes + minute_bits - 1)) *
            minute_step / 60;
        const double size_deg =
            static_cast<double>(bits.field(hemisphere + 1, minutes - 1)) * degree_step +
            minutes_deg + (with_offset ? offset_deg(bits) : 0);
        return minutes_deg >= 1 ? missing
                                : (bits.bit[hemisphere] ? -size_deg : size_deg) + 0.0;
    }
};

struct position_layout {
    angle_layout lat;
    angle_layout lon;
    uint64_t no_fix = 0; ///< what stands for the coarse position in an ID
};

constexpr position_layout standard{ { 65, 9, 0.25, 0, 0, 113, 5 },
                                    { 75, 10, 0.25, 0, 0, 123, 5 },
                                    0x0FFBFF };
constexpr position_layout national{ { 59, 7, 1, 5, 2, 113, 2 },
                                    { 72, 8, 1, 5, 2, 120, 2 },
                                    0x3F81FE0 };
constexpr position_layout halves{ { 67, 8, 0.5, 0, 0, 115, 4 },
                                  { 76, 9, 0.5, 0, 0, 124, 4 },
                                  0x3FDFF };
constexpr position_layout user_location{ { 108, 7, 1, 4, 4 }, { 120, 8, 1, 4, 4 } };

/// Null for a spare protocol.
const position_layout* layout_of(uint64_t location_code)
{
    switch (location_code) {
    case 0b0000:
    case 0b0001:
        return nullptr;
    case 0b1000:
    case 0b1010:
    case 0b1011:
    case 0b1111:
        return &national;
    case 0b1001:
    case 0b1101:
        return &halves;
    default:
        return &standard;
    }
}

void read_position(const beacon_bits& bits,
                   const position_layout& layout,
                   bool with_offsets,
                   beacon_message& message)
{
    with_offsets = with_offsets &&
                   !std::isnan(layout.lat.offset_deg(bits) + layout.lon.offset_deg(bits));
    const geo_position place{ layout.lat.angle_deg(bits, with_offsets),
                              layout.lon.angle_deg(bits, with_offsets) };
    // The pattern of no fix is out of range too.
    if (std::abs(place.lat_deg) <= 90 && std::abs(place.lon_deg) <= 180) {
        message.position = place;
        message.position_step_km =
            km_per_deg * (with_offsets ? 1.0 / 900 : layout.lat.coarse_step_deg());
    }
}

bool has_offsets(const beacon_bits& bits, const position_layout& layout)
{
    if (&layout == &halves)
        return bits.field(37, 40) == 0b1101 || bits.field(113, 114) != 0;
    return bits.field(107, 110) == 0b1101;
}

void read_fields(const beacon_bits& bits, int sound_until, beacon_message& message)
{
    message.country = bits.field(27, 36);
    read_identity(bits, sound_until, message);
    if (bits.bit[26]) {
        message.hex_id = bits.hex(26, 85);
        if (sound_until >= 132 && bits.field(38, 39) != 0)
            read_position(bits, user_location, false, message);
    } else if (const position_layout* layout = layout_of(bits.field(37, 40))) {
        read_position(
            bits, *layout, sound_until >= 132 && has_offsets(bits, *layout), message);
        beacon_bits anywhere = bits;
        anywhere.set(layout->lat.hemisphere, 85, layout->no_fix);
        message.hex_id = anywhere.hex(26, 85);
    }
}

} // namespace

beacon_message decode_beacon(beacon_bits bits, const correction_check& is_believable)
{
    beacon_message message;
    if (const uint64_t sync = bits.field(1, 24); sync != 0)
        message.is_self_test =
            std::bitset<8>(sync ^ beacon_bits::self_test_sync).count() < 4;
    const auto mend = [&](bch_result (*correct)(beacon_bits&)) {
        beacon_bits mended = bits;
        const bch_result result = correct(mended);
        if (!result.is_good || (is_believable && !is_believable(result.corrected)))
            return false;
        // Four in a hundred random words can be "corrected", but few into a real country.
        if (const uint64_t country = mended.field(27, 36);
            correct == correct_first_field && result.corrected.size() > 1 &&
            (country < 201 || country > 775))
            return false;
        bits = mended;
        message.corrected.insert(
            message.corrected.end(), result.corrected.begin(), result.corrected.end());
        return true;
    };

    message.is_damaged = !mend(correct_first_field) || bits.field(25, 85) == 0;
    const bool has_second = bits.bit[25] && bits.last == 144;
    if (!message.is_damaged) {
        message.is_long = bits.bit[25];
        const bool is_orbitography = bits.bit[26] && bits.field(37, 39) == 0;
        const uint64_t tail = bits.field(113, 144);
        if (has_second && !is_orbitography)
            message.second_field = tail == 0 || tail == 0xFFFFFFFF ? "filler"
                                   : mend(correct_second_field)    ? "ok"
                                                                   : "damaged";
        read_fields(bits,
                    message.second_field == "ok"        ? 132
                    : message.second_field == "damaged" ? 85
                                                        : 112,
                    message);
    }
    message.hex =
        bits.hex(25, has_second || (message.is_damaged && bits.last == 144) ? 144 : 112);
    return message;
}

beacon_message decode_beacon_hex(std::string_view text)
{
    std::string digits;
    const std::string lower = to_lower(trim(text));
    for (const char letter : starts_with(lower, "0x") ? lower.substr(2) : lower)
        if (std::isxdigit(static_cast<unsigned char>(letter)))
            digits += letter;
        else if (std::string_view(" \t-:_").find(letter) == std::string_view::npos)
            throw input_error(in_quotes(text) + " is not hexadecimal");
    const auto count = static_cast<int>(digits.size());
    if (count != 15 && count != 22 && count != 28 && count != 30 && count != 36)
        throw input_error(fmt::format("{} has {} digits; give 15 (an ID), 22 or 30 (a "
                                      "message), or 28 or 36 (with its sync)",
                                      in_quotes(text),
                                      count));

    beacon_bits bits;
    const int first = count == 15 ? 26 : count == 22 || count == 30 ? 25 : 1;
    for (int i = 0; i < count; ++i)
        bits.set(first + 4 * i,
                 first + 4 * i + 3,
                 std::stoul(digits.substr(i, 1), nullptr, 16));
    bits.last = first + 4 * count - 1;
    if (first == 1 && std::bitset<16>(bits.field(1, 16) ^ 0xFFFE).count() > 3)
        throw input_error(fmt::format(
            "{} has {} digits, so it must begin with the sync, FFFE2F or FFFED0",
            in_quotes(text),
            count));
    if (count != 15)
        return decode_beacon(bits);

    beacon_message message;
    read_fields(bits, 85, message);
    message.position.reset();
    if (message.hex_id.empty())
        message.hex_id = bits.hex(26, 85);
    return message;
}

} // namespace gr::emscan
