// SPDX-License-Identifier: GPL-3.0-or-later
#include "columns.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>

namespace gr::emscan {

bool is_frequency_title(const column_title& title)
{
    return starts_with(title.name, "freq") || title.name == "f" ||
           (ends_with(title.unit, "hz") && !starts_with(title.unit, "db"));
}

std::vector<double>
frequencies_hz(const table& source, size_t column, const std::string& default_unit)
{

    std::vector<double> found;
    bool is_clear = false;
    for (const auto& row : source.rows()) {
        const double value = source.number(row, column);
        std::string unit = source.unit(row, column);
        if (unit.empty())
            unit = default_unit;
        is_clear = is_clear || !unit.empty() || std::abs(value) >= 1e5;
        with_context(source.where(row), [&] {
            if (std::isnan(value))
                throw input_error("the frequency is missing");
            found.push_back(value * frequency_scale(unit));
            require_range("the frequency in Hz", found.back(), -1e13, 1e13);
        });
    }
    if (!is_clear)
        throw input_error(source.path() +
                          ": the frequencies could be in Hz, kHz or MHz; put the unit in "
                          "the header, like \"Frequency (MHz)\"");
    return found;
}

} // namespace gr::emscan
