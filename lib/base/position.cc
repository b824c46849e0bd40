// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/base/units.h>

namespace gr::emscan {

geo_position parse_position(std::string_view text)
{
    std::vector<double> numbers;
    for (const auto field : split(text, ','))
        numbers.push_back(try_number(field).value_or(missing));
    if (numbers.size() == 2)
        numbers.push_back(0);
    if (numbers.size() != 3 || std::isnan(numbers[0] + numbers[1] + numbers[2]))
        throw input_error(in_quotes(text) +
                          " is not a position; write LAT,LON[,HEIGHT_M] "
                          "in decimal degrees, like 55.75,37.62,150");
    require_range("the latitude", numbers[0], -90, 90);
    require_range("the longitude", numbers[1], -180, 360);
    require_range("the height in metres", numbers[2], -500, 100'000);
    return { numbers[0], wrap_180(numbers[1]), numbers[2] };
}

} // namespace gr::emscan
