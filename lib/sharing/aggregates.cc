// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_run.h"
#include <algorithm>

namespace gr::emscan {
namespace {

/// The aggregates of one class under one sensor.
struct pairing {
    const transmitter_class& kind;
    const passive_sensor& sensor;
    std::vector<double> densities_per_km2; ///< rising, with the class's own among them
};

pairing
pair_up(const study& plan, const transmitter_class& kind, const passive_sensor& sensor)
{
    std::vector<double> all =
        plan.kind == study_kind::density ? plan.densities_per_km2 : std::vector<double>();
    all.push_back(kind.density_per_km2);
    std::sort(all.begin(), all.end());
    all.erase(std::unique(all.begin(), all.end()), all.end());
    return { kind, sensor, all };
}

deployment deployment_of(const study_run& run,
                         const pairing& pair,
                         double density_per_km2,
                         const protected_band& band)
{
    return { pair.kind,
             run.count_at(density_per_km2, pair.sensor),
             pair.sensor.sight().elevation_deg,
             band.edges.center_hz() };
}

/// The density at which the sum first passes what is allowed, between those that were
/// tried.
double limit_per_km2(const std::vector<double>& densities,
                     const std::vector<bounded>& eirps_dbm,
                     double allowed_dbm)
{
    size_t failed = 0;
    while (failed < densities.size() && eirps_dbm[failed].value <= allowed_dbm)
        ++failed;
    if (failed == 0 || failed == densities.size())
        return failed == 0 ? 0 : densities.back();
    const double below_dbm = eirps_dbm[failed - 1].value;
    const double share =
        below_dbm <= silence_db
            ? 0
            : (allowed_dbm - below_dbm) / (eirps_dbm[failed].value - below_dbm);
    return densities[failed - 1] *
           std::pow(densities[failed] / densities[failed - 1], share);
}

void assess(study_run& run, const pairing& pair, study_table& sums, study_table& spectrum)
{
    const auto bands = run.bands_of(pair.sensor);
    const sight_line sight = pair.sensor.sight();
    const std::vector<double>& densities = pair.densities_per_km2;
    std::vector<std::vector<bounded>> eirps_dbm(bands.size());
    for (const double density : densities) {
        std::optional<aggregate_levels> levels;
        for (size_t i = 0; i < bands.size(); ++i) {
            const deployment one = deployment_of(run, pair, density, *bands[i]);
            if (i == 0 || run.differs_by_band(pair.kind))
                levels = run.deploy(one);
            const criterion& limit = bands[i]->of(pair.sensor);
            const bounded& eirp =
                eirps_dbm[i].emplace_back(run.level_for(*levels, pair.kind, limit));
            double least_db = INFINITY;
            for (const size_t step : run.steps_in(*bands[i]))
                least_db = std::min(least_db, run.composite_db(sight, step));
            const double allowed_dbm = run.allowed_dbm(limit) + least_db;
            const bounded above = levels->percent_above(
                allowed_dbm - pair.kind.share_db(limit.reference_hz));
            sums.add({ pair.kind.name,
                       pair.sensor.name,
                       bands[i]->name,
                       density,
                       static_cast<double>(one.count),
                       eirp.value,
                       eirp.low,
                       eirp.high,
                       allowed_dbm - eirp.value,
                       above.value,
                       above.low,
                       above.high });
        }
    }
    const size_t own =
        std::find(densities.begin(), densities.end(), pair.kind.density_per_km2) -
        densities.begin();
    for (size_t i = 0; i < bands.size(); ++i) {
        const double limit_dbm = run.allowed_dbm(bands[i]->of(pair.sensor));
        margins along;
        for (const size_t step : run.steps_in(*bands[i])) {
            const double loss_db = run.composite_db(sight, step);
            const double level_dbm = eirps_dbm[i][own].value - loss_db;
            along.emplace_back(run.freqs_hz()[step], limit_dbm - level_dbm);
            spectrum.add({ pair.kind.name,
                           pair.sensor.name,
                           bands[i]->name,
                           run.freqs_hz()[step],
                           level_dbm - 30,
                           limit_dbm - 30 });
            if (run.plan.kind == study_kind::density)
                spectrum.rows.back().emplace_back(
                    limit_per_km2(densities, eirps_dbm[i], limit_dbm + loss_db));
        }
        run.judge(pair.kind.name, along);
    }
}

} // namespace

void run_aggregates(study_run& run)
{
    const study& plan = run.plan;
    std::vector<pairing> pairs;
    std::vector<deployment> all;
    for (const auto& kind : plan.transmitters)
        for (const auto& sensor : plan.sensors) {
            const pairing& pair = pairs.emplace_back(pair_up(plan, kind, sensor));
            const auto bands = run.bands_of(sensor);
            for (const double density : pair.densities_per_km2)
                for (size_t i = 0; i < bands.size(); ++i)
                    if (i == 0 || run.differs_by_band(kind))
                        all.push_back(deployment_of(run, pair, density, *bands[i]));
        }
    run.expect(all);

    study_table& sums = run.result.add_table("aggregates",
                                             "The EIRP at each criterion's percentage, "
                                             "and the margin where the band is clearest",
                                             { "transmitter",
                                               "sensor",
                                               "band",
                                               "density_per_km2",
                                               "links",
                                               "eirp_dbm",
                                               "eirp_low_dbm",
                                               "eirp_high_dbm",
                                               "margin_db",
                                               "above_percent",
                                               "above_low_percent",
                                               "above_high_percent" });
    study_table& spectrum = run.result.add_table(
        "interference",
        "Interference at each class's own density, and the criterion",
        { "transmitter", "sensor", "band", "freq_hz", "level_dbw", "limit_dbw" },
        true);
    if (plan.kind == study_kind::density) {
        spectrum.columns.emplace_back("highest_per_km2");
        run.result.charts.push_back({ "interference",
                                      "The highest density that meets the criterion, up "
                                      "to the highest that was tried",
                                      "freq_hz",
                                      { "highest_per_km2" },
                                      "Density (per km²)",
                                      { "transmitter" },
                                      "sensor",
                                      false,
                                      true });
    }
    for (const auto& pair : pairs)
        assess(run, pair, sums, spectrum);
    run.chart_interference(spectrum, "sensor");
    run.chart_gas();
    run.conclude_bands();
}

} // namespace gr::emscan
