// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_run.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <algorithm>
#include <utility>

namespace gr::emscan {
namespace {

/// The highest aggregate for each sensor and band.
using eirp_grid =
    std::map<std::pair<const passive_sensor*, const protected_band*>, double>;

struct scenario_run {
    std::string name;
    transmitter_class kind;
};

std::vector<scenario_run> scenarios_of(const study& plan)
{
    std::vector<scenario_run> all;
    for (const auto& kind : plan.transmitters) {
        const std::string prefix = plan.transmitters.size() > 1 ? kind.name + ", " : "";
        if (plan.scenarios.empty() || plan.uses_given_eirp)
            all.push_back(
                { plan.uses_given_eirp ? prefix + "given aggregates" : kind.name, kind });
        else
            for (const auto& spread : plan.scenarios)
                all.emplace_back(scenario_run{ prefix + spread.name, kind })
                    .kind.elevations = spread;
    }
    return all;
}

/// Calls `use(sensor, basis, deployment, the bands that it serves)`.
template <typename Use>
void for_each_deployment(const study_run& run,
                         const transmitter_class& kind,
                         const Use& use)
{
    for (const auto& sensor : run.plan.sensors) {
        std::vector<std::pair<std::string, int64_t>> counts;
        if (run.plan.by_density)
            counts.emplace_back("density", run.count_at(kind.density_per_km2, sensor));
        if (run.plan.by_population)
            counts.emplace_back("population",
                                run.count_at(kind.per_inhabitant * sensor.inhabitants /
                                                 sensor.footprint_km2,
                                             sensor));
        std::vector<std::vector<const protected_band*>> groups;
        for (const protected_band* band : run.bands_of(sensor))
            if (groups.empty() || run.differs_by_band(kind))
                groups.push_back({ band });
            else
                groups.back().push_back(band);
        for (const auto& [basis, count] : counts)
            for (const auto& bands : groups)
                use(sensor,
                    basis,
                    deployment{ kind,
                                count,
                                sensor.sight().elevation_deg,
                                bands.front()->edges.center_hz() },
                    bands);
    }
}

eirp_grid draw_aggregates(study_run& run,
                          const scenario_run& scenario,
                          study_table& sums,
                          study_table& curves)
{
    eirp_grid highest;
    for_each_deployment(
        run,
        scenario.kind,
        [&](const passive_sensor& sensor,
            const std::string& basis,
            const deployment& one,
            const auto& bands) {
            const aggregate_levels levels = run.deploy(one);
            std::optional<std::pair<double, double>> listed;
            for (const protected_band* band : bands) {
                const criterion& limit = band->of(sensor);
                const bounded eirp = run.level_for(levels, scenario.kind, limit);
                double& kept =
                    highest.try_emplace({ &sensor, band }, eirp.value).first->second;
                kept = std::max(kept, eirp.value);
                const double share_db = scenario.kind.share_db(limit.reference_hz);
                if (const std::pair terms(limit.percent, limit.reference_hz);
                    std::exchange(listed, terms) != terms)
                    sums.add({ scenario.name,
                               sensor.name,
                               basis,
                               band->name,
                               static_cast<double>(one.count),
                               levels.passed_by(50).value + share_db,
                               levels.passed_by(0.1).value + share_db,
                               limit.percent,
                               eirp.value,
                               eirp.low,
                               eirp.high });
            }
            if (bands.front() != run.bands_of(sensor).front())
                return;
            const double share_db =
                scenario.kind.share_db(bands.front()->of(sensor).reference_hz);
            for (double percent = 99;
                 percent * static_cast<double>(run.plan.runs.runs) >= 100;
                 percent *= percent > 30 ? 0.9 : 0.75)
                if (const bounded level = levels.passed_by(percent);
                    level.value > silence_db)
                    curves.add({ scenario.name,
                                 sensor.name,
                                 basis,
                                 percent,
                                 level.value + share_db,
                                 level.low + share_db,
                                 level.high + share_db });
        });
    return highest;
}

/// Returns the loss that the band needs at the zenith. The report takes the free-space
/// loss in its middle.
double require_loss(study_run& run,
                    const scenario_run& scenario,
                    const passive_sensor& sensor,
                    const protected_band& band,
                    double aggregate_dbm,
                    study_table& table)
{
    const sight_line sight = sensor.sight();
    const criterion& limit = band.of(sensor);
    const double free_db =
        free_space_loss_db(band.edges.center_hz(), 1e3 * sight.slant_km);
    const double permitted_dbm = run.allowed_dbm(limit) + free_db - sight.gain_dbi;
    const double single_dbm = scenario.kind.peak_eirp_dbm(limit.reference_hz);
    const double sine = std::sin(to_rad(sight.elevation_deg));
    if (sight.elevation_deg < 5)
        run.warn("under 5 degrees of elevation, the loss to " + in_quotes(sensor.name) +
                 " is less than the sine law says");
    // No link points straight up.
    const double single_zenith_db =
        sensor.scan == scan_kind::conical ? (single_dbm - permitted_dbm) * sine : missing;
    const double zenith_db = (aggregate_dbm - permitted_dbm) * sine;
    table.add({ scenario.name,
                band.name,
                sensor.name,
                sight.slant_km,
                sight.elevation_deg,
                free_db,
                permitted_dbm,
                single_dbm,
                aggregate_dbm,
                single_dbm - permitted_dbm,
                aggregate_dbm - permitted_dbm,
                single_zenith_db,
                zenith_db });
    return std::fmax(single_zenith_db, zenith_db);
}

} // namespace

void run_monte_carlo(study_run& run)
{
    const study& plan = run.plan;
    study_result& result = run.result;
    const std::vector<scenario_run> scenarios = scenarios_of(plan);
    std::vector<eirp_grid> grids(scenarios.size());
    if (!plan.uses_given_eirp) {
        std::vector<deployment> all;
        for (const auto& each : scenarios)
            for_each_deployment(
                run,
                each.kind,
                [&](const auto&, const auto&, const deployment& one, const auto&) {
                    all.push_back(one);
                });
        run.expect(all);
        study_table& sums =
            result.add_table("aggregates",
                             "The aggregate EIRP towards each sensor, with a 95 % "
                             "interval at the criterion's percentage",
                             { "case",
                               "sensor",
                               "basis",
                               "first_band",
                               "links",
                               "median_dbm",
                               "thousandth_dbm",
                               "percent",
                               "eirp_dbm",
                               "eirp_low_dbm",
                               "eirp_high_dbm" });
        study_table& curves =
            result.add_table("distributions",
                             "How many deployments pass each aggregate EIRP",
                             { "case",
                               "sensor",
                               "basis",
                               "percent",
                               "eirp_dbm",
                               "eirp_low_dbm",
                               "eirp_high_dbm" },
                             true);
        for (size_t i = 0; i < scenarios.size(); ++i)
            grids[i] = draw_aggregates(run, scenarios[i], sums, curves);
        result.charts.push_back({ "distributions",
                                  curves.title,
                                  "eirp_dbm",
                                  { "percent" },
                                  "Deployments (%)",
                                  { "case", "basis" },
                                  "sensor",
                                  false,
                                  true });
    }

    study_table& needs =
        result.add_table("zenith",
                         "The loss needed at the zenith, and the least that the band has",
                         { "case", "band", "required_db", "available_db" });
    study_table& steps =
        result.add_table("required",
                         "From the criterion to the loss needed, for each sensor",
                         { "case",
                           "band",
                           "sensor",
                           "slant_km",
                           "elevation_deg",
                           "free_space_db",
                           "permitted_dbm",
                           "single_dbm",
                           "aggregate_dbm",
                           "single_loss_db",
                           "aggregate_loss_db",
                           "single_zenith_db",
                           "aggregate_zenith_db" });
    study_table& spectrum =
        result.add_table("losses",
                         "The loss needed at the zenith, and the gases' (dashed)",
                         { "case", "band", "freq_hz", "required_db", "available_db" },
                         true);
    const std::vector<double>& zenith_db = run.gas_db(90);
    for (size_t i = 0; i < scenarios.size(); ++i)
        for (const auto& band : plan.bands) {
            double required_db = missing;
            for (const auto& sensor : plan.sensors)
                if (const auto own = run.bands_of(sensor);
                    std::count(own.begin(), own.end(), &band) > 0)
                    required_db =
                        std::fmax(required_db,
                                  require_loss(run,
                                               scenarios[i],
                                               sensor,
                                               band,
                                               plan.uses_given_eirp
                                                   ? sensor.aggregate_eirp_dbm
                                                   : grids[i].at({ &sensor, &band }),
                                               steps));
            if (std::isnan(required_db))
                continue;
            margins along;
            double least_db = INFINITY;
            for (const size_t step : run.steps_in(band)) {
                along.emplace_back(run.freqs_hz()[step], zenith_db[step] - required_db);
                least_db = std::min(least_db, zenith_db[step]);
                spectrum.add({ scenarios[i].name,
                               band.name,
                               run.freqs_hz()[step],
                               required_db,
                               zenith_db[step] });
            }
            needs.add({ scenarios[i].name, band.name, required_db, least_db });
            run.judge(scenarios[i].name, along);
        }
    result.charts.insert(result.charts.begin(),
                         { "losses",
                           spectrum.title,
                           "freq_hz",
                           { "required_db", "available_db" },
                           "Loss (dB)",
                           { "case" },
                           "",
                           false,
                           true });
    run.chart_gas();
    run.conclude_bands();
}

} // namespace gr::emscan
