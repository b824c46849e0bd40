// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/messages.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Hands each message on port `in` to a C++ function, in the block's own thread.
class message_callback : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<message_callback>;

    /// `on_end` is called once no more messages will come. What either throws is logged.
    static sptr make(std::function<void(const message::view&)> callback,
                     std::function<void()> on_end = {});
    /// Once the flowgraph has stopped, hands over what came too late for the block's
    /// thread.
    virtual void drain() = 0;
};

} // namespace gr::emscan
