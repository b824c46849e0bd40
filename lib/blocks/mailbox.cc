// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/mailbox.h>
#include <atomic>
#include <deque>

namespace gr::emscan {
namespace {

size_t bytes_of(const pmt::pmt_t& dictionary)
{
    size_t total = 0;
    for (auto rest = dictionary; pmt::is_pair(rest); rest = pmt::cdr(rest)) {
        size_t bytes = 0;
        if (const pmt::pmt_t value = pmt::cdar(rest); pmt::is_uniform_vector(value))
            pmt::uniform_vector_elements(value, bytes);
        total += 200 + bytes;
    }
    return total + 100;
}

class mailbox_impl : public mailbox, guarded_block
{
public:
    mailbox_impl(const std::vector<std::string>& ports, double size_mb)
        : gr::block("mailbox", no_streams(), no_streams()), d_size_mb(size_mb)
    {
        require_range("size_mb", size_mb, 1e-3, 1e4);
        for (const auto& port : ports)
            listen(port, [this, port](const message::view& input) {
                keep({ port, input.dict() });
            });
    }

    bool start() override
    {
        d_has_ended = false;
        return true;
    }

    bool stop() override
    {
        d_has_ended = true;
        return true;
    }

    std::vector<letter> take(size_t most) override
    {
        // The block's thread ends with its first sender, and others may go on.
        if (d_has_ended)
            deliver_waiting();
        const std::lock_guard lock(d_mutex);
        std::vector<letter> taken;
        while (!d_letters.empty() && taken.size() < most)
            taken.push_back(pop());
        return taken;
    }

    uint64_t dropped() const override { return d_dropped; }

private:
    void keep(letter one)
    {
        const size_t bytes = bytes_of(one.message);
        const std::lock_guard lock(d_mutex);
        d_letters.emplace_back(std::move(one), bytes);
        for (d_bytes += bytes;
             d_letters.size() > 1 && static_cast<double>(d_bytes) > 1e6 * d_size_mb;
             ++d_dropped)
            pop();
    }

    letter pop()
    {
        auto [oldest, bytes] = std::move(d_letters.front());
        d_letters.pop_front();
        d_bytes -= bytes;
        return oldest;
    }

    double d_size_mb;
    std::mutex d_mutex;
    std::deque<std::pair<letter, size_t>> d_letters;
    size_t d_bytes = 0;
    std::atomic<uint64_t> d_dropped = 0;
    std::atomic<bool> d_has_ended = false;
};

} // namespace

mailbox::sptr mailbox::make(const std::vector<std::string>& ports, double size_mb)
{
    return gnuradio::make_block_sptr<mailbox_impl>(ports, size_mb);
}

} // namespace gr::emscan
