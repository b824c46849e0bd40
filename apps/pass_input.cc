// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "pass_input.h"
#include "spectrum_input.h"
#include <gnuradio/emscan/formats/spectrogram_file.h>
#include <gnuradio/emscan/recording_source.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <fmt/format.h>
#include <filesystem>
#include <future>

namespace gr::emscan::app {
namespace {

void name_curves(reception& heard, const std::string& source)
{
    heard.source = source;
    for (auto& each : heard.curves)
        each.curve.source = fmt::format("{}#{}", source, each.curve.id);
}

/// Refuses what would give a wrong answer, and leaves out what the recording cannot hold.
listening fit_to(const recording& source, listening settings)
{
    const double center_hz = source.captures.front().center_hz;
    if (settings.downlink)
        return settings;
    if (std::abs(center_hz - sarsat_carrier_hz) < source.rate_hz / 2)
        warn("this recording holds 1544.5 MHz; for the band that is repeated there, give "
             "--downlink sarr1 or sarr2");
    if (!settings.wants_curves)
        return settings;
    if (std::isnan(center_hz))
        throw input_error("nothing gives its centre frequency; give --center");
    settings.wants_beacons = settings.wants_beacons && source.rate_hz >= 8e3 &&
                             source.rate_hz <= 20e6 &&
                             std::abs(center_hz - distress_band.center_hz()) <
                                 (source.rate_hz + distress_band.width_hz()) / 2;
    return settings;
}

} // namespace

void pass_input::declare(flags& options)
{
    options.optional(
        "--downlink",
        "sarr1|sarr2",
        [this](const std::string& text) { parse_repeater(d_repeater = text); },
        "The recording is a satellite's 1544.5 MHz downlink, with this repeater");
    options.frequency("--translation",
                      d_translation_hz,
                      1,
                      "The frequency that the repeater puts on zero");
    options.toggle("--invert", d_inverts, "The repeater turns the band upside down");
    options.frequency("--search",
                      d_search_hz,
                      1e3,
                      "How far from 1544.5 MHz to look for the carrier (100k)");
    options.optional("--elements", "FILE", orbit.path, "TLE or OMM elements");
    orbit.declare_checksums(options);
    options.optional("--sat", "ID", sat, "A catalogue number or a name");
    options.optional(
        "--site",
        "LAT,LON[,HEIGHT_M]",
        [this](const std::string& text) { site = parse_position(text); },
        "Where the downlink was received");
    declare_recording(options, hints);
}

void pass_input::declare_curves(flags& options)
{
    options.optional(
        "--band",
        "LO:HI",
        [this](const std::string& text) { settings.search.band = parse_band(text); },
        "Search only this band");
    options.number("--max-slope",
                   "HZ_PER_S",
                   settings.search.max_slope_hz_per_s,
                   0.1,
                   1e6,
                   "The steepest curve (5e-7 of the frequency)");
}

void pass_input::declare_processor(flags& options)
{
    options.optional(
        "--processor",
        "sarp3|sarp2[,NAME=VALUE]...",
        [this](const std::string& text) { settings.processor = parse_processor(text); },
        "The processor behind a downlink's data, and its constants (sarp3)");
}

void pass_input::prepare()
{
    if (orbit.path.empty() != sat.empty())
        throw input_error("--elements and --sat go together");
    if (!sat.empty())
        d_sets = with_context(orbit.path,
                              [&, all = orbit.read().sets] { return sets_of(all, sat); });
    if (d_repeater.empty()) {
        if (d_inverts || !std::isnan(d_translation_hz) || !std::isnan(d_search_hz))
            throw input_error("--invert, --translation and --search need --downlink");
        return;
    }
    downlink_settings& downlink =
        settings.downlink.emplace(downlink_settings{ parse_repeater(d_repeater) });
    downlink.plan.is_inverted = d_inverts;
    if (!std::isnan(d_translation_hz))
        with_context("--translation",
                     [&] { downlink.plan.translate_by(d_translation_hz); });
    downlink.search_hz = std::isnan(d_search_hz) ? downlink.search_hz : d_search_hz;
    if (site && !d_sets.empty())
        downlink.path = { d_sets, *site };
    else
        warn("without --elements, --sat and --site the downlink's delay stays in: times "
             "are up to 10 ms late, and frequencies up to 5 Hz out");
}

reception pass_input::read_recording(const std::string& path, bool& has_time) const
{
    recording source = open_recording(path, hints);
    const listening chosen = with_context(path, [&] { return fit_to(source, settings); });
    for (const auto& warning : source.warnings)
        if (!chosen.downlink || warning.find("centre frequency") == std::string::npos)
            warn(warning);
    has_time = source.captures.front().time.has_value();
    if (!has_time && !d_sets.empty())
        throw input_error(path +
                          ": nothing gives the time of its first sample; give --start");
    const utc_ns start = source.captures.front().time.value_or(0);
    const double length_s = static_cast<double>(source.samples()) / source.rate_hz;

    progress meter(path);
    const auto graph = gr::make_top_block("pass");
    const auto reader = recording_source::make(source);
    std::string fault;
    graph->msg_connect(reader,
                       "report",
                       message_callback::make([&](const message::view& report) {
                           fault = report.text("text");
                       }),
                       "in");
    std::atomic<bool> has_failed = false;
    listener ears(
        *graph,
        reader,
        { source.rate_hz, 0, start },
        chosen,
        [&](utc_ns time) { meter.update(to_seconds(time - start) / length_s); },
        [&] { has_failed = true; });
    graph->start();
    auto ended = std::async(std::launch::async, [&] { graph->wait(); });
    while (ended.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready)
        if (has_failed.exchange(false))
            reader->_post(pmt::intern("system"),
                          pmt::cons(pmt::intern("done"), pmt::from_long(1)));
    if (!fault.empty())
        throw std::runtime_error(fault);
    reception heard = with_context(path, [&] { return ears.take(); });
    // The blocks' own span has their filters' tails, which differ with what was asked
    // for.
    const recording::capture& last = source.captures.back();
    heard.when = {
        start,
        std::max(start + to_ns(length_s),
                 last.time.value_or(0) +
                     to_ns(static_cast<double>(source.samples() - last.first_sample) /
                           source.rate_hz))
    };
    if (heard.locked_share < 0.5)
        warn(fmt::format(
            "{}: the downlink's carrier was found for only {:.0f} % of the time",
            path,
            100 * heard.locked_share));
    name_curves(heard, path);
    heard.station = site;
    return heard;
}

reception pass_input::read_spectrograms(const std::vector<std::string>& paths) const
{
    if (settings.downlink)
        throw input_error("--downlink needs IQ, and " + paths.front() +
                          " is a spectrogram");
    reception heard;
    curve_finder finder(
        settings.search,
        { [&](std::vector<doppler_curve> curves, const set_aside& others) {
             for (auto& curve : curves)
                 heard.curves.push_back({ std::move(curve) });
             heard.others.steady_hz.insert(heard.others.steady_hz.end(),
                                           others.steady_hz.begin(),
                                           others.steady_hz.end());
             heard.others.products += others.products;
         },
          [&](const waterfall_row& row) {
              heard.when = { heard.when.end == 0 ? row.time : heard.when.start,
                             row.time };
              heard.picture.add(row);
          } });
    progress meter(paths.front());
    emscan::read_spectrograms(paths,
                              { [&](const waterfall_row& row) { finder.push_row(row); },
                                warn,
                                [&](double share) { meter.update(share); } });
    finder.finish();
    name_curves(heard, *std::min_element(paths.begin(), paths.end()));
    heard.station = site;
    return heard;
}

std::vector<std::string> take_spectrograms(std::vector<std::string>& paths)
{
    const auto first =
        std::stable_partition(paths.begin(), paths.end(), [](const std::string& path) {
            return !std::filesystem::is_regular_file(path) || !is_spectrogram(path);
        });
    std::vector<std::string> taken(first, paths.end());
    paths.erase(first, paths.end());
    return taken;
}

} // namespace gr::emscan::app
