// SPDX-License-Identifier: GPL-3.0-or-later
#include "spectrum_readers.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/table.h>
#include <gnuradio/emscan/formats/text_reader.h>

namespace gr::emscan {

float power_of(std::string_view cell, double offset_db)
{
    const auto level_db = loose_number(cell);
    if (!level_db && is_missing_value(cell))
        return static_cast<float>(missing);
    if (!level_db || std::abs(*level_db) > 350)
        throw input_error(in_quotes(cell) + " is not a level in dB");
    return static_cast<float>(from_db(*level_db + offset_db));
}

std::string read_spectra(const std::string& path,
                         const std::string& trace,
                         const spectrum_listener& listener)
{
    require_text_file(path, UINT32_MAX);
    std::vector<std::string> head;
    text_reader reader(path);
    size_t bytes = 0;
    for (std::string line; head.size() < 30 && bytes < (1 << 20) && reader.next(line);
         bytes += line.size())
        if (!trim(line).empty())
            head.push_back(line);

    const bool cef = is_cef(head);
    const auto separator = sweep_log_separator(head);
    if (!cef && !separator)
        return read_trace(path, trace, listener);
    if (!trace.empty() && trace != "1")
        throw input_error(path + " has one trace only; leave out --trace");
    if (separator && !cef)
        return read_sweep_log(path, *separator, listener);
    read_cef(path, listener);
    return "CEF";
}

} // namespace gr::emscan
