// SPDX-License-Identifier: GPL-3.0-or-later
#include "iq_block.h"
#include <gnuradio/emscan/curve_extractor.h>
#include <gnuradio/emscan/doppler_messages.h>

namespace gr::emscan {
namespace {

constexpr size_t most_waiting_rows = 2000;

class curve_extractor_impl : public curve_extractor, iq_block
{
public:
    curve_extractor_impl(const stream_timing& timing, const curve_search& search)
        : gr::block("curve_extractor", one_iq_stream(), no_streams()),
          iq_block(timing),
          d_finder(search,
                   { [this](const std::vector<doppler_curve>& curves,
                            const set_aside& others) { tell(curves, others); },
                     [this](const waterfall_row& row) {
                         // A slow listener loses rows, and does not hold up the stream.
                         if (has_listeners("row") && d_backlog.size() < most_waiting_rows)
                             send("row", message::from(row));
                     } })
    {
        offer({ "curve", "row" });
    }

    bool start() override
    {
        try {
            d_backlog.watch(*this, "row");
        } catch (const std::exception& error) {
            d_logger->warn("cannot watch the message queues: {}", error.what());
        }
        return iq_block::start();
    }

    void set_center_hz(double center_hz) override { retune(center_hz); }

private:
    iq_consumer& consumer() override { return d_finder; }

    void tell(const std::vector<doppler_curve>& curves, const set_aside& others)
    {
        send("report",
             message::builder()("event", "set_aside")("steady_hz", others.steady_hz)(
                 "products", others.products)
                 .dict());
        for (const auto& curve : curves)
            send("curve",
                 message::builder(message::from(curve))("last", &curve == &curves.back())
                     .dict());
    }

    curve_finder d_finder;
    backlog d_backlog;
};

} // namespace

curve_extractor::sptr curve_extractor::make(const stream_timing& timing,
                                            const curve_search& search)
{
    return gnuradio::make_block_sptr<curve_extractor_impl>(timing, search);
}

} // namespace gr::emscan
