// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sharing/study.h>
#include <map>

namespace gr::emscan {

/// By how much a criterion is met along a band. Under zero it is not.
using margins = std::vector<std::pair<double, double>>;

/// What all kinds of study share while they run.
class study_run
{
public:
    study_run(const study& given, std::function<void(double)> on_progress);

    const study& plan;
    study_result result;

    /// Each text is kept once, and null not at all.
    void note_extrapolation(const char* reason);
    void warn(const std::string& text);
    void note_patterns(const transmitter_class& kind, pattern_kind pattern);

    /// The steps of the range, with the edges of the bands.
    const std::vector<double>& freqs_hz() const { return d_freqs_hz; }
    /// Those of a band, as indices.
    std::vector<size_t> steps_in(const protected_band& band) const;
    double gas_db(double elevation_deg, double freq_hz);
    /// At each of freqs_hz().
    const std::vector<double>& gas_db(double elevation_deg);
    /// Free space and gas, less the sensor's gain.
    double composite_db(const sight_line& sight, size_t step);
    double allowed_dbm(const criterion& limit) const
    {
        return limit.level_dbw + 30 - plan.share_db;
    }
    /// The bands that hold a criterion for it.
    std::vector<const protected_band*> bands_of(const passive_sensor& sensor) const;

    /// Only walls, and F.699 under 1 GHz, make a deployment differ from band to band.
    bool differs_by_band(const transmitter_class& kind) const
    {
        return (kind.wall != wall_kind::fixed && kind.indoor_percent > 0) ||
               plan.range.low_hz < 1e9;
    }
    int64_t count_at(double density_per_km2, const passive_sensor& sensor) const;
    /// Refuses a study that would draw too many links, and sets the scale of the
    /// progress.
    void expect(const std::vector<deployment>& all);
    aggregate_levels deploy(const deployment& one);
    /// The level for a criterion, in its bandwidth. It warns if the runs are too few.
    bounded level_for(const aggregate_levels& levels,
                      const transmitter_class& kind,
                      const criterion& limit);

    /// Counts against the bands of a case.
    void judge(const std::string& name, const margins& along);
    /// Adds the table and the chart of bands, and a finding for each case.
    void conclude_bands();
    /// Adds a chart of the gases' loss towards each sensor.
    void chart_gas();
    void chart_interference(const study_table& spectrum, const std::string& panel);

private:
    const gas_path& path_at(double elevation_deg);

    std::function<void(double)> d_on_progress;
    std::vector<double> d_freqs_hz;
    std::map<double, std::vector<double>> d_gas_db;
    std::optional<std::pair<double, gas_path>> d_path;
    double d_draws_expected = 0;
    double d_draws_done = 0;
    std::vector<std::pair<std::string, std::vector<frequency_band>>> d_unusable;
};

void run_single_entry(study_run& run);
void run_pointing(study_run& run);
void run_aggregates(study_run& run);
void run_monte_carlo(study_run& run);
void run_telescope(study_run& run);

} // namespace gr::emscan
