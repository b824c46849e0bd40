// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/sarsat/repeater.h>

namespace gr::emscan {

double bias_hz(double freq_hz)
{
    return std::abs(freq_hz - distress_band.center_hz()) < 1e6 ? freq_hz - bias_origin_hz
                                                               : missing;
}

void repeater_plan::translate_by(double translation_hz)
{
    const double offset_hz = distress_band.center_hz() - translation_hz;
    if (!(std::abs(offset_hz) >= 60e3 && std::abs(offset_hz) <= 1e6))
        throw input_error(
            "the translation is the frequency that falls on zero, from 60 kHz to 1 "
            "MHz away from 406.05 MHz, such as 405.88M");
    baseband_hz = std::abs(offset_hz);
    is_inverted = is_inverted || offset_hz < 0;
}

repeater_plan parse_repeater(std::string_view name)
{
    std::string plain(name);
    if (plain.size() == 6 && plain[4] == '-')
        plain.erase(4, 1);
    return choose("repeater", plain, { "sarr1", "sarr2" }) == 0
               ? repeater_plan{}
               : repeater_plan{ 88.46e3, false, 0.36, 0.35 };
}

} // namespace gr::emscan
