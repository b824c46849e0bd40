// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/message_callback.h>

namespace gr::emscan {
namespace {

class message_callback_impl : public message_callback, guarded_block
{
public:
    message_callback_impl(handler callback, std::function<void()> on_end)
        : gr::block("message_callback", no_streams(), no_streams()),
          d_on_end(std::move(on_end))
    {
        listen("in", std::move(callback));
    }

    void drain() override { deliver_waiting(); }

    bool stop() override
    {
        try {
            if (d_on_end)
                d_on_end();
        } catch (const std::exception& error) {
            d_logger->warn("{}", error.what());
        }
        return true;
    }

private:
    std::function<void()> d_on_end;
};

} // namespace

message_callback::sptr
message_callback::make(std::function<void(const message::view&)> callback,
                       std::function<void()> on_end)
{
    return gnuradio::make_block_sptr<message_callback_impl>(std::move(callback),
                                                            std::move(on_end));
}

} // namespace gr::emscan
