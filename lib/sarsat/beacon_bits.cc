// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/sarsat/beacon_message.h>
#include <cmath>
#include <unordered_map>

namespace gr::emscan {
namespace {

/// A shortened BCH code over a stretch of the message.
class bch_code
{
public:
    bch_code(int first, int last, int parity_bits, uint32_t generator, size_t most_errors)
        : d_first(first), d_last(last), d_most_errors(most_errors), d_singles(last + 1)
    {
        uint32_t power = 1;
        for (int i = last; i >= first; --i) {
            d_singles[i] = power;
            power <<= 1;
            power ^= (power >> parity_bits) * generator;
        }
        d_patterns[0] = {};
        for (int i = first; i <= last; ++i) {
            d_patterns[d_singles[i]] = { i };
            for (int j = i + 1; j <= last; ++j)
                d_patterns[d_singles[i] ^ d_singles[j]] = { i, j };
        }
    }

    uint32_t syndrome(const beacon_bits& bits) const
    {
        uint32_t sum = 0;
        for (int i = d_first; i <= d_last; ++i)
            sum ^= bits.bit[i] ? d_singles[i] : 0;
        return sum;
    }

    bch_result correct(beacon_bits& bits) const
    {
        const uint32_t wrong = syndrome(bits);
        bch_result result;
        if (const auto found = d_patterns.find(wrong); found != d_patterns.end())
            result = { true, found->second };
        for (int i = d_last; d_most_errors == 3 && !result.is_good && i >= d_first; --i)
            if (const auto found = d_patterns.find(wrong ^ d_singles[i]);
                found != d_patterns.end()) {
                result = { true, found->second };
                result.corrected.push_back(i);
            }
        for (const int i : result.corrected)
            bits.bit.flip(i);
        return result;
    }

private:
    int d_first;
    int d_last;
    size_t d_most_errors;
    std::vector<uint32_t> d_singles; ///< the syndrome of each bit
    std::unordered_map<uint32_t, std::vector<int>> d_patterns;
};

const bch_code& first_code()
{
    static const bch_code code(25, 106, 21, 0x26D9E3, 3);
    return code;
}

const bch_code& second_code()
{
    static const bch_code code(107, 144, 12, 0x1539, 2);
    return code;
}

/// Quarter degrees in the first field, and the rest in steps of four seconds in the
/// second.
void put_angle(
    beacon_bits& bits, double angle_deg, int hemisphere_bit, int coarse_end, int sign_bit)
{
    const int64_t steps = std::llround(std::abs(angle_deg) * 900);
    const int64_t quarters = (steps + 112) / 225;
    const int64_t rest = steps - 225 * quarters;
    bits.bit[hemisphere_bit] = angle_deg < 0;
    bits.set(hemisphere_bit + 1, coarse_end, quarters);
    bits.bit[sign_bit] = rest >= 0;
    bits.set(sign_bit + 1, sign_bit + 5, std::abs(rest) / 15);
    bits.set(sign_bit + 6, sign_bit + 9, std::abs(rest) % 15);
}

} // namespace

uint64_t beacon_bits::field(int first, int end) const
{
    uint64_t value = 0;
    for (int i = first; i <= end; ++i)
        value = value << 1 | (bit[i] ? 1 : 0);
    return value;
}

void beacon_bits::set(int first, int end, uint64_t value)
{
    for (int i = end; i >= first; --i, value >>= 1)
        bit[i] = (value & 1) != 0;
}

std::string beacon_bits::hex(int first, int end) const
{
    std::string text;
    for (int i = first; i + 3 <= end; i += 4)
        text += "0123456789ABCDEF"[field(i, i + 3)];
    return text;
}

void beacon_bits::protect()
{
    set(86, 106, 0);
    set(86, 106, first_code().syndrome(*this));
    if (!bit[25])
        return;
    set(133, 144, 0);
    set(133, 144, second_code().syndrome(*this));
}

bch_result correct_first_field(beacon_bits& bits) { return first_code().correct(bits); }
bch_result correct_second_field(beacon_bits& bits) { return second_code().correct(bits); }

beacon_bits test_beacon(int country,
                        uint32_t serial,
                        const std::optional<geo_position>& position,
                        bool is_long)
{
    beacon_bits bits;
    bits.last = is_long ? 144 : 112;
    bits.set(1, 24, beacon_bits::normal_sync);
    bits.set(25, 26, is_long ? 0b10 : 0b01);
    bits.set(27, 36, country);
    bits.set(37, 40, 0b1110);
    bits.set(41, 64, serial);
    if (is_long) {
        bits.set(65, 85, 0x0FFBFF);
        bits.set(107, 112, 0b110110);
        bits.set(113, 132, 0b1000001111'1000001111);
    }
    if (is_long && position) {
        put_angle(bits, position->lat_deg, 65, 74, 113);
        put_angle(bits, position->lon_deg, 75, 85, 123);
    }
    bits.protect();
    return bits;
}

} // namespace gr::emscan
