// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::emscan {

/// Keeps messages until another thread, such as a window's, comes for them. It drops the
/// oldest past its size, so a slow reader never holds a stream back.
class mailbox : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<mailbox>;
    struct letter {
        std::string port;
        pmt::pmt_t message; ///< always a dictionary
    };

    /// Throws input_error.
    static sptr make(const std::vector<std::string>& ports, double size_mb = 64);

    /// The oldest first. Thread-safe, like dropped().
    virtual std::vector<letter> take(size_t most) = 0;
    virtual uint64_t dropped() const = 0;
};

} // namespace gr::emscan
