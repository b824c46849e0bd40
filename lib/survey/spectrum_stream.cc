// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/survey/spectrum_stream.h>
#include <algorithm>
#include <utility>

namespace gr::emscan {
namespace {

// A stray clipped sample raises no spur that an average would show.
constexpr double spoiling_clip_share = 1e-5;

uint64_t count_clipped(const iq_sample* samples, size_t count, float level)
{
    uint64_t clipped = 0;
    for (size_t i = 0; i < count; ++i)
        clipped +=
            std::max(std::abs(samples[i].real()), std::abs(samples[i].imag())) >= level
                ? 1
                : 0;
    return clipped;
}

} // namespace

spectrum_stream::spectrum_stream(const stream_settings& settings, stream_outputs& outputs)
    : d_settings(settings),
      d_outputs(outputs),
      d_averager(std::make_unique<averager>(settings.analysis, settings.rate_hz)),
      d_clock{ settings.rate_hz }
{
    require_range("the centre frequency in Hz", settings.center_hz, -1e13, 1e13);
    require_range("the guard interval in s", settings.retune_guard_s, 0, 600);
    require_range("the clipping level", settings.clip_level, 0, 1e30);
    if (settings.band)
        require_range("the band's width in Hz", settings.band->width_hz(), 0, 1e13);
}

uint64_t spectrum_stream::frame_limit() const
{
    const uint64_t frames = d_dwell ? d_dwell->frames : d_settings.frames;
    return frames == 0 ? UINT64_MAX : frames;
}

void spectrum_stream::align(utc_ns time, uint64_t ahead)
{
    d_offset_ns = time - d_clock.time_of(d_position + ahead);
    d_has_time = true;
}

void spectrum_stream::mark(const stream_mark& tags)
{
    const bool retuned = std::abs(tags.center_hz - d_settings.center_hz) > 1e-3;
    const bool new_rate = std::abs(tags.rate_hz / d_settings.rate_hz - 1) > 1e-9;
    const int64_t jump_ns = tags.time ? *tags.time - d_clock.time_of(d_position) : 0;
    const bool is_unbroken = tags.time && std::abs(to_seconds(jump_ns)) <=
                                              std::max(2e-9, 0.75 / d_clock.rate_hz);
    // A wait ends at a time, but not at one from before the clock was set back.
    utc_ns resume = d_clock.time_of(std::max(d_skip_until, d_position)) +
                    std::min<int64_t>(0, jump_ns);

    if (retuned || new_rate)
        flush();
    if (retuned || new_rate || !is_unbroken) {
        d_averager->interrupt();
        d_gaps += d_began ? 1 : 0;
        if (d_averager->frames() == 0 && !d_dwell)
            d_began.reset();
    }
    d_clock = { d_clock.rate_hz, d_position, d_clock.time_of(d_position) + jump_ns };
    d_has_time = d_has_time || tags.time;
    if (new_rate) {
        d_averager = std::make_unique<averager>(d_settings.analysis, tags.rate_hz);
        d_clock.rate_hz = d_settings.rate_hz = tags.rate_hz;
    }
    if (retuned) {
        d_settings.center_hz = tags.center_hz;
        // The tag may come before the last samples from the old frequency.
        const double guard_s = d_dwell ? d_dwell->settle_s : d_settings.retune_guard_s;
        if (d_position > 0)
            resume = std::max(resume, d_clock.anchor_time + to_ns(guard_s));
    }
    d_skip_until = d_began ? d_position : d_clock.sample_at(resume);
}

void spectrum_stream::cancel()
{
    d_averager->clear();
    d_dwell.reset();
    d_began.reset();
    d_gaps = d_clipped = 0;
    d_skip_until = d_position;
}

void spectrum_stream::set_analysis(const averager_settings& analysis,
                                   uint64_t frames,
                                   const std::optional<frequency_band>& band)
{
    d_averager = std::make_unique<averager>(analysis, d_settings.rate_hz);
    d_settings.analysis = analysis;
    d_settings.frames = frames;
    d_settings.band = band;
    if (const auto dwell = d_dwell)
        request(*dwell, 0);
    else
        cancel();
}

void spectrum_stream::request(const dwell_request& dwell, uint64_t stale)
{
    require_range("the settling time in s", dwell.settle_s, 0, 86400);
    require_range("the number of frames", static_cast<double>(dwell.frames), 0, 1e10);
    if (dwell.frames == 0 && d_settings.frames == 0)
        throw input_error("a dwell needs a number of frames");
    cancel();
    d_dwell = dwell;
    d_dwell->frames = dwell.frames == 0 ? d_settings.frames : dwell.frames;
    const utc_ns newest = d_clock.time_of(d_position + stale);
    const utc_ns ready =
        dwell.not_before ? std::max(newest, *dwell.not_before - d_offset_ns) : newest;
    d_skip_until = d_clock.sample_at(ready + to_ns(dwell.settle_s));
    d_outputs.demand(
        { d_clock.time_of(d_skip_until), d_averager->span(d_dwell->frames) });
}

size_t spectrum_stream::push(const iq_sample* samples, size_t count)
{
    if (is_idle() || d_position < d_skip_until) {
        const size_t skipped = is_idle() ? count
                                         : static_cast<size_t>(std::min<uint64_t>(
                                               count, d_skip_until - d_position));
        d_position += skipped;
        return skipped;
    }
    if (!d_began)
        d_began = d_clock.time_of(d_position - d_averager->pending()) + d_offset_ns;
    const size_t taken = d_averager->push(samples, count, frame_limit());
    if (d_settings.clip_level > 0)
        d_clipped +=
            count_clipped(samples, taken, static_cast<float>(d_settings.clip_level));
    d_position += taken;
    if (d_averager->frames() >= frame_limit())
        complete();
    return taken;
}

void spectrum_stream::flush()
{
    if (d_dwell)
        return;
    if (d_averager->frames() > 0)
        complete();
    d_began.reset();
}

void spectrum_stream::complete()
{
    // The state is reset first, so that a band with no bins in it spoils nothing later.
    const auto dwell = std::exchange(d_dwell, std::nullopt);
    const auto began = std::exchange(d_began, std::nullopt);
    const uint64_t gaps = std::exchange(d_gaps, 0);
    const uint64_t clipped = std::exchange(d_clipped, 0);
    const double center_hz =
        dwell && !std::isnan(dwell->center_hz) ? dwell->center_hz : d_settings.center_hz;
    spectrum result;
    try {
        result = d_averager->take(center_hz,
                                  dwell && dwell->band ? dwell->band : d_settings.band);
    } catch (const input_error& error) {
        if (dwell)
            throw;
        d_outputs.skip(error.what());
        return;
    }
    result.time = d_has_time ? began : std::nullopt;
    result.gaps = gaps;
    result.clipped_samples = clipped;
    if (!dwell) {
        d_outputs.publish(result, nullptr);
        return;
    }
    const bool is_spoiled =
        gaps > 0 || result.bad_frames > 0 ||
        static_cast<double>(clipped) >
            spoiling_clip_share * result.duration_s * d_settings.rate_hz;
    const bool discarded = is_spoiled && !dwell->keep_spoiled;
    if (!discarded)
        d_outputs.publish(result, &*dwell);
    d_outputs.report({ dwell->id, now(), discarded, gaps });
}

} // namespace gr::emscan
