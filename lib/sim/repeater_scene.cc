// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/sim/repeater_scene.h>

namespace gr::emscan {
namespace {

const std::vector<std::string> kind_names{ "carrier", "fm",     "am",
                                           "noise",   "pulsed", "beacon" };

} // namespace

std::string to_string(transmitter_kind kind)
{
    return kind_names[static_cast<size_t>(kind)];
}

transmitter_kind parse_transmitter_kind(std::string_view name)
{
    return static_cast<transmitter_kind>(choose("kind of transmitter", name, kind_names));
}

void validate(const ground_transmitter& source)
{
    require_range("the frequency in Hz",
                  source.freq_hz,
                  distress_band.low_hz,
                  distress_band.high_hz);
    require_range("cn0_dbhz", source.cn0_dbhz, -20, 100);
    require_range("drift_hz_per_s", source.drift_hz_per_s, -100, 100);
    require_range("the tone in Hz", source.tone_hz, 0.1, 50e3);
    require_range("index", source.index, 0, source.kind == transmitter_kind::am ? 1 : 40);
    require_range("period_s", source.period_s, 1e-4, 1e4);
    require_range("duty", source.duty, 0, 1);
    require_range("fading_db", source.fading_db, 0, 100);
    require_range("country", source.country, 0, 1023);
    require_range("serial", source.serial, 0, 0xFFFFFF);
    if (source.kind == transmitter_kind::noise)
        require_range("the bandwidth in Hz", source.bandwidth_hz, 10, 100e3);
    if (source.kind == transmitter_kind::beacon && !source.position)
        throw input_error("a beacon needs a position");
}

element_set
with_errors(element_set elements, double along_m, double across_m, double up_m)
{
    const double radius_m =
        std::cbrt(3.986e14 * std::pow(elements.period_s() / (2 * pi), 2));
    const double tilt_deg = to_deg(across_m / radius_m) / std::sqrt(2.0);
    elements.inclination_deg =
        std::clamp(elements.inclination_deg + tilt_deg, 0.0, 180.0);
    elements.node_deg = wrap_360(elements.node_deg + tilt_deg);
    elements.mean_anomaly_deg =
        wrap_360(elements.mean_anomaly_deg + to_deg(along_m / radius_m));
    elements.eccentricity = std::abs(elements.eccentricity + up_m / radius_m);
    return elements;
}

} // namespace gr::emscan
