// SPDX-License-Identifier: GPL-3.0-or-later
#include "iq_block.h"
#include "stream_tags.h"
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>

namespace gr::emscan {
namespace {

// An overflow is bridged, so that a pass stays in one piece.
constexpr double longest_gap_s = 2;
constexpr double longest_overlap_s = 0.5;

} // namespace

iq_block::iq_block(const stream_timing& timing) : d_timing(timing)
{
    require_range("the sample rate in Hz", timing.rate_hz, 1, 1e10);
    offer({ "report" });
    set_tag_propagation_policy(TPP_DONT);
}

bool iq_block::start()
{
    d_has_ended = false;
    d_holds_one = false;
    return true;
}

bool iq_block::stop()
{
    finish();
    return true;
}

template <typename Action>
void iq_block::attempt(Action&& action)
{
    try {
        action();
    } catch (const std::exception& error) {
        d_is_running = false;
        d_is_broken = true;
        if (has_listeners("report"))
            send("report",
                 message::builder(message::trouble("fault", error.what()))(
                     "bad_input", dynamic_cast<const input_error*>(&error) != nullptr)
                     .dict());
        else
            d_logger->warn("{}", error.what());
    }
}

void iq_block::retune(double center_hz)
{
    require_range("the centre frequency in Hz", center_hz, 0, 1e12);
    defer("centre", [=] {
        if (d_is_running)
            attempt([&] { take_mark({ std::nullopt, center_hz }, 0); });
        d_timing.center_hz = center_hz;
        d_is_broken = d_is_broken && d_is_running;
    });
}

void iq_block::finish()
{
    if (std::exchange(d_has_ended, true))
        return;
    attempt([this] { consumer().finish(); });
    if (d_is_running)
        send("report",
             message::builder()("event", "end")("time_ns", d_clock.time_of(d_position))
                 .dict());
    d_is_running = false;
}

// One sample that has been used is left in the buffer, which gets us a last call at the
// end.
void iq_block::forecast(int, gr_vector_int& required)
{
    required[0] = detail()->input(0)->done() || !d_holds_one ? 1 : 2;
}

int iq_block::general_work(int,
                           gr_vector_int& available,
                           gr_vector_const_void_star& in,
                           gr_vector_void_star&)
{
    return feed(available[0], in[0]) ? WORK_DONE : 0;
}

void iq_block::take_mark(const stream_mark& mark, uint64_t waiting)
{
    const stream_timing old = d_timing;
    d_timing.rate_hz = std::isnan(mark.rate_hz) ? old.rate_hz : mark.rate_hz;
    d_timing.center_hz = std::isnan(mark.center_hz) ? old.center_hz : mark.center_hz;
    require_range("the sample rate in Hz", d_timing.rate_hz, 1, 1e10);
    const utc_ns expected =
        d_is_running ? d_clock.time_of(d_position) : old.start.value_or(host_time());
    const utc_ns time =
        d_timing.is_live
            ? host_time() - to_ns(static_cast<double>(waiting) / d_timing.rate_hz)
            : mark.time.value_or(expected);
    const double late_s = to_seconds(time - expected);
    d_to_skip = 0;
    if (d_is_running && d_timing.rate_hz == old.rate_hz &&
        d_timing.center_hz == old.center_hz && late_s < longest_gap_s &&
        late_s > -longest_overlap_s) {
        const std::vector<iq_sample> silence(4096);
        int64_t count = std::llround(late_s * d_timing.rate_hz);
        for (; count > 0; count -= std::min<int64_t>(count, 4096))
            push(silence.data(), std::min<int64_t>(count, 4096));
        d_to_skip = -count;
        return;
    }
    d_clock = { d_timing.rate_hz, 0, time };
    d_position = 0;
    consumer().restart({ d_timing.rate_hz, d_timing.center_hz, time });
    if (!std::exchange(d_is_running, true))
        send("report", message::builder()("event", "clock")("time_ns", time).dict());
    d_is_broken = false;
}

void iq_block::push(const iq_sample* samples, uint64_t count)
{
    const uint64_t skipped = std::min(count, d_to_skip);
    d_to_skip -= skipped;
    if (!d_is_running || skipped == count)
        return;
    consumer().push(samples + skipped, count - skipped);
    const auto tick = static_cast<uint64_t>(10 * d_timing.rate_hz);
    const uint64_t before = std::exchange(d_position, d_position + count - skipped);
    if (before / tick != d_position / tick)
        send("report",
             message::builder()("event", "clock")("time_ns", d_clock.time_of(d_position))
                 .dict());
}

bool iq_block::feed(int available, const void* samples)
{
    if (d_has_ended || available == 0)
        return d_has_ended;
    const gr::buffer_reader& input = *detail()->input(0);
    const bool is_last_call =
        input.done() && detail()->input(0)->items_available() == available;
    const uint64_t first = nitems_read(0);
    const uint64_t end = first + available;
    uint64_t at = first + (d_holds_one ? 1 : 0);
    const auto push_until = [&](uint64_t stop) {
        attempt([&] {
            if (!d_is_running && !d_is_broken && at < stop)
                take_mark({}, end - at);
            push(static_cast<const iq_sample*>(samples) + (at - first), stop - at);
        });
        at = stop;
    };
    std::vector<gr::tag_t> tags;
    get_tags_in_range(tags, 0, at, end);
    for (const auto& marked : marks_of(tags, *d_logger)) {
        push_until(marked.first);
        attempt([&] { take_mark(marked.second, end - at); });
    }
    push_until(end);
    d_holds_one = true;
    consume_each(available - 1);
    if (is_last_call)
        finish();
    return d_has_ended;
}

} // namespace gr::emscan
