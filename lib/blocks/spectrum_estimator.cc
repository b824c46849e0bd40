// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include "stream_tags.h"
#include "wisdom_cache.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/spectrum_estimator.h>
#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <algorithm>
#include <atomic>

namespace gr::emscan {
namespace {

constexpr double heartbeat_s = 0.1;

class spectrum_estimator_impl : public spectrum_estimator, guarded_block, stream_outputs
{
public:
    spectrum_estimator_impl(const stream_settings& settings, stream_source source)
        : gr::block("spectrum_estimator", one_iq_stream(), no_streams()),
          d_source(source),
          d_first_rate_hz(settings.rate_hz),
          d_stream(settings, *this),
          d_fft_size(d_stream.fft_size())
    {
        offer({ "spectrum", "report", "demand" });
        listen("command", [this](const message::view& command) { obey(command); });
    }

    size_t fft_size() const override { return d_fft_size; }

    void set_tuning(double rate_hz, double center_hz) override
    {
        require_range("the sample rate in Hz", rate_hz, 1, 1e10);
        require_range("the centre frequency in Hz", center_hz, -1e13, 1e13);
        defer("tuning", [=] { d_stream.mark({ std::nullopt, center_hz, rate_hz }); });
    }

    void set_analysis(const averager_settings& analysis,
                      uint64_t frames,
                      const std::optional<frequency_band>& band) override
    {
        // Planning the transform here spares the stream the wait.
        const wisdom_cache wisdom;
        d_fft_size = averager(analysis, d_first_rate_hz).fft_size();
        defer("analysis", [=] { d_stream.set_analysis(analysis, frames, band); });
    }

    bool start() override
    {
        try {
            d_backlog.watch(*this, "spectrum");
        } catch (const std::exception& error) {
            d_logger->warn("cannot watch the message queues: {}", error.what());
        }
        // After lock() and unlock() the buffer may be a new one, counted from zero.
        if (item() - nitems_read(0) > 1) {
            d_first_item = d_stream.position() - nitems_read(0);
            d_marked_until = 0;
        }
        d_ended = false;
        return true;
    }

    // One sample that has been used is always left in the buffer. That gets us a last
    // call when the source ends, in time to publish before the listeners are told "done".
    void forecast(int, gr_vector_int& required) override
    {
        required[0] = input().done() || d_ended ? 1 : held() + 1;
    }

    int general_work(int,
                     gr_vector_int& available,
                     gr_vector_const_void_star& in,
                     gr_vector_void_star&) override
    {
        const bool is_last_call =
            input().done() && input().items_available() == available[0];
        const uint64_t first = nitems_read(0);
        const uint64_t end = first + available[0];
        try {
            if (!d_ended)
                work_through(static_cast<const iq_sample*>(in[0]), first, end);
            if (is_last_call && item() == end) {
                d_ended = true;
                d_stream.flush();
            }
        } catch (const std::exception& error) {
            report_trouble("fault", error.what());
        }
        if (d_ended) {
            send("report",
                 message::builder()("event", "end")("time_ns", d_stream.now()).dict());
            return WORK_DONE;
        }
        if (item() > first)
            consume_each(static_cast<int>(item() - first - 1));
        return 0;
    }

private:
    gr::buffer_reader& input() const { return *detail()->input(0); }
    /// The scheduler's number for the next sample.
    uint64_t item() const { return d_stream.position() - d_first_item; }
    int held() { return static_cast<int>(item() - nitems_read(0)); }
    uint64_t waiting()
    {
        return static_cast<uint64_t>(input().items_available() - held());
    }

    bool must_wait() const
    {
        // About 16 MB of spectra, but enough of them to keep the listeners busy.
        const size_t most = std::clamp<size_t>((2 << 20) / d_fft_size, 2, 256);
        const bool is_paused =
            d_source == stream_source::recording && d_stream.is_idle() && item() > 0;
        return is_paused || d_backlog.size() >= most;
    }

    void work_through(const iq_sample* samples, uint64_t first, uint64_t end)
    {
        std::vector<gr::tag_t> tags;
        get_tags_in_range(tags, 0, std::max(item(), d_marked_until), end);
        const auto marks = marks_of(tags, *d_logger);
        auto next = marks.begin();
        while (item() < end) {
            if (must_wait()) {
                idle_briefly();
                break;
            }
            const bool was_marked = next != marks.end() && next->first == item();
            d_marked_until = item() + 1;
            if (was_marked)
                d_stream.mark((next++)->second);
            if (d_source == stream_source::live && (was_marked || item() == 0))
                d_stream.align(host_time(), end - item());
            uint64_t stop = next == marks.end() ? end : next->first;
            // A recording shows its clock with one sample, and then waits for a dwell.
            if (d_source == stream_source::recording && d_stream.is_idle())
                stop = item() + 1;
            d_stream.push(samples + (item() - first), stop - item());
        }
        if (d_heartbeat.has_passed()) {
            d_heartbeat = deadline(heartbeat_s);
            d_latest_told = std::max(d_latest_told, d_stream.now());
            send("report",
                 message::builder()("event", "clock")("time_ns",
                                                      d_stream.now())("samples", item())
                     .dict());
        }
    }

    void obey(const message::view& command)
    {
        if (choose("action", command.text("action"), { "dwell", "stop" }) == 1) {
            d_stream.cancel();
            d_ended = true;

            return;
        }
        dwell_request request = message::to_dwell_request(command);
        // A time that we have already told of is past, even if the clock has been set
        // back.
        if (d_source == stream_source::live &&
            request.not_before <= std::exchange(d_latest_told, 0))
            request.not_before.reset();
        const uint64_t stale = d_source == stream_source::recording ? 0 : waiting();
        if (d_source == stream_source::live)
            d_stream.align(host_time(), stale);
        d_stream.request(request, stale);
    }

    void publish(const spectrum& result, const dwell_request* dwell) override
    {
        message::builder labels;
        if (dwell)
            labels = message::builder(message::with_context(
                labels.dict(), dwell->context))("hop", dwell->hop)("hops", dwell->hops);
        send("spectrum", message::with_spectrum(labels.dict(), result));
    }

    void skip(const std::string& reason) override
    {
        if (reason != std::exchange(d_last_skip, reason))
            report_trouble("warning", reason);
    }

    void report(const dwell_report& report) override
    {
        d_latest_told = std::max(d_latest_told, report.end_time);
        send("report", message::from(report));
    }

    void demand(const sample_demand& demand) override
    {
        send(
            "demand",
            message::builder()("from_ns", demand.from)("samples", demand.samples).dict());
    }

    stream_source d_source;
    double d_first_rate_hz;
    spectrum_stream d_stream;
    std::atomic<size_t> d_fft_size;
    backlog d_backlog;
    deadline d_heartbeat{ 0 };

    std::string d_last_skip;
    utc_ns d_latest_told = 0; ///< since the last dwell was asked for
    uint64_t d_first_item = 0;
    uint64_t d_marked_until = 0;
    bool d_ended = false;
};

} // namespace

stream_source parse_stream_source(std::string_view name)
{
    return static_cast<stream_source>(
        choose("kind of source", name, { "tagged", "live", "recording" }));
}

spectrum_estimator::sptr spectrum_estimator::make(const stream_settings& settings,
                                                  stream_source source)
{
    const wisdom_cache wisdom;
    return gnuradio::make_block_sptr<spectrum_estimator_impl>(settings, source);
}

} // namespace gr::emscan
