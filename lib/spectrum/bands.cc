// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <algorithm>

namespace gr::emscan {

const std::vector<named_band>& navigation_bands()
{
    constexpr frequency_band upper{ 1559e6, 1610e6 };
    constexpr frequency_band middle{ 1215e6, 1300e6 };
    constexpr frequency_band lower{ 1164e6, 1215e6 };
    static const std::vector<named_band> bands{
        { "L1", upper },          { "E1", upper },
        { "B1", upper },          { "L1/E1/B1", upper },
        { "L2", middle },         { "E6", middle },
        { "B3", middle },         { "L2/E6/B3", middle },
        { "L3", lower },          { "L5", lower },
        { "E5", lower },          { "B2", lower },
        { "L3/L5/E5/B2", lower }, { "GLONASS L1", { 1597e6, 1607e6 } },
    };
    return bands;
}

frequency_band parse_band(std::string_view text)
{
    const auto edges = split(text, ':');
    if (edges.size() == 2) {
        const frequency_band band{ parse_frequency_hz(edges[0]),
                                   parse_frequency_hz(edges[1]) };
        if (band.low_hz >= band.high_hz)
            throw input_error("the band " + in_quotes(text) +
                              " must give its lower edge first");
        return band;
    }
    std::vector<std::string> names;
    for (const auto& known : navigation_bands())
        names.push_back(known.name);
    try {
        return navigation_bands()[choose("band", text, names)].band;
    } catch (const input_error& error) {
        throw input_error(std::string(error.what()) +
                          "; or give LOW:HIGH, like 1597M:1607M");
    }
}

} // namespace gr::emscan
