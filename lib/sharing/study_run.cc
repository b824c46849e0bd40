// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_run.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/propagation/clutter.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr double most_steps = 20'000;
constexpr double most_draws = 1e12;

double draws_of(const deployment& one, const sampling& how)
{
    // Setting a run up costs about as much as 30 links.
    return static_cast<double>(how.runs) *
           (30 + static_cast<double>(one.count) * one.transmitter.active_percent / 100);
}

} // namespace

const std::vector<std::string>& study_kind_names()
{
    static const std::vector<std::string> names{ "single-entry", "pointing",
                                                 "density",      "aggregate",
                                                 "monte-carlo",  "telescope" };
    return names;
}

study_result run_study(const study& plan, const std::function<void(double)>& on_progress)
{
    constexpr std::array kinds{ run_single_entry, run_pointing,    run_aggregates,
                                run_aggregates,   run_monte_carlo, run_telescope };
    study_run run(plan, on_progress);
    kinds.at(static_cast<size_t>(plan.kind))(run);
    return std::move(run.result);
}

study_run::study_run(const study& given, std::function<void(double)> on_progress)
    : plan(given),
      result{ given.title, study_kind_names().at(static_cast<size_t>(given.kind)) },
      d_on_progress(std::move(on_progress))
{
    require_range(
        "the range's lower edge in Hz", plan.range.low_hz, 1e6, plan.range.high_hz);
    require_range("the number of steps in the range",
                  plan.range.width_hz() / plan.step_hz,
                  0,
                  most_steps);
    for (size_t i = 0; static_cast<double>(i) * plan.step_hz < plan.range.width_hz(); ++i)
        d_freqs_hz.push_back(plan.range.low_hz + static_cast<double>(i) * plan.step_hz);
    d_freqs_hz.push_back(plan.range.high_hz);
    if (plan.kind == study_kind::telescope)
        return;
    for (const auto& band : plan.bands)
        for (const double edge_hz : { band.edges.low_hz, band.edges.high_hz })
            d_freqs_hz.push_back(
                std::clamp(edge_hz, plan.range.low_hz, plan.range.high_hz));
    std::sort(d_freqs_hz.begin(), d_freqs_hz.end());
    d_freqs_hz.erase(std::unique(d_freqs_hz.begin(), d_freqs_hz.end()), d_freqs_hz.end());
    if (std::all_of(plan.sensors.begin(), plan.sensors.end(), [&](const auto& each) {
            return bands_of(each).empty();
        }))
        throw input_error(
            "no band in the range has a criterion for these sensors; add a [[band]]");
    for (const auto& sensor : plan.sensors)
        if (sensor.sight();
            sensor.scan == scan_kind::limb || plan.kind == study_kind::single_entry)
            for (const double edge_hz : { plan.range.low_hz, plan.range.high_hz })
                note_extrapolation(
                    reference_pattern({ pattern_kind::rs1813, sensor.gain_dbi })
                        .extrapolated_at(edge_hz));
}

void study_run::warn(const std::string& text)
{
    if (std::count(result.warnings.begin(), result.warnings.end(), text) == 0)
        result.warnings.push_back(text);
}

void study_run::note_extrapolation(const char* reason)
{
    if (reason)
        warn(std::string(reason) + "; this is extrapolated");
}

void study_run::note_patterns(const transmitter_class& kind, pattern_kind pattern)
{
    for (const double edge_hz : { plan.range.low_hz, plan.range.high_hz })
        note_extrapolation(
            kind.antenna(pattern, kind.gain_dbi.high, edge_hz).extrapolated_at(edge_hz));
}

std::vector<size_t> study_run::steps_in(const protected_band& band) const
{
    std::vector<size_t> steps;
    for (size_t i = 0; i < d_freqs_hz.size(); ++i)
        if (d_freqs_hz[i] >= band.edges.low_hz && d_freqs_hz[i] <= band.edges.high_hz)
            steps.push_back(i);
    return steps;
}

const gas_path& study_run::path_at(double elevation_deg)
{
    if (!d_path || d_path->first != elevation_deg)
        d_path.emplace(
            elevation_deg,
            gas_path({ elevation_deg, plan.ground_m, 100e3, plan.humidity_g_per_m3 }));
    return d_path->second;
}

