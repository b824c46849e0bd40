// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "station_radio.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/formats/recording.h>
#include <gnuradio/emscan/radio_source.h>
#include <gnuradio/emscan/recording_source.h>
#include <gnuradio/emscan/scene_source.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

station_radio open_source(const station_file& file)
{
    radio_settings settings = file.setup.radio;
    if (settings.driver == "file") {
        const recording source = open_recording(
            settings.address, { settings.format, settings.rate_hz, settings.center_hz });
        if (std::isnan(source.captures.front().center_hz))
            throw input_error(settings.address +
                              ": nothing gives its centre frequency; set radio.center");
        for (const auto& warning : source.warnings)
            warn(warning);
        return { recording_source::make(source),
                 { "recording " + settings.address,
                   source.rate_hz,
                   source.captures.front().center_hz },
                 stream_source::recording };
    }
    if (std::isnan(settings.center_hz))
        settings.center_hz = file.setup.band.center_hz();
    if (settings.driver == "sim") {
        const auto source = scene_source::make(file.simulated.world,
                                               { settings.rate_hz,
                                                 settings.center_hz,
                                                 file.simulated.start,
                                                 file.simulated.speed,
                                                 true });
        return { source,
                 { "simulator",
                   settings.rate_hz,
                   settings.center_hz,
                   settings.gain_db,
                   {},
                   true },
                 stream_source::tagged,
                 true };
    }
    const auto source = radio_source::make(settings);
    station_radio radio{ source, source->state() };
    radio.closer = { nullptr, [source](void*) { source->close(); } };
    return radio;
}

} // namespace

station_radio open_station_radio(const station_file& file)
{
    const station& setup = file.setup;
    station_radio radio = open_source(file);
    const radio_state& state = radio.state;
    if (std::abs(state.rate_hz / setup.radio.rate_hz - 1) > 1e-6)
        warn(fmt::format(
            "the radio runs at {}, not at the {} asked for; its own rate is used",
            format_frequency(state.rate_hz),
            format_frequency(setup.radio.rate_hz)));
    if (std::abs(state.gain_db - setup.radio.gain_db) > 0.05)
        warn(fmt::format("the radio's gain is {:g} dB, not the {:g} dB asked for",
                         state.gain_db,
                         setup.radio.gain_db));

    const double bin_hz =
        state.rate_hz /
        static_cast<double>(resolve_fft_size(setup.analysis, state.rate_hz));
    radio.rbw_hz = bin_hz * noise_bandwidth_bins(setup.analysis.window);
    if (state.can_tune) {
        radio.tunings = with_context("scan.band", [&] {
            return plan_tunings(setup.band,
                                { state.rate_hz,
                                  bin_hz,
                                  setup.radio.usable_fraction,
                                  setup.radio.avoid_dc });
        });
        return radio;
    }
    const double reach_hz = state.rate_hz * setup.radio.usable_fraction / 2 + bin_hz;
    if (setup.band.low_hz < state.center_hz - reach_hz ||
        setup.band.high_hz > state.center_hz + reach_hz)
        throw input_error(fmt::format(
            "scan.band: this source cannot be tuned, and covers {} to {} clear of its "
            "filter's skirts; narrow the band, or raise radio.usable_fraction",
            format_frequency(state.center_hz - reach_hz + bin_hz),
            format_frequency(state.center_hz + reach_hz - bin_hz)));
    radio.tunings = { { state.center_hz, setup.band } };
    return radio;
}

} // namespace gr::emscan::app
