// SPDX-License-Identifier: GPL-3.0-or-later
#include "throughput.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/doppler/prediction.h>
#include <map>

namespace gr::emscan {
namespace {

// A beacon that fits its site worse than this is somewhere else.
constexpr double worst_reference_hz = 15;
// What one reference leaves of the error along the track, some way from its own site.
constexpr double residual_time_s = 0.04;

void correct_by_reference(reception& pass,
                          const std::vector<reference_beacon>& references)
{
    std::optional<reference_fit> best;
    for (const auto& each : pass.curves)
        for (const auto& reference : references) {
            if (each.curve.hex_id != reference.hex_id ||
                each.curve.points.back().time < pass.when.start)
                continue;
            const auto fit =
                fit_reference(each.curve, pass.satellite, reference.position);
            if (!fit || fit->residual_hz > worst_reference_hz ||
                std::abs(fit->time_s) > 60 ||
                (best && best->time_sigma_s < fit->time_sigma_s))
                continue;
            best = fit;
            pass.correction = { reference.hex_id,
                                fit->time_s,
                                std::isnan(reference.freq_hz)
                                    ? 0
                                    : reference.freq_hz - fit->sent_hz };
        }
    if (!best)
        return;
    for (auto& each : pass.curves) {
        for (auto& point : each.curve.points)
            point = { point.time + to_ns(pass.correction.time_s),
                      point.freq_hz + pass.correction.freq_hz,
                      point.snr_db };
        // Records from the processor's memory are of other parts of the orbit.
        if (each.curve.points.back().time >= pass.when.start)
            each.options.timing_error_s = std::hypot(best->time_sigma_s, residual_time_s);
    }
}

} // namespace

reference_beacon parse_reference(std::string_view text)
{
    const auto parts = split(text, '@');
    if (parts.size() != 2 && parts.size() != 3)
        throw input_error("write a reference beacon as ID@LAT,LON[,HEIGHT_M][@FREQ]");
    const reference_beacon beacon{ decode_beacon_hex(parts[0]).hex_id,
                                   parse_position(parts[1]),
                                   parts.size() == 3 ? parse_frequency_hz(parts[2])
                                                     : missing };
    if (beacon.hex_id.empty())
        throw input_error(in_quotes(parts[0]) + " gives no beacon's ID");
    if (parts.size() == 3)
        require_range(
            "a reference beacon's frequency in Hz", beacon.freq_hz, 405e6, 407e6);
    return beacon;
}

std::vector<doppler_curve> beacon_curves(const std::vector<beacon_burst>& bursts,
                                         double period_s)
{
    std::map<std::string, doppler_curve> by_id;
    for (const auto& burst : bursts)
        if (!burst.message.hex_id.empty() && burst.time && !std::isnan(burst.freq_hz))
            by_id[burst.message.hex_id].points.push_back(
                { *burst.time, burst.freq_hz, burst.cn0_dbhz });
    std::vector<doppler_curve> curves;
    for (auto& [hex_id, whole] : by_id) {
        whole.kind = curve_kind::beacon;
        whole.hex_id = hex_id;
        for (auto& curve : split_passes(std::move(whole), period_s / 4))
            curves.push_back(std::move(curve));
    }
    return curves;
}

void solve_reception(reception& pass,
                     const solving_options& options,
                     const std::function<void(double)>& progress)
{
    pass.orbit = orbit_number(pass.satellite,
                              pass.when.start + (pass.when.end - pass.when.start) / 2);
    int64_t last_id = 0;
    for (auto& each : pass.curves) {
        each.options = options.locator;
        last_id = std::max(last_id, each.curve.id);
    }
    settle_record_times(pass.bursts, options.processor);
    for (auto& curve : beacon_curves(pass.bursts, pass.satellite.period_s())) {
        curve.id = curve.group = ++last_id;
        curve.source = pass.source + "#" + curve.hex_id;
        located_curve& added =
            pass.curves.emplace_back(located_curve{ std::move(curve), options.locator });
        for (const auto& burst : pass.bursts)
            if (burst.message.hex_id == added.curve.hex_id)
                added.options.clock_error_s =
                    std::max(added.options.clock_error_s, burst.time_error_s);
    }
    correct_by_reference(pass, options.references);

    double done = 0;
    for (auto& each : pass.curves) {
        try {
            each.solution = pass_locator(each.options).add(each.curve, pass.satellite);
        } catch (const std::exception& error) {
            each.error = error.what();
        }
        if (progress)
            progress(++done / static_cast<double>(pass.curves.size()));
    }
    count_bursts(pass, options.references);
}

} // namespace gr::emscan
