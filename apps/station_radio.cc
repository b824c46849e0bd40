// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "station_radio.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/formats/calibration_table.h>
#include <gnuradio/emscan/formats/recording.h>
#include <gnuradio/emscan/radio_source.h>
#include <gnuradio/emscan/recording_source.h>
#include <gnuradio/emscan/scene_source.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

station_radio open_source(const station_file& file, std::optional<utc_ns> recorded_from)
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
                                                 true,
                                                 recorded_from });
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

survey_info describe_survey(const station_file& file, const station_radio& radio)
{
    const station& setup = file.setup;
    survey_info info = setup.info;
    info.settings.emplace_back("radio, as opened", radio.state.name);
    info.settings.emplace_back("rate, as read back",
                               format_frequency(radio.state.rate_hz, 10));
    if (!std::isnan(radio.state.gain_db))
        info.settings.emplace_back("gain, as read back",
                                   fmt::format("{:g} dB", radio.state.gain_db));
    if (const auto& gain_dbi = setup.main_antenna().chain.antenna_gain_dbi)
        info.settings.emplace_back(
            gain_setting, fmt::format("{:g}", gain_dbi->at(setup.band.center_hz())));
    if (!file.calibration_path.empty()) {
        const double freq_hz = setup.band.center_hz();
        info.receiver_noise_db =
            receiver_noise_dbfs_per_hz(read_receiver_table(file.calibration_path),
                                       freq_hz,
                                       setup.radio.gain_db) +
            to_db(radio.rbw_hz) +
            calibration_offset_db(setup.main_antenna().chain, setup.unit, freq_hz);
    }
    return info;
}

station_radio open_station_radio(const station_file& file,
                                 std::optional<utc_ns> recorded_from)
{
    const station& setup = file.setup;
    station_radio radio = open_source(file, recorded_from);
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
    if (state.can_tune && !recorded_from) {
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
            "scan.band: this source cannot be tuned{}, and covers {} to {} clear of its "
            "filter's skirts; narrow the band, or raise radio.usable_fraction",
            state.can_tune ? " while it is recorded" : "",
            format_frequency(state.center_hz - reach_hz + bin_hz),
            format_frequency(state.center_hz + reach_hz - bin_hz)));
    radio.tunings = { { state.center_hz, setup.band } };
    return radio;
}

} // namespace gr::emscan::app
