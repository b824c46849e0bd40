// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include "stream_tags.h"
#include <gnuradio/emscan/formats/sigmf_writer.h>
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/recording_sink.h>
#include <algorithm>

namespace gr::emscan {
namespace {

class recording_sink_impl : public recording_sink, guarded_block
{
public:
    explicit recording_sink_impl(const recording_settings& settings)
        : gr::block("recording_sink", one_iq_stream(), no_streams()),
          d_settings(settings),
          d_writer(std::in_place,
                   settings.stem,
                   settings.rate_hz,
                   settings.as_floats,
                   settings.description),
          d_clock{ settings.rate_hz },
          d_has_time(settings.is_live)
    {
        offer({ "report" });
    }

    void set_center_hz(double center_hz) override
    {
        require_range("the centre frequency in Hz", center_hz, -1e12, 1e12);
        defer("centre", [=] {
            d_settings.center_hz = center_hz;
            d_needs_capture = true;
        });
    }

    bool stop() override
    {
        attempt([](sigmf_writer& writer) { writer.flush(); });
        return true;
    }

    int general_work(int,
                     gr_vector_int& available,
                     gr_vector_const_void_star& in,
                     gr_vector_void_star&) override
    {
        const uint64_t first = nitems_read(0);
        const uint64_t end = first + available[0];
        attempt([&](sigmf_writer& writer) {
            std::vector<gr::tag_t> tags;
            get_tags_in_range(tags, 0, first, end);
            if (first == 0)
                restart(0, {}, end);
            uint64_t at = first;
            const auto write_until = [&](uint64_t stop) {
                write(writer,
                      static_cast<const iq_sample*>(in[0]) + (at - first),
                      at,
                      stop);
                at = stop;
            };
            for (const auto& [sample, mark] : marks_of(tags, *d_logger)) {
                write_until(sample);
                restart(sample, mark, end);
            }
            write_until(end);
        });
        consume_each(available[0]);
        return 0;
    }

private:
    template <typename Action>
    void attempt(Action&& action)
    {
        try {
            if (d_writer)
                action(*d_writer);
        } catch (const std::exception& error) {
            d_writer.reset();
            report_trouble("warning",
                           std::string(error.what()) + "; the recording ends here");
        }
    }

    void restart(uint64_t sample, const stream_mark& mark, uint64_t newest)
    {
        if (d_settings.is_live)
            d_clock = { d_clock.rate_hz, newest, host_time() };
        else if (mark.time)
            d_clock = { d_clock.rate_hz, sample, *mark.time };
        d_has_time = d_has_time || mark.time;
        d_settings.center_hz =
            std::isnan(mark.center_hz) ? d_settings.center_hz : mark.center_hz;
        d_needs_capture = true;
    }

    void
    write(sigmf_writer& writer, const iq_sample* samples, uint64_t first, uint64_t end)
    {
        const bool is_early =
            d_settings.start && d_has_time && d_clock.time_of(first) < *d_settings.start;
        const uint64_t from =
            is_early ? std::clamp(d_clock.sample_at(*d_settings.start), first, end)
                     : first;
        if (from == end)
            return;
        if (std::exchange(d_needs_capture, false))
            writer.begin_capture(d_settings.center_hz,
                                 d_has_time ? std::optional(d_clock.time_of(from))
                                            : std::nullopt);
        writer.write(samples + (from - first), end - from);
    }

    recording_settings d_settings;
    std::optional<sigmf_writer> d_writer;
    sample_clock d_clock;
    bool d_has_time;
    bool d_needs_capture = true;
};

} // namespace

recording_sink::sptr recording_sink::make(const recording_settings& settings)
{
    return gnuradio::make_block_sptr<recording_sink_impl>(settings);
}

} // namespace gr::emscan
