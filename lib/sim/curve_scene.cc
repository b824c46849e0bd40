// SPDX-License-Identifier: GPL-3.0-or-later
#include "uplink.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/doppler/prediction.h>
#include <gnuradio/emscan/sim/curve_scene.h>

namespace gr::emscan {
namespace {

curve_kind seen_as(transmitter_kind kind)
{
    return kind == transmitter_kind::carrier  ? curve_kind::carrier
           : kind == transmitter_kind::pulsed ? curve_kind::pulsed
                                              : curve_kind::modulated;
}

} // namespace

reception simulate_pass(const std::vector<ground_transmitter>& transmitters,
                        const element_set& elements,
                        const time_span& when,
                        const curve_errors& errors,
                        std::mt19937_64& random)
{
    std::normal_distribution<double> normal;
    const auto draw = [&](double sigma) { return sigma * normal(random); };
    const double along_m = draw(errors.along_m);
    const double across_m = draw(std::sqrt(2.0) * errors.across_m);
    const element_set truth =
        with_errors(elements, along_m, across_m, draw(std::sqrt(2.0) * errors.up_m));
    reception pass{ 0, "simulated", "", {}, elements, 0, when, true };
    for (ground_transmitter source : transmitters) {
        if (!source.position)
            continue;
        source.drift_hz_per_s += draw(errors.drift_hz_per_s);
        const uplink link(source, truth, when.start, random());
        if (source.kind == transmitter_kind::beacon) {
            for (int64_t burst = 0; link.burst_start_s(burst) < when.length_s(); ++burst)
                if (const double time_s = link.burst_start_s(burst);
                    link.power_hz(time_s) > 0)
                    pass.bursts.push_back(
                        { decode_beacon(source.message()),
                          when.start + to_ns(time_s),
                          link.freq_hz(time_s) + draw(errors.scatter_hz),
                          source.cn0_dbhz });
            continue;
        }
        const auto id = static_cast<int64_t>(pass.curves.size() + 1);
        doppler_curve curve{ source.name, {}, seen_as(source.kind), id, id };
        for (double time_s = 0; time_s < when.length_s(); time_s += errors.interval_s)
            if (link.power_hz(time_s) > 0)
                curve.points.push_back({ when.start + to_ns(time_s),
                                         link.freq_hz(time_s) + draw(errors.scatter_hz),
                                         source.cn0_dbhz });
        if (static_cast<double>(curve.points.size()) * errors.interval_s >= 60)
            pass.curves.push_back({ std::move(curve) });
    }
    return pass;
}

element_set renewed(const element_set& elements, utc_ns epoch)
{
    // The Earth's oblateness turns the orbit's plane.
    const double radius =
        std::cbrt(3.986e14 * std::pow(elements.period_s() / (2 * pi), 2)) / 6.378137e6;
    const double turns = to_seconds(epoch - elements.epoch) / elements.period_s();
    element_set later = elements;
    later.epoch = epoch;
    later.node_deg =
        wrap_360(elements.node_deg - 540 * 1.08263e-3 *
                                         std::cos(to_rad(elements.inclination_deg)) /
                                         (radius * radius) * turns);
    later.mean_anomaly_deg = wrap_360(elements.mean_anomaly_deg + 360 * turns);
    later.revolution += static_cast<int64_t>(
        (wrap_360(elements.perigee_deg + elements.mean_anomaly_deg + 1)) / 360 + turns);
    return later;
}

} // namespace gr::emscan
