// SPDX-License-Identifier: GPL-3.0-or-later
#include "listener.h"
#include <gnuradio/emscan/beacon_decoder.h>
#include <gnuradio/emscan/doppler_messages.h>

namespace gr::emscan::app {
namespace {

constexpr size_t most_bursts = 1'000'000;

} // namespace

listener::listener(gr::top_block& graph,
                   const gr::basic_block_sptr& source,
                   const stream_timing& timing,
                   listening settings,
                   std::function<void(utc_ns)> on_clock,
                   std::function<void()> on_fault)
    : d_on_clock(std::move(on_clock)),
      d_on_fault(std::move(on_fault)),
      d_has_downlink(settings.downlink)
{
    const auto add_burst = [this](const message::view& burst) {
        if (d_heard.bursts.size() < most_bursts)
            d_heard.bursts.push_back(message::to_burst(burst));
    };
    const auto attach = [&](const gr::basic_block_sptr& from,
                            const gr::basic_block_sptr& block) {
        graph.connect(from, 0, block, 0);
        listen(graph, block, "report", [this](const message::view& report) {
            note(report);
        });
        return block;
    };
    gr::basic_block_sptr band = source;
    stream_timing band_timing = timing;
    if (settings.downlink) {
        band = attach(source, sarsat_demod::make(timing, *settings.downlink));
        band_timing = { 125e3, distress_band.center_hz() };
        settings.search.band = settings.search.band.value_or(distress_band);
        listen(graph, band, "carrier", [this](const message::view& state) {
            const auto time = state.value_or<utc_ns>("time_ns", 0);
            d_locked_s += to_seconds(time - d_locked_since.value_or(time));
            d_locked_since =
                state.value_or("locked", false) ? std::optional(time) : std::nullopt;
        });
    }
    if (settings.wants_curves) {
        const auto extractor =
            attach(band, curve_extractor::make(band_timing, settings.search));
        listen(graph, extractor, "curve", [this](const message::view& curve) {
            d_heard.curves.push_back({ message::to_curve(curve) });
        });
        listen(graph, extractor, "row", [this](const message::view& row) {
            d_heard.picture.add(message::to_row(row));
        });
    }
    if (settings.wants_beacons)
        listen(
            graph, attach(band, beacon_decoder::make(band_timing)), "beacon", add_burst);
    if (settings.wants_beacons && settings.downlink) {
        const auto deframer = pds_deframer::make(settings.processor);
        graph.connect(band, 1, deframer, 0);
        listen(graph, deframer, "beacon", add_burst);
    }
}

/// Each sender has its own listener, because a block ends when any sender does.
void listener::listen(gr::top_block& graph,
                      const gr::basic_block_sptr& block,
                      const char* port,
                      const std::function<void(const message::view&)>& take)
{
    d_callbacks.push_back(
        message_callback::make([this, take](const message::view& message) {
            const std::lock_guard lock(d_mutex);
            take(message);
        }));
    graph.msg_connect(block, port, d_callbacks.back(), "in");
}

void listener::note(const message::view& report)
{
    const std::string event = report.text("event");
    if (event == "set_aside") {
        for (const double freq_hz : report.value_or("steady_hz", std::vector<double>()))
            d_heard.others.steady_hz.push_back(freq_hz);
        d_heard.others.products += report.value_or<size_t>("products", 0);
    } else if (event == "clock" || event == "end") {
        const auto time = report.value_or<utc_ns>("time_ns", 0);
        d_heard.when = { d_heard.when.end == 0 ? time
                                               : std::min(d_heard.when.start, time),
                         std::max(d_heard.when.end, time) };
        if (d_on_clock)
            d_on_clock(d_heard.when.end);
    } else if (event == "fault" && !d_fault) {
        d_fault = report.value_or("bad_input", false)
                      ? std::make_exception_ptr(input_error(report.text("text")))
                      : std::make_exception_ptr(std::runtime_error(report.text("text")));
        if (d_on_fault)
            d_on_fault();
    }
}

reception listener::take()
{
    for (const auto& each : d_callbacks)
        each->drain();
    if (d_fault)
        std::rethrow_exception(d_fault);
    // The repeater's bursts and the processor's records came through two threads.
    std::stable_sort(
        d_heard.bursts.begin(), d_heard.bursts.end(), [](const auto& a, const auto& b) {
            return std::tie(a.arrival, a.time) < std::tie(b.arrival, b.time);
        });
    if (d_has_downlink) {
        d_locked_s += std::min(
            1.0,
            to_seconds(d_heard.when.end - d_locked_since.value_or(d_heard.when.end)));
        d_heard.locked_share =
            std::clamp(d_locked_s / std::max(d_heard.when.length_s(), 1e-3), 0.0, 1.0);
    }
    return std::move(d_heard);
}

} // namespace gr::emscan::app
