// SPDX-License-Identifier: GPL-3.0-or-later
#include "beacon_identity.h"
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <algorithm>
#include <array>

namespace gr::emscan {
namespace {

/// T.001's modified Baudot code.
char letter_of(uint64_t code)
{
    static constexpr std::string_view letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ -/0123456789";
    static constexpr std::array<uint64_t, 39> codes{
        56, 51, 46, 50, 48, 54, 43, 37, 44, 58, 62, 41, 39, 38, 35, 45, 61, 42, 52, 33,
        60, 47, 57, 55, 53, 49, 36, 24, 23, 13, 29, 25, 16, 10, 1,  21, 28, 12, 3
    };
    const auto found = std::find(codes.begin(), codes.end(), code);
    return found == codes.end() ? '?' : letters[found - codes.begin()];
}

class identity_reader
{
public:
    identity_reader(const beacon_bits& bits, int sound_until, beacon_message& message)
        : d_bits(bits), d_sound_until(sound_until), d_message(message)
    {
    }

    void read_user()
    {
        static const std::array<const char*, 8> names{
            "orbitography",  "aviation user",     "maritime user",        "serial user",
            "national user", "second generation", "radio call sign user", "test user"
        };
        const uint64_t code = d_bits.field(37, 39);
        d_message.protocol = names.at(code);
        d_message.is_test_coded = code == 0b111;
        bool is_maritime = code == 0b010 || code == 0b110;
        if (code == 0b001) {
            put("beacon", "ELT");
            put("registration", text(40, 7));
            number("beacon_number", 82, 83);
        } else if (is_maritime) {
            put("beacon", "EPIRB");
            read_ship(code == 0b110);
        } else if (code == 0b011) {
            is_maritime = read_serial();
        } else {
            put("data", fmt::format("{:012X}", d_bits.field(40, 85)));
            return;
        }
        word("homer", 84, 85, { "none", "121.5 MHz", "9 GHz SART", "other" });
        if (d_bits.bit[25]) {
            d_message.protocol += "-location";
            position_source(107);
        } else {
            read_emergency(is_maritime);
        }
    }

    void read_location()
    {
        static const std::array<const char*, 16> types{
            "",    "",        "EPIRB", "ELT", "ELT",           "ELT", "EPIRB", "PLB",
            "ELT", "ELT(DT)", "EPIRB", "PLB", "ship security", "",    "test",  "test"
        };
        const uint64_t code = d_bits.field(37, 40);
        put("beacon", types.at(code));
        d_message.is_test_coded = code >= 0b1110;
        if (code < 0b0010) {
            d_message.protocol = "spare";
        } else if (code == 0b1101) {
            read_return_link();
        } else if (code == 0b1001) {
            read_distress_tracking();
        } else {
            if (code >= 0b1000 && code != 0b1100 && code != 0b1110) {
                d_message.protocol = "national location";
                number("serial", 41, 58);
            } else {
                read_standard(code);
            }
            position_source(111);
            word("homer", 112, 112, { "none", "121.5 MHz" });
        }
    }

private:
    void put(const char* name, const std::string& value)
    {
        if (!value.empty())
            d_message.details.emplace_back(name, value);
    }
    void number(const char* name, int first, int last, uint64_t base = 0)
    {
        put(name, std::to_string(base + d_bits.field(first, last)));
    }
    void
    word(const char* name, int first, int last, const std::vector<std::string>& words)
    {
        if (const uint64_t value = d_bits.field(first, last);
            last <= d_sound_until && value < words.size())
            put(name, words[value]);
    }
    /// Letters of five bits leave out the leading one.
    std::string text(int first, int count, int bits = 6) const
    {
        std::string letters;
        for (int i = 0; i < count; ++i)
            letters +=
                letter_of(d_bits.field(first + i * bits, first + (i + 1) * bits - 1) |
                          (bits == 5 ? 32 : 0));
        return std::string(trim(letters));
    }
    void address(int first) { put("aircraft_address", d_bits.hex(first, first + 23)); }
    void mmsi(int first)
    {
        put("mmsi",
            fmt::format(
                "{:03}{:06}", d_bits.field(27, 36), d_bits.field(first, first + 19)));
    }
    void position_source(int bit)
    {
        word("position_source", bit, bit, { "external", "internal" });
    }

    void read_ship(bool has_digits)
    {
        std::string name = text(40, has_digits ? 4 : 6);
        for (int first = 64; has_digits && first < 76; first += 4)
            name += "0123456789 ?????"[d_bits.field(first, first + 3)];
        if (!has_digits && name.size() == 6 &&
            name.find_first_not_of("0123456789") == std::string::npos)
            put("mmsi", fmt::format("{:03}{}", d_bits.field(27, 36), name));
        else
            put("call_sign", std::string(trim(name)));
        put("beacon_number", text(76, 1));
    }

