// SPDX-License-Identifier: GPL-3.0-or-later
#include "stream_tags.h"
#include <gnuradio/emscan/messages.h>
#include <algorithm>

namespace gr::emscan {

std::vector<std::pair<uint64_t, stream_mark>> marks_of(std::vector<gr::tag_t> tags,
                                                       gr::logger& log)
{
    std::stable_sort(tags.begin(), tags.end(), gr::tag_t::offset_compare);
    std::vector<std::pair<uint64_t, stream_mark>> marks;
    for (const auto& tag : tags) {
        const bool is_new = marks.empty() || marks.back().first != tag.offset;
        stream_mark mark = is_new ? stream_mark() : marks.back().second;
        try {
            const std::string key = pmt::symbol_to_string(tag.key);
            if (key == "rx_time")
                mark.time = message::to_time(tag.value);
            else if (key == "rx_freq" || key == "rx_rate")
                message::view(pmt::cons(tag.key, tag.value))
                    .get(key, key == "rx_freq" ? mark.center_hz : mark.rate_hz);
            else
                continue;
        } catch (const std::exception& error) {
            log.warn("ignored a tag: {}", error.what());
            continue;
        }
        if (is_new)
            marks.emplace_back(tag.offset, mark);
        marks.back().second = mark;
    }
    return marks;
}

} // namespace gr::emscan
