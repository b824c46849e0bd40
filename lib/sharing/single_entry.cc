// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_run.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr int profile_steps = 100;

/// Even steps, and finer ones about the place where the beam lands.
std::vector<double> distances_km(const passive_sensor& sensor, double reach_km)
{
    std::vector<double> all;
    for (int i = 0; i <= profile_steps; ++i)
        all.push_back(reach_km * i / profile_steps);
    const double beam_km =
        6371 * to_rad(90 - sensor.sight().elevation_deg - sensor.off_nadir_deg);
    if (sensor.scan != scan_kind::limb)
        for (const double share : { -0.5, -0.2, -0.1, 0.0, 0.1, 0.2, 0.5 })
            all.push_back(
                std::clamp(beam_km + share * reach_km / profile_steps, 0.0, reach_km));
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return all;
}

/// Returns the least and the greatest composite loss.
value_range trace_profile(study_run& run,
                          const passive_sensor& sensor,
                          const protected_band& band,
                          study_table& profile)
{
    const double freq_hz = band.edges.center_hz();
    value_range found{ missing, missing };
    for (const double ground_km : distances_km(sensor, run.plan.reach_km)) {
        const sight_line sight = sensor.sight_at(ground_km);
        if (sight.elevation_deg < 0)
            break;
        const double loss_db = free_space_loss_db(freq_hz, 1e3 * sight.slant_km) +
                               run.gas_db(std::min(sight.elevation_deg, 90.0), freq_hz) -
                               sight.gain_dbi;
        profile.add({ band.name, sensor.name, ground_km, loss_db });
        found = { std::fmin(found.low, loss_db), std::fmax(found.high, loss_db) };
    }
    return found;
}

/// Calls `use(transmitter, its gain)` for each bandwidth and each end of the range of
/// gains.
template <typename Use>
void for_each_variant(const study& plan, const Use& use)
{
    for (transmitter_class each : plan.transmitters) {
        const value_range gains = each.gain_dbi;
        for (const double bandwidth_hz : plan.bandwidths_hz.empty()
                                             ? std::vector{ each.bandwidth_hz }
                                             : plan.bandwidths_hz)
            for (const double gain_dbi : gains.low < gains.high
                                             ? std::vector{ gains.low, gains.high }
                                             : std::vector{ gains.high }) {
                each.bandwidth_hz = bandwidth_hz;
                each.gain_dbi = { gain_dbi, gain_dbi };
                use(each, gain_dbi);
            }
    }
}

} // namespace

void run_single_entry(study_run& run)
{
    const study& plan = run.plan;
    require_range("the number of sensors times bands",
                  static_cast<double>(plan.sensors.size() * plan.bands.size()),
                  1,
                  500);
    study_result& result = run.result;
    study_table& budget =
        result.add_table("budget",
                         "The most that one transmitter may send towards each sensor",
                         { "band",
                           "sensor",
                           "slant_km",
                           "elevation_deg",
                           "free_space_db",
                           "gas_db",
                           "gain_dbi",
                           "composite_db",
                           "farthest_composite_db",
                           "criterion_dbw",
                           "reference_hz",
                           "permitted_eirp_dbw" });
    study_table& excess = result.add_table("transmitters",
                                           "Each transmitter, aimed at the sensor",
                                           { "band",
                                             "sensor",
                                             "transmitter",
                                             "bandwidth_hz",
                                             "gain_dbi",
                                             "share_db",
                                             "eirp_dbw",
                                             "excess_db" });
    study_table& profile =
        result.add_table("profile",
                         "Composite loss against distance from the nadir",
                         { "band", "sensor", "distance_km", "composite_db" },
                         true);
    for (const auto& sensor : plan.sensors)
        for (const protected_band* band : run.bands_of(sensor)) {
            const sight_line sight = sensor.sight();
            const criterion& limit = band->of(sensor);
            const double free_db =
                free_space_loss_db(band->edges.center_hz(), 1e3 * sight.slant_km);
            const double gas_db =
                run.gas_db(sight.elevation_deg, band->edges.center_hz());
            const value_range along = trace_profile(run, sensor, *band, profile);
            // A limb sounder has no footprint, so the worst place in reach counts.
            const double composite_db = sensor.scan == scan_kind::limb
                                            ? along.low
                                            : free_db + gas_db - sight.gain_dbi;
            const double permitted_dbw = run.allowed_dbm(limit) - 30 + composite_db;
            const auto unless_limb = [&](double value) {
                return sensor.scan == scan_kind::limb ? missing : value;
            };
            budget.add({ band->name,
                         sensor.name,
                         unless_limb(sight.slant_km),
                         unless_limb(sight.elevation_deg),
                         unless_limb(free_db),
                         unless_limb(gas_db),
                         sensor.gain_dbi,
                         composite_db,
                         along.high,
                         limit.level_dbw,
                         limit.reference_hz,
                         permitted_dbw });
            result.findings.push_back(
                fmt::format("{} in {}: at most {:.1f} dBW in {} towards it.",
                            sensor.name,
                            band->name,
                            permitted_dbw,
                            format_frequency(limit.reference_hz)));
            for_each_variant(plan, [&](const transmitter_class& each, double gain_dbi) {
                const double eirp_dbw = each.peak_eirp_dbm(limit.reference_hz) - 30;
                excess.add({ band->name,
                             sensor.name,
                             each.name,
                             each.bandwidth_hz,
                             gain_dbi,
                             each.share_db(limit.reference_hz),
                             eirp_dbw,
                             eirp_dbw - permitted_dbw });
            });
        }
    result.charts.push_back({ "profile",
                              profile.title,
                              "distance_km",
                              { "composite_db" },
                              "Loss (dB)",
                              { "sensor" },
                              "band" });
}

} // namespace gr::emscan