    /// Returns whether it is a ship's.
    bool read_serial()
    {
        const uint64_t type = d_bits.field(40, 42);
        word("beacon",
             40,
             42,
             { "ELT", "ELT", "float-free EPIRB", "ELT", "EPIRB", "", "PLB" });
        if (type == 0b011) {
            address(44);
            number("beacon_number", 68, 73);
        } else if (type == 0b001) {
            put("operator", text(44, 3));
            number("serial", 62, 73);
        } else {
            number("serial", 44, 63);
        }
        if (d_bits.bit[43])
            number("type_approval", 74, 83);
        return type == 0b010 || type == 0b100;
    }

    void read_emergency(bool is_maritime)
    {
        word("activation", 108, 108, { "manual", "manual or automatic" });
        if (!d_bits.bit[107])
            return;
        if (is_maritime)
            word("emergency",
                 109,
                 112,
                 { "unspecified",
                   "fire",
                   "flooding",
                   "collision",
                   "grounding",
                   "listing",
                   "sinking",
                   "adrift",
                   "abandoning" });
        else
            word("emergency",
                 109,
                 111,
                 { "unspecified",
                   "disabled",
                   "medical help",
                   "medical help, disabled",
                   "fire",
                   "fire, disabled",
                   "fire, medical help",
                   "fire, medical help, disabled" });
    }

    void read_standard(uint64_t code)
    {
        d_message.protocol = "standard location";
        if (code == 0b0010 || code == 0b1100) {
            mmsi(41);
            number("beacon_number", 61, 64);
        } else if (code == 0b0011) {
            address(41);
        } else if (code == 0b0101) {
            put("operator", text(41, 3, 5));
            number("serial", 56, 64);
        } else if (code == 0b1110) {
            put("data", d_bits.hex(41, 64));
        } else {
            number("type_approval", 41, 50);
            number("serial", 51, 64);
        }
    }

    void read_return_link()
    {
        d_message.protocol = "return link location";
        const uint64_t type = d_bits.field(41, 42);
        d_message.is_test_coded = type == 0b11;
        if (d_bits.field(43, 46) == 0b1111) {
            word("beacon", 41, 42, { "first EPIRB", "second EPIRB", "PLB", "test" });
            mmsi(47);
        } else {
            word("beacon", 41, 42, { "ELT", "EPIRB", "PLB", "test" });
            number("type_approval",
                   43,
                   52,
                   std::array<uint64_t, 4>{ 2000, 1000, 3000, 0 }.at(type));
            number("serial", 53, 66);
        }
        position_source(107);
        word("homer", 108, 108, { "none", "121.5 MHz" });
        word("return_link_accepts",
             109,
             110,
             { "none", "type 2", "type 1", "types 1 and 2" });
        word("return_link_received",
             111,
             112,
             { "none", "type 2", "type 1", "types 1 and 2" });
        word("return_link_provider", 113, 114, { "", "Galileo", "GLONASS", "BDS" });
    }

    void read_distress_tracking()
    {
        d_message.protocol = "distress tracking location";
        const uint64_t identity = d_bits.field(43, 66);
        d_message.is_test_coded = identity == 0 || identity == 0xFFFFFF;
        const uint64_t type = d_bits.field(41, 42);
        if (type == 0b00) {
            address(43);
        } else if (type == 0b01) {
            put("operator", text(43, 3, 5));
            number("serial", 58, 66);
        } else if (type == 0b10) {
            number("type_approval", 43, 52);
            number("serial", 53, 66);
        }
        if (d_bits.field(67, 85) == 0b111111010'1111111010) {
            put("cancellation", "yes");
            return;
        }
        word("activation", 107, 108, { "manual", "automatic", "external" });
        word("altitude_up_to_m",
             109,
             112,
             { "400",
               "800",
               "1200",
               "1600",
               "2200",
               "2800",
               "3400",
               "4000",
               "4800",
               "5600",
               "6600",
               "7600",
               "8800",
               "10000",
               "higher" });
        word("fix_age", 113, 114, { "", "over 60 s", "up to 60 s", "up to 2 s" });
        if (d_sound_until >= 132 && d_bits.field(113, 117) == 0 && type != 0b01)
            put("operator", text(118, 3, 5));
    }

    const beacon_bits& d_bits;
    int d_sound_until;
    beacon_message& d_message;
};

} // namespace

void read_identity(const beacon_bits& bits, int sound_until, beacon_message& message)
{
    identity_reader reader(bits, sound_until, message);
    if (bits.bit[26])
        reader.read_user();
    else
        reader.read_location();
}

} // namespace gr::emscan
