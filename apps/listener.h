// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/curve_extractor.h>
#include <gnuradio/emscan/message_callback.h>
#include <gnuradio/emscan/pds_deframer.h>
#include <gnuradio/emscan/sarsat/reception.h>
#include <gnuradio/emscan/sarsat_demod.h>
#include <gnuradio/top_block.h>
#include <mutex>

namespace gr::emscan::app {

struct listening {
    std::optional<downlink_settings> downlink;
    curve_search search;
    processor_constants processor;
    bool wants_curves = true;
    bool wants_beacons = true;
};

/// The blocks that hear a pass, and all that they heard.
class listener
{
public:
    /// Adds the blocks to a flowgraph. `on_clock` gets the stream's time now and then,
    /// and `on_fault` is called if a block gives up; both from any thread.
    listener(gr::top_block& graph,
             const gr::basic_block_sptr& source,
             const stream_timing& timing,
             listening settings,
             std::function<void(utc_ns)> on_clock = {},
             std::function<void()> on_fault = {});

    /// Once the flowgraph has stopped. The curves are not located yet. Throws what a
    /// block reported.
    reception take();

private:
    void listen(gr::top_block& graph,
                const gr::basic_block_sptr& block,
                const char* port,
                const std::function<void(const message::view&)>& take);
    void note(const message::view& report);

    std::function<void(utc_ns)> d_on_clock;
    std::function<void()> d_on_fault;
    std::vector<message_callback::sptr> d_callbacks;
    std::mutex d_mutex;
    reception d_heard;
    bool d_has_downlink;
    std::optional<utc_ns> d_locked_since;
    double d_locked_s = 0;
    std::exception_ptr d_fault;
};

} // namespace gr::emscan::app
