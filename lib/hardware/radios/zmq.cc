// SPDX-License-Identifier: GPL-3.0-or-later
#include "plugin.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/zeromq/pull_source.h>
#include <gnuradio/zeromq/sub_source.h>

namespace gr::emscan {
namespace {

/// A stream that another computer tunes. `args` holds "pull" to face a PUSH sink rather
/// than a PUB sink, and "tags" if the sink passes tags.
class zmq_radio : public radio
{
public:
    explicit zmq_radio(const radio_settings& settings)
        : d_state{ "ZeroMQ stream from " + settings.address,
                   settings.rate_hz,
                   settings.center_hz }
    {
        bool pulls = false;
        bool has_tags = false;
        for (const auto word : split(settings.args, ','))
            if (!trim(word).empty())
                (choose("word in args", word, { "pull", "tags" }) == 0 ? pulls
                                                                       : has_tags) = true;
        constexpr int timeout_ms = 100;
        constexpr int most_queued_messages = 100;
        std::string address = settings.address;
        if (pulls)
            d_source = gr::zeromq::pull_source::make(sizeof(gr_complex),
                                                     1,
                                                     address.data(),
                                                     timeout_ms,
                                                     has_tags,
                                                     most_queued_messages);
        else
            d_source = gr::zeromq::sub_source::make(sizeof(gr_complex),
                                                    1,
                                                    address.data(),
                                                    timeout_ms,
                                                    has_tags,
                                                    most_queued_messages);
    }

    std::shared_ptr<gr::basic_block> source() const override { return d_source; }
    radio_state state() const override { return d_state; }
    double tune(double) override { return d_state.center_hz; }
    void select_port(const std::string&) override
    {
        throw device_error("a ZeroMQ stream has no antenna ports");
    }
    void write_gpio(const std::string&, const std::string&, uint32_t, uint32_t) override
    {
        throw device_error("a ZeroMQ stream has no GPIO");
    }

private:
    radio_state d_state;
    std::shared_ptr<gr::basic_block> d_source;
};

} // namespace
} // namespace gr::emscan

gr::emscan::radio* emscan_open_radio(const gr::emscan::radio_settings& settings)
{
    return new gr::emscan::zmq_radio(settings);
}
