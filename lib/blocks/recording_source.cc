// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/recording_source.h>

namespace gr::emscan {
namespace {

// Calls this large make the hand-over between threads cheap, yet stay in the cache.
constexpr long samples_per_call = 1 << 16;

class recording_source_impl : public recording_source, guarded_block
{
public:
    explicit recording_source_impl(const recording& source)
        : gr::block("recording_source", no_streams(), one_iq_stream()),
          d_source(source),
          d_reader(source)
    {
        offer({ "report" });
        set_min_output_buffer(4 * samples_per_call);
        set_max_noutput_items(samples_per_call);
    }

    int general_work(int room,
                     gr_vector_int&,
                     gr_vector_const_void_star&,
                     gr_vector_void_star& out) override
    {
        try {
            const size_t count =
                d_reader.read(static_cast<iq_sample*>(out[0]), static_cast<size_t>(room));
            tag_captures(count);
            d_position += count;
            return count == 0 ? WORK_DONE : static_cast<int>(count);
        } catch (const std::exception& error) {
            report_trouble("fault", error.what());
            return WORK_DONE;
        }
    }

private:
    void tag_captures(size_t count)
    {
        const auto& captures = d_source.captures;
        for (; d_capture < captures.size() &&
               captures[d_capture].first_sample < d_position + count;
             ++d_capture) {
            const auto& capture = captures[d_capture];
            const auto tag = [&](const char* key, const pmt::pmt_t& value) {
                add_item_tag(0,
                             nitems_written(0) + capture.first_sample - d_position,
                             pmt::intern(key),
                             value);
            };
            if (d_capture == 0)
                tag("rx_rate", pmt::from_double(d_source.rate_hz));
            // Repeating a frequency would say that samples were lost.
            if (!std::isnan(capture.center_hz) &&
                (d_capture == 0 ||
                 capture.center_hz != captures[d_capture - 1].center_hz))
                tag("rx_freq", pmt::from_double(capture.center_hz));
            if (capture.time)
                tag("rx_time", message::time_tag(*capture.time));
        }
    }

    recording d_source;
    iq_reader d_reader;
    uint64_t d_position = 0;
    size_t d_capture = 0;
};

} // namespace

recording_source::sptr recording_source::make(const recording& source)
{
    return gnuradio::make_block_sptr<recording_source_impl>(source);
}

} // namespace gr::emscan
