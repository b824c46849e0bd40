// SPDX-License-Identifier: GPL-3.0-or-later
#include "iq_block.h"
#include <gnuradio/emscan/beacon_decoder.h>
#include <gnuradio/emscan/doppler_messages.h>

namespace gr::emscan {
namespace {

class beacon_decoder_impl : public beacon_decoder, iq_block
{
public:
    explicit beacon_decoder_impl(const stream_timing& timing)
        : gr::block("beacon_decoder", one_iq_stream(), no_streams()), iq_block(timing)
    {
        offer({ "beacon" });
    }

    void set_center_hz(double center_hz) override { retune(center_hz); }

private:
    iq_consumer& consumer() override { return d_finder; }

    burst_finder d_finder{ [this](const beacon_burst& burst) {
        send("beacon", message::from(burst));
    } };
};

} // namespace

beacon_decoder::sptr beacon_decoder::make(const stream_timing& timing)
{
    return gnuradio::make_block_sptr<beacon_decoder_impl>(timing);
}

} // namespace gr::emscan