double study_run::gas_db(double elevation_deg, double freq_hz)
{
    const model_loss found = path_at(elevation_deg).at(freq_hz);
    note_extrapolation(found.extrapolated);
    return found.loss_db;
}

const std::vector<double>& study_run::gas_db(double elevation_deg)
{
    std::vector<double>& losses_db = d_gas_db[elevation_deg];
    if (losses_db.empty()) {
        for (const double edge_hz : { plan.range.low_hz, plan.range.high_hz })
            note_extrapolation(path_at(elevation_deg).at(edge_hz).extrapolated);
        losses_db = path_at(elevation_deg).losses_db(d_freqs_hz);
    }
    return losses_db;
}

double study_run::composite_db(const sight_line& sight, size_t step)
{
    return free_space_loss_db(d_freqs_hz[step], 1e3 * sight.slant_km) +
           gas_db(sight.elevation_deg)[step] - sight.gain_dbi;
}

std::vector<const protected_band*> study_run::bands_of(const passive_sensor& sensor) const
{
    std::vector<const protected_band*> found;
    for (const auto& band : plan.bands)
        if (!std::isnan(band.of(sensor).level_dbw) &&
            band.edges.low_hz < plan.range.high_hz &&
            band.edges.high_hz > plan.range.low_hz)
            found.push_back(&band);
    return found;
}

int64_t study_run::count_at(double density_per_km2, const passive_sensor& sensor) const
{
    require_range("the number of transmitters in the footprint of " +
                      in_quotes(sensor.name),
                  density_per_km2 * sensor.footprint_km2,
                  0,
                  1e8);
    return std::max<int64_t>(1, std::llround(density_per_km2 * sensor.footprint_km2));
}

void study_run::expect(const std::vector<deployment>& all)
{
    for (const auto& one : all)
        d_draws_expected += draws_of(one, plan.runs);
    if (d_draws_expected > most_draws || all.size() > 5000)
        throw input_error(
            fmt::format("this study would draw {:.2g} links in {} kinds of deployment, "
                        "and the limits are {:g} and 5000; lower runs, or split it",
                        d_draws_expected,
                        all.size(),
                        most_draws));
}

aggregate_levels study_run::deploy(const deployment& one)
{
    note_patterns(one.transmitter, one.transmitter.pattern);
    if (one.transmitter.wall != wall_kind::fixed && one.transmitter.indoor_percent > 0)
        note_extrapolation(building_entry_loss(one.freq_hz, 0, 50, false).extrapolated);
    aggregate_levels levels(one, plan.runs);
    d_draws_done += draws_of(one, plan.runs);
    if (d_on_progress)
        d_on_progress(d_draws_done / d_draws_expected);
    return levels;
}

bounded study_run::level_for(const aggregate_levels& levels,
                             const transmitter_class& kind,
                             const criterion& limit)
{
    const bounded found = levels.passed_by(limit.percent);
    if (std::isnan(found.high))
        warn(fmt::format("{} runs cannot resolve a criterion of {:g} %, so its level has "
                         "no upper bound; use {:.0f} or more",
                         plan.runs.runs,
                         limit.percent,
                         1000 / limit.percent));
    const double share_db = kind.share_db(limit.reference_hz);
    const auto shared = [&](double level_dbm) {
        return level_dbm <= silence_db ? level_dbm : level_dbm + share_db;
    };
    return { shared(found.value), shared(found.low), shared(found.high) };
}

void study_run::chart_interference(const study_table& spectrum, const std::string& panel)
{
    result.charts.push_back({ spectrum.name,
                              spectrum.title,
                              "freq_hz",
                              { "level_dbw", "limit_dbw" },
                              "Level (dBW)",
                              { "transmitter" },
                              panel,
                              false,
                              false,
                              100 });
}

void study_run::chart_gas()
{
    study_table& table = result.add_table("gas",
                                          "Loss in the gases towards space",
                                          { "elevation_deg", "freq_hz", "gas_db" },
                                          true);
    for (const auto& [elevation_deg, losses_db] : d_gas_db)
        for (size_t i = 0; i < losses_db.size(); ++i)
            table.add({ elevation_deg, d_freqs_hz[i], losses_db[i] });
    result.charts.push_back({ "gas",
                              table.title,
                              "freq_hz",
                              { "gas_db" },
                              "Loss (dB)",
                              { "elevation_deg" },
                              "",
                              false,
                              true });
}

} // namespace gr::emscan
