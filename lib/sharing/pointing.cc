// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_run.h"

namespace gr::emscan {

void run_pointing(study_run& run)
{
    const study& plan = run.plan;
    study_table& cases = run.result.add_table("cases",
                                              "How each transmitter stands to the sensor",
                                              { "case",
                                                "transmitter",
                                                "sensor",
                                                "elevation_deg",
                                                "off_axis_deg",
                                                "gain_dbi",
                                                "links" });
    study_table& spectrum = run.result.add_table(
        "interference",
        "Interference against frequency, and the criterion",
        { "case", "transmitter", "band", "freq_hz", "level_dbw", "limit_dbw" },
        true);
    for (const auto& each : plan.cases)
        for (const auto& kind : plan.transmitters) {
            const passive_sensor& sensor = plan.sensors.at(each.sensor);
            const sight_line sight = sensor.sight();
            const pattern_kind pattern =
                each.is_aggregate ? kind.pattern : kind.single_pattern;
            run.note_patterns(kind, pattern);
            const double off_axis_deg =
                std::isnan(each.elevation_deg)
                    ? 0
                    : std::abs(sight.elevation_deg - each.elevation_deg);
            const double gain_dbi =
                kind.antenna(pattern, kind.gain_dbi.high, plan.range.center_hz())
                    .gain_dbi(off_axis_deg);
            const auto links = static_cast<double>(
                each.is_aggregate ? run.count_at(kind.density_per_km2, sensor) : 1);
            cases.add({ each.name,
                        kind.name,
                        sensor.name,
                        sight.elevation_deg,
                        off_axis_deg,
                        gain_dbi,
                        links });
            for (const protected_band* band : run.bands_of(sensor)) {
                const criterion& limit = band->of(sensor);
                const double eirp_dbm = kind.peak_eirp_dbm(limit.reference_hz) -
                                        kind.gain_dbi.high + gain_dbi + to_db(links);
                margins along;
                for (const size_t step : run.steps_in(*band)) {
                    const double level_dbm = eirp_dbm - run.composite_db(sight, step);
                    along.emplace_back(run.freqs_hz()[step],
                                       run.allowed_dbm(limit) - level_dbm);
                    spectrum.add({ each.name,
                                   kind.name,
                                   band->name,
                                   run.freqs_hz()[step],
                                   level_dbm - 30,
                                   run.allowed_dbm(limit) - 30 });
                }
                run.judge(each.name + ", " + kind.name, along);
            }
        }
    run.chart_interference(spectrum, "case");
    run.chart_gas();
    run.conclude_bands();
}

} // namespace gr::emscan
