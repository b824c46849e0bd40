// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "block_support.h"
#include <gnuradio/emscan/spectrum/framing.h>
#include <gnuradio/emscan/stream_timing.h>

namespace gr::emscan {

/// A block that hands its input to an iq_consumer. It follows the tags, fills a short gap
/// with silence, and finishes the consumer while its listeners can still hear.
class iq_block : public guarded_block
{
public:
    bool start() override;
    bool stop() override;
    void forecast(int, gr_vector_int& required) override;
    int general_work(int,
                     gr_vector_int& available,
                     gr_vector_const_void_star& in,
                     gr_vector_void_star&) override;

protected:
    /// Throws input_error. It adds the port `report`.
    explicit iq_block(const stream_timing& timing);
    virtual iq_consumer& consumer() = 0;
    /// As a tag would. Thread-safe. Throws input_error.
    void retune(double center_hz);
    /// Consumes the input. Returns true once it has ended, and the consumer is finished.
    bool feed(int available, const void* samples);

private:
    void take_mark(const stream_mark& mark, uint64_t waiting);
    void push(const iq_sample* samples, uint64_t count);
    template <typename Action>
    void attempt(Action&& action);
    void finish();

    stream_timing d_timing;
    sample_clock d_clock;
    uint64_t d_position = 0; ///< in the consumer's samples
    uint64_t d_to_skip = 0;  ///< of the input, where it has stepped back
    bool d_is_running = false;
    bool d_is_broken = false; ///< until the next tag
    bool d_holds_one = false;
    bool d_has_ended = false;
};

} // namespace gr::emscan
