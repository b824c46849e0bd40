// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/scene_source.h>
#include <gnuradio/emscan/sim/scene_renderer.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer.h>
#include <algorithm>

namespace gr::emscan {
namespace {

// Short calls, so that a command is never long in taking effect.
constexpr uint64_t most_per_call = 4096;

class scene_source_impl : public scene_source, guarded_block
{
public:
    scene_source_impl(const scene& world, const scene_stream& stream)
        : gr::block("scene_source", no_streams(), one_iq_stream()),
          d_stream(stream),
          d_renderer(
              world, stream.rate_hz, stream.center_hz, stream.start.value_or(host_time()))
    {
        require_range("the speed", stream.speed, 0, 1e6);
        listen("command", [this](const message::view& command) { obey(command); });
    }

    bool start() override
    {
        d_started = deadline(0);
        d_start_sample = d_next;
        return true;
    }

    void set_center_hz(double center_hz) override
    {
        require_range("the centre frequency in Hz", center_hz, -1e12, 1e12);
        defer("centre",
              [=] { obey(message::view(message::builder()("freq", center_hz).dict())); });
    }

    void set_speed(double speed) override
    {
        require_range("the speed", speed, 0, 1e6);
        defer("speed", [=] {
            d_stream.speed = speed;
            start();
        });
    }

    void set_emitters(const std::vector<emitter>& emitters) override
    {
        validate(scene{ emitters });
        defer("emitters", [=] { d_renderer.set_emitters(emitters); });
    }

    int general_work(int room,
                     gr_vector_int&,
                     gr_vector_const_void_star&,
                     gr_vector_void_star& out) override
    {
        const uint64_t wanted_end = d_stream.on_demand ? d_demand_end : UINT64_MAX;
        // A command wakes the scheduler. But it would see that the reader has ended only
        // once the buffer was full.
        if (d_next >= wanted_end)
            return detail()->output(0)->done() ? WORK_DONE : 0;
        uint64_t first = std::max(d_next, d_demand_first);
        uint64_t count =
            std::min({ static_cast<uint64_t>(room), most_per_call, wanted_end - first });
        if (d_stream.speed > 0)
            keep_pace(first, count);

        if (first != d_next || nitems_written(0) == 0)
            add_item_tag(0,
                         nitems_written(0),
                         pmt::intern("rx_time"),
                         message::time_tag(d_renderer.clock().time_of(first)));
        if (std::exchange(d_must_tag_tuning, false)) {
            add_item_tag(0,
                         nitems_written(0),
                         pmt::intern("rx_rate"),
                         pmt::from_double(d_stream.rate_hz));
            add_item_tag(0,
                         nitems_written(0),
                         pmt::intern("rx_freq"),
                         pmt::from_double(d_stream.center_hz));
        }
        try {
            d_renderer.render(first, count, static_cast<iq_sample*>(out[0]));
        } catch (const std::exception& error) {
            d_logger->error("{}", error.what());
            return WORK_DONE;
        }
        d_next = first + count;
        return static_cast<int>(count);
    }

private:
    /// Waits 20 ms at most, and cuts the samples down to those that are due by then. On
    /// the way to a distant dwell one is sent now and then, as a sign of life.
    void keep_pace(uint64_t& first, uint64_t& count) const
    {
        const double samples_per_s = d_stream.rate_hz * d_stream.speed;
        const auto due = [&] {
            return d_start_sample +
                   static_cast<uint64_t>(-d_started.seconds_left() * samples_per_s);
        };
        if (due() < first + count)
            patience().pause(std::min(
                0.02, static_cast<double>(first + count - due()) / samples_per_s));
        const uint64_t due_end = std::max(due(), d_next + 1);
        first = std::min(first, due_end - 1);
        count = std::min(count, due_end - first);
    }

    void obey(const message::view& command)
    {
        const utc_ns now = d_renderer.clock().time_of(d_next);
        const double center_hz = command.value_or("freq", missing);
        const std::string port = command.text("antenna");
        const auto target = command.value_or("", std::optional<direction>());
        const auto samples = command.value_or<uint64_t>("samples", 0);
        if (std::isnan(center_hz) && port.empty() && !target && samples == 0)
            throw input_error("a command needs freq, antenna, azimuth_deg or samples");

        if (!std::isnan(center_hz)) {
            d_renderer.tune(center_hz, now);
            d_stream.center_hz = center_hz;
            // On demand, the tag would land on the dwell's first sample.
            d_must_tag_tuning = d_must_tag_tuning || !d_stream.on_demand;
        }
        if (!port.empty())
            d_renderer.select(port, now);
        if (target) {
            const utc_ns start = command.value_or("time_ns", now);
            const double duration_s = command.value_or("duration_s", 0.0);
            require_range("duration_s", duration_s, 0, 1e6);
            d_renderer.move({ command.value_or("from_", target).value_or(*target),
                              *target,
                              start,
                              start + to_ns(duration_s) });
        }
        if (samples > 0 && d_stream.on_demand) {
            d_demand_first = std::max(
                d_next, d_renderer.clock().sample_at(command.value_or("from_ns", now)));
            d_demand_end = d_demand_first + samples;
            if (d_stream.gapless_from)
                d_demand_first = std::min(
                    d_demand_first, d_renderer.clock().sample_at(*d_stream.gapless_from));
        }
    }

    scene_stream d_stream;
    scene_renderer d_renderer;
    deadline d_started{ 0 };
    uint64_t d_start_sample = 0;
    uint64_t d_next = 0;
    uint64_t d_demand_first = 0;
    uint64_t d_demand_end = 1; ///< one sample is sent unasked, to carry the tags
    bool d_must_tag_tuning = true;
};

} // namespace

scene_source::sptr scene_source::make(const scene& world, const scene_stream& stream)
{
    return gnuradio::make_block_sptr<scene_source_impl>(world, stream);
}

} // namespace gr::emscan
