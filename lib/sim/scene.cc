// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/sim/scene.h>

namespace gr::emscan {
namespace {

const std::vector<std::string>& kind_names()
{
    static const std::vector<std::string> names{
        "carrier", "noise", "pulsed", "chirp", "beacon"
    };
    return names;
}

} // namespace

std::string to_string(emitter_kind kind)
{
    return kind_names()[static_cast<size_t>(kind)];
}

emitter_kind parse_emitter_kind(std::string_view name)
{
    return static_cast<emitter_kind>(choose("kind of emitter", name, kind_names()));
}

void validate(const emitter& source)
{
    require_range("azimuth_deg", source.bearing.azimuth_deg, -360, 360);
    require_range("elevation_deg", source.bearing.elevation_deg, -90, 90);
    require_range("the frequency in Hz", source.freq_hz, -1e12, 1e12);
    require_range("power_dbm", source.power_dbm, -250, 50);
    require_range("period_s", source.period_s, 1e-8, 1e6);
    require_range("duty", source.duty, 0, 1);
    if (source.repeater) {
        if (!source.satellite)
            throw input_error("a repeater needs a satellite");
        require_range("the number of transmitters",
                      static_cast<double>(source.repeater->transmitters.size()),
                      0,
                      500);
        for (const auto& each : source.repeater->transmitters)
            with_context("transmitter " + in_quotes(each.name), [&] { validate(each); });
    }
    if (source.kind == emitter_kind::noise || source.kind == emitter_kind::chirp)
        require_range("the bandwidth in Hz", source.bandwidth_hz, 1, 1e11);
}

void validate(const scene& world)
{
    require_range(
        "the number of emitters", static_cast<double>(world.emitters.size()), 0, 1000);
    for (const auto& source : world.emitters)
        with_context("emitter " + in_quotes(source.name), [&] { validate(source); });
    for (const auto& antenna : world.antennas) {
        require_range("gain_dbi", antenna.pattern.gain_dbi, -50, 90);
        require_range("beamwidth_deg", antenna.pattern.beamwidth_deg, 0.01, 360);
        require_range("side_lobe_db", antenna.pattern.side_lobe_db, -100, 0);
    }
    require_range("noise_figure_db", world.noise_figure_db, -100, 100);
    require_range("full_scale_dbm", world.full_scale_dbm, -150, 50);
    require_range("flat_fraction", world.flat_fraction, 0.1, 1);
    require_range("latency_s", world.latency_s, 0, 60);
}

std::vector<emitter> example_emitters(const frequency_band& band, double rbw_hz)
{
    const double width_hz = band.width_hz();
    const auto at = [&](double share) { return band.low_hz + share * width_hz; };
    const double line_dbm = -151 + to_db(rbw_hz);
    const auto spread_dbm = [&](double share) { return -157 + to_db(share * width_hz); };
    return {
        { "carrier", emitter_kind::carrier, { 67, 0 }, at(0.31), line_dbm },
        { "noise",
          emitter_kind::noise,
          { 212, 0 },
          at(0.7),
          spread_dbm(0.1),
          0.1 * width_hz },
        { "pulsed",
          emitter_kind::pulsed,
          { 356, 0 },
          at(0.12),
          line_dbm + 10,
          0,
          15 / rbw_hz,
          0.1 },
        { "chirp",
          emitter_kind::chirp,
          { 140, 0 },
          at(0.88),
          spread_dbm(0.08),
          0.08 * width_hz,
          15 / rbw_hz },
    };
}

} // namespace gr::emscan
