// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "spectrum_input.h"
#include <gnuradio/emscan/band_aggregate.h>
#include <gnuradio/emscan/formats/spectrum_file.h>
#include <gnuradio/emscan/message_callback.h>
#include <gnuradio/emscan/recording_source.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <gnuradio/emscan/spectrum/sweep_mean.h>
#include <gnuradio/emscan/spectrum_estimator.h>
#include <fmt/format.h>
#include <gnuradio/top_block.h>
#include <mutex>

namespace gr::emscan::app {
namespace {

using result = spectrum_input::result;
using consumer = std::function<void(const result&)>;

/// Refuses what would fail only after the whole file had been read.
void check_fit(const recording& source, const spectrum_input& input)
{
    const size_t fft_size = resolve_fft_size(input.analysis, source.rate_hz);
    if (source.samples() < fft_size)
        throw input_error(
            fmt::format("it is too short or truncated: it holds {} samples, and one FFT "
                        "needs {}; use a smaller --fft",
                        source.samples(),
                        fft_size));
    if (!input.band)
        return;
    spectrum axis;
    axis.average.resize(fft_size);
    axis.bin_hz = source.rate_hz / static_cast<double>(fft_size);
    for (const auto& capture : source.captures) {
        axis.low_hz =
            (std::isnan(capture.center_hz) ? 0 : capture.center_hz) - source.rate_hz / 2;
        if (const auto [first, end] = bins_within(axis, *input.band); first < end)
            return;
    }
    crop(axis, *input.band);
}

void read_recording(const std::string& path,
                    const spectrum_input& input,
                    const consumer& take)
{
    recording source = open_recording(path, input.hints);
    with_context(path, [&] { check_fit(source, input); });
    for (const auto& warning : source.warnings)
        warn(warning);
    // The clock runs from zero, so that offsets are known even where the time is not.
    const bool has_time = source.captures.front().time.has_value();
    const utc_ns start = source.captures.front().time.value_or(0);
    source.captures.front().time = start;

    const auto samples = static_cast<double>(source.samples());
    progress meter(path);
    std::mutex guard;
    std::string fault;
    uint64_t spectra = 0;
    uint64_t bad_frames = 0;
    const auto on_report = [&](const message::view& report) {
        const std::lock_guard lock(guard);
        if (report.text("event") == "fault")
            fault = report.text("text");
        else if (report.text("event") == "clock")
            meter.update(report.value_or("samples", 0.0) / samples);
    };
    const auto output = message_callback::make([&](const message::view& levels) {
        measurement entry = message::to_measurement(levels);
        const double offset_s = to_seconds(entry.data.time.value_or(start) - start);
        const bool is_short =
            entry.data.frames + entry.data.bad_frames < input.average.value_or(0);
        if (!has_time)
            entry.data.time.reset();
        bad_frames += entry.data.bad_frames;
        spectra += entry.data.frames > 0 ? 1 : 0;
        if (entry.data.frames > 0)
            take({ std::move(entry.data), entry.levels, offset_s, is_short });
    });

    const auto graph = gr::make_top_block("spectrum");
    const auto reader = recording_source::make(source);
    const auto estimator = spectrum_estimator::make({ source.rate_hz,
                                                      0,
                                                      input.analysis,
                                                      input.average.value_or(0),
                                                      false,
                                                      input.band,
                                                      0,
                                                      input.clip_level });
    const auto aggregator = band_aggregate::make();
    graph->connect(reader, 0, estimator, 0);
    graph->msg_connect(estimator, "spectrum", aggregator, "spectrum");
    graph->msg_connect(aggregator, "levels", output, "in");
    // Apart, because a block ends as soon as any one of its senders does.
    graph->msg_connect(reader, "report", message_callback::make(on_report), "in");
    graph->msg_connect(estimator, "report", message_callback::make(on_report), "in");
    graph->run();

    if (!fault.empty())
        throw std::runtime_error(fault);
    if (spectra == 0)
        throw input_error(
            path +
            (bad_frames > 0
                 ? ": every frame holds NaN or infinity; is the sample format right?"
                 : ": no stretch of it is as long as one FFT; use a smaller --fft"));
    if (bad_frames > 0)
        warn(fmt::format("{}: left out {} frames that hold NaN or infinity; is the "
                         "sample format right?",
                         path,
                         bad_frames));
}

void read_sweeps(const std::string& path,
                 const spectrum_input& input,
                 const consumer& take)
{
    const uint64_t per_spectrum = input.average.value_or(1);
    progress meter(path);
    sweep_mean mean;
    bool has_partial = false;
    std::optional<utc_ns> start;
    std::string outside_band;
    size_t spectra = 0;
    const auto flush = [&] {
        if (mean.count() == 0)
            return;
        const bool is_partial =
            std::exchange(has_partial, false) || mean.count() < per_spectrum;
        const spectrum data = mean.take();
        start = start ? start : data.time;
        ++spectra;
        take({ data,
               aggregate(data),
               data.time && start ? to_seconds(*data.time - *start) : missing,
               is_partial });
    };
    const auto add = [&](spectrum sweep, bool is_partial) {
        try {
            if (input.band)
                sweep = crop(sweep, *input.band);
        } catch (const input_error& error) {
            outside_band = error.what(); // a log may hold jobs on other bands
            return;
        }
        if (!mean.accepts(sweep))
            flush();
        mean.add(sweep);
        has_partial = has_partial || is_partial;
        if (mean.count() == per_spectrum)
            flush();
    };
    read_spectra(
        path, input.trace, { add, warn, [&](double share) { meter.update(share); } });
    flush();
    if (spectra == 0)
        throw input_error(path + ": " + outside_band);
}

} // namespace

void declare_recording(flags& options, recording_hints& hints)
{
    options.optional(
        "--format",
        "TYPE",
        [&hints](const std::string& text) {
            parse_sample_format(text);
            hints.format = text;
        },
        "Raw IQ: cf32, ci16, ci8, cu8 or another complex SigMF type");
    options.frequency("--rate", hints.rate_hz, 1, "Sample rate");
    options.frequency("--center", hints.center_hz, -1e12, "Centre frequency");
    options.optional(
        "--start",
        "TIME",
        [&hints](const std::string& text) { hints.start = parse_time(text); },
        "Time of the first sample");
    options.whole(
        "--channel", hints.channel, 0, 1023, "Channel of a SigMF recording, from 0");
}

void spectrum_input::declare(flags& options)
{
    options.whole(
        "--fft", analysis.fft_size, min_fft_size, max_fft_size, "FFT size (1024)");
    options.frequency(
        "--rbw", analysis.rbw_hz, 1e-6, "Resolution bandwidth, in place of --fft");
    options.exclusive("--fft", "--rbw");
    options.optional(
        "--window",
        "NAME",
        [this](const std::string& text) { analysis.window = parse_window(text); },
        "hann (default), rectangular, hamming, blackman, blackman-harris or flattop");
    options.number(
        "--overlap", "SHARE", analysis.overlap, 0, 0.95, "Overlap of the frames (0.5)");
    options.optional(
        "--band",
        "LO:HI",
        [this](const std::string& text) { band = parse_band(text); },
        "Use only this band, which may be a name such as L1");
    options.optional("--trace",
                     "NAME",
                     trace,
                     "Trace of an analyser file, by name or number (the first)");
    declare_recording(options, hints);
}

void spectrum_input::read(const std::string& path, const consumer& take) const
{
    if (is_recording(path, hints))
        read_recording(path, *this, take);
    else
        read_sweeps(path, *this, take);
}

result spectrum_input::read_whole(const std::string& path) const
{
    spectrum_input whole = *this;
    whole.average = 0;
    std::optional<result> best;
    size_t runs = 0;
    whole.read(path, [&](const result& each) {
        // Sweeps that were cut short, at a log's ends, make runs of their own.
        runs += each.is_partial ? 0 : 1;
        if (!best || (best->is_partial && !each.is_partial))
            best = each;
    });
    if (!best)
        throw input_error(path + " holds no spectrum");
    if (runs > 1)
        warn(fmt::format("{} changes its frequencies part of the way through; only the "
                         "first part, {} to {}, is used. Pick another with --band",
                         path,
                         format_frequency(best->data.low_hz),
                         format_frequency(best->data.high_hz())));
    return *best;
}

} // namespace gr::emscan::app
