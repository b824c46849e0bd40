// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include "stream_tags.h"
#include <gnuradio/emscan/doppler_messages.h>
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/pds_deframer.h>
#include <mutex>

namespace gr::emscan {
namespace {

class pds_deframer_impl : public pds_deframer, guarded_block
{
public:
    explicit pds_deframer_impl(const processor_constants& constants)
        : gr::block(
              "pds_deframer", gr::io_signature::make(1, 1, sizeof(float)), no_streams()),
          d_finder(constants, [this](const beacon_burst& burst) {
              send("beacon", message::from(burst));
          })
    {
        offer({ "beacon" });
    }

    deframer_counts counts() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_finder.counts();
    }

    int general_work(int,
                     gr_vector_int& available,
                     gr_vector_const_void_star& in,
                     gr_vector_void_star&) override
    {
        try {
            const std::lock_guard lock(d_mutex);
            const uint64_t first = nitems_read(0);
            std::vector<gr::tag_t> tags;
            get_tags_in_range(tags, 0, first, first + available[0]);
            const auto marks = marks_of(tags, *d_logger);
            auto next = marks.begin();
            for (int i = 0; i < available[0]; ++i) {
                if (next != marks.end() && next->first == first + i)
                    if (const auto time = (next++)->second.time)
                        d_clock = { d_clock.rate_hz, first + i, *time };
                d_finder.push(static_cast<const float*>(in[0])[i] > 0,
                              d_clock.time_of(first + i));
            }
        } catch (const std::exception& error) {
            d_logger->warn("{}", error.what());
        }
        consume_each(available[0]);
        return 0;
    }

private:
    mutable std::mutex d_mutex;
    record_finder d_finder;
    sample_clock d_clock{ 2400, 0, host_time() };
};

} // namespace

pds_deframer::sptr pds_deframer::make(const processor_constants& constants)
{
    return gnuradio::make_block_sptr<pds_deframer_impl>(constants);
}

} // namespace gr::emscan
