// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <fmt/format.h>

namespace gr::emscan {

void require_range(const std::string& name, double value, double low, double high)
{
    if (!(value >= low && value <= high))
        throw input_error(
            fmt::format("{} is {:.12g}, but must be from {:.12g} to {:.12g}",
                        name,
                        value,
                        low,
                        high));
}

} // namespace gr::emscan
