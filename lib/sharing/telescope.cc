// SPDX-License-Identifier: GPL-3.0-or-later
#include "study_run.h"
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/propagation/clutter.h>
#include <gnuradio/emscan/propagation/ra769.h>
#include <boost/math/tools/roots.hpp>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr double nearest_km = 1e-3;
constexpr double farthest_km = 2000;
constexpr double bent_earth_km = 8500;

/// Where a falling function passes zero. It is `low` if that is under zero, and missing
/// if `high` is not.
template <typename Function>
double first_clear(const Function& excess_db, double low, double high)
{
    if (excess_db(low) <= 0)
        return low;
    if (excess_db(high) > 0)
        return missing;
    return boost::math::tools::bisect(
               excess_db,
               low,
               high,
               [](double a, double b) { return b - a < 1e-6 * b + 1e-9; })
        .second;
}

std::vector<double> log_steps(double low, double high, int count)
{
    std::vector<double> steps;
    for (int i = 0; i <= count; ++i)
        steps.push_back(low * std::pow(high / low, static_cast<double>(i) / count));
    return steps;
}

struct observing_mode {
    std::string name;
    double bandwidth_hz;
};

harm_threshold threshold_of(const telescope_options& options,
                            const telescope_receiver& receiver,
                            const observing_mode& mode)
{
    return ra769_threshold(receiver.freq_hz,
                           mode.bandwidth_hz,
                           receiver.antenna_k + receiver.receiver_k,
                           options.integration_s);
}

/// One transmitter against one mode of observing, at one frequency.
class exposure
{
public:
    exposure(const study& plan,
             const transmitter_class& kind,
             const observing_mode& mode,
             double freq_hz)
        : d_plan(plan),
          d_freq_hz(freq_hz),
          d_antenna(kind.antenna(kind.single_pattern, kind.gain_dbi.high, freq_hz)),
          d_reach_db(kind.peak_eirp_dbm(mode.bandwidth_hz) - 30 - kind.gain_dbi.high -
                     harmful_flux_db(mode))
    {
    }

    /// On a level path, with the beam so far from the telescope.
    double separation_km(double db_per_km, double offset_deg, bool has_clutter) const
    {
        return first_clear(
            [&](double km) {
                return excess_db(km, offset_deg) - db_per_km * km -
                       (has_clutter ? clutter(km).loss_db : 0);
            },
            nearest_km,
            farthest_km);
    }

    /// Missing if no angle is enough.
    double avoidance_deg(double km, double gas_db) const
    {
        return first_clear(
            [&](double angle_deg) { return excess_db(km, angle_deg) - gas_db; }, 0, 180);
    }

    model_loss clutter(double km) const
    {
        return terrestrial_clutter_loss(d_freq_hz,
                                        1e3 * km,
                                        d_plan.telescope.clutter_percent,
                                        d_plan.telescope.clutter_edition);
    }

private:
    double excess_db(double km, double offset_deg) const
    {
        return d_reach_db + d_antenna.gain_dbi(offset_deg) -
               to_db(4 * pi * 1e6 * km * km);
    }

    double harmful_flux_db(const observing_mode& mode) const
    {
        const auto& all = d_plan.telescope.receivers;
        require_range("for the telescope's receivers, the frequency in Hz",
                      d_freq_hz,
                      all.front().freq_hz,
                      all.back().freq_hz);
        const auto above = std::find_if(all.begin(), all.end(), [&](const auto& each) {
            return each.freq_hz >= d_freq_hz;
        });
        const double above_db =
            threshold_of(d_plan.telescope, *above, mode).flux_dbw_per_m2;
        if (above == all.begin())
            return above_db;
        const telescope_receiver& below = *std::prev(above);
        return above_db +
               (threshold_of(d_plan.telescope, below, mode).flux_dbw_per_m2 - above_db) *
                   (above->freq_hz - d_freq_hz) / (above->freq_hz - below.freq_hz);
    }

    const study& d_plan;
    double d_freq_hz;
    reference_pattern d_antenna;
    double d_reach_db; ///< the antenna's input over the harmful flux
};

class telescope_study
{
public:
    explicit telescope_study(study_run& run) : d_run(run) {}

    void list_thresholds()
    {
        for (const auto& mode : d_modes)
            for (const auto& each : d_plan.telescope.receivers) {
                const harm_threshold found = threshold_of(d_plan.telescope, each, mode);
                d_thresholds.add({ mode.name,
                                   each.freq_hz,
                                   1e3 * found.fluctuation_k,
                                   found.noise_dbw_per_hz,
                                   found.power_dbw,
                                   found.flux_dbw_per_m2,
                                   found.flux_dbw_per_m2_hz });
            }
    }

    void assess(const transmitter_class& kind, const observatory& site)
    {
        d_run.note_patterns(kind, kind.single_pattern);
        const gas_path level(reference_air(site.height_m, d_plan.humidity_g_per_m3), 1e3);
        for (const double freq_hz : d_plan.telescope.freqs_hz) {
            const model_loss per_km = level.at(freq_hz);
            d_run.note_extrapolation(per_km.extrapolated);
            for (const auto& mode : d_modes)
                trace_level({ kind.name, site.name, mode.name, freq_hz },
                            { d_plan, kind, mode, freq_hz },
                            per_km.loss_db);
            if (site.height_m > d_plan.ground_m + 1)
                trace_slope(kind, site, freq_hz);
        }
        double longest_km = 0;
        for (const double freq_hz : d_run.freqs_hz())
            for (const auto& mode : d_modes) {
                const exposure link(d_plan, kind, mode, freq_hz);
                const double db_per_km = level.at(freq_hz).loss_db;
                d_run.note_extrapolation(link.clutter(1).extrapolated);
                for (const double offset_deg : d_plan.telescope.offsets_deg) {
                    const double clear_km =
                        link.separation_km(db_per_km, offset_deg, false);
                    longest_km = std::max(longest_km,
                                          std::isnan(clear_km) ? farthest_km : clear_km);
                    d_spectrum.add({ kind.name,
                                     site.name,
                                     mode.name,
                                     offset_deg,
                                     freq_hz,
                                     clear_km,
                                     link.separation_km(db_per_km, offset_deg, true) });
                }
            }
        d_run.result.findings.push_back(fmt::format(
            "{} at the height of {}: up to {:.0f} km{} of separation over open ground.",
            kind.name,
            site.name,
            longest_km,
            longest_km < farthest_km ? "" : " or more"));
    }

private:
    using row = std::vector<study_cell>;

    static row with(row start, const row& rest)
    {
        start.insert(start.end(), rest.begin(), rest.end());
        return start;
    }

    void trace_level(const row& start, const exposure& link, double db_per_km)
    {
        d_summary.add(with(start,
                           { db_per_km,
                             link.separation_km(db_per_km, 0, false),
                             link.separation_km(db_per_km, 0, true),
                             link.separation_km(db_per_km, 180, false),
                             link.avoidance_deg(10, 10 * db_per_km) }));
        for (const double offset_deg : log_steps(0.1, 180, 60))
            d_offsets.add(with(
                start, { offset_deg, link.separation_km(db_per_km, offset_deg, false) }));
    }

    /// The link is on the ground below, and faces the telescope in azimuth.
    void
    trace_slope(const transmitter_class& kind, const observatory& site, double freq_hz)
    {
        const double rise_km = (site.height_m - d_plan.ground_m) / 1e3;
        for (const double km : log_steps(0.3, 300, 60)) {
            const double elevation_deg =
                to_deg(std::atan2(rise_km, km) - km / (2 * bent_earth_km));
            if (elevation_deg < 0)
                break;
            const double gas_db = gas_path({ elevation_deg,
                                             d_plan.ground_m,
                                             site.height_m,
                                             d_plan.humidity_g_per_m3 })
                                      .at(freq_hz)
                                      .loss_db;
            for (const auto& mode : d_modes) {
                const double avoid_deg =
                    exposure(d_plan, kind, mode, freq_hz)
                        .avoidance_deg(std::hypot(km, rise_km), gas_db);
                d_elevations.add({ kind.name,
                                   site.name,
                                   mode.name,
                                   freq_hz,
                                   km,
                                   elevation_deg,
                                   avoid_deg,
                                   avoid_deg == 0 ? 90
                                   : elevation_deg - avoid_deg < -90
                                       ? missing
                                       : elevation_deg - avoid_deg });
            }
        }
    }

    study_run& d_run;
    const study& d_plan = d_run.plan;
    std::array<observing_mode, 2> d_modes{ { { "continuum",
                                               d_plan.telescope.continuum_hz },
                                             { "line", d_plan.telescope.line_hz } } };
    study_table& d_summary = d_run.result.add_table(
        "separations",
        "Separations at the telescope's own height, and the avoidance angle at 10 km",
        { "transmitter",
          "observatory",
          "mode",
          "freq_hz",
          "gas_db_per_km",
          "aimed_km",
          "aimed_in_clutter_km",
          "turned_away_km",
          "avoidance_deg" });
    study_table& d_thresholds = d_run.result.add_table("thresholds",
                                                       "Harmful levels, after RA.769",
                                                       { "mode",
                                                         "freq_hz",
                                                         "fluctuation_mk",
                                                         "noise_dbw_per_hz",
                                                         "power_dbw",
                                                         "flux_dbw_per_m2",
                                                         "flux_dbw_per_m2_hz" });
    study_table& d_offsets = d_run.result.add_table("offsets",
                                                    "",
                                                    { "transmitter",
                                                      "observatory",
                                                      "mode",
                                                      "freq_hz",
                                                      "offset_deg",
                                                      "separation_km" },
                                                    true);
    study_table& d_elevations = d_run.result.add_table("elevations",
                                                       "",
                                                       { "transmitter",
                                                         "observatory",
                                                         "mode",
                                                         "freq_hz",
                                                         "distance_km",
                                                         "telescope_elevation_deg",
                                                         "avoidance_deg",
                                                         "highest_elevation_deg" },
                                                       true);
    study_table& d_spectrum = d_run.result.add_table("spectrum",
                                                     "",
                                                     { "transmitter",
                                                       "observatory",
                                                       "mode",
                                                       "offset_deg",
                                                       "freq_hz",
                                                       "separation_km",
                                                       "in_clutter_km" },
                                                     true);
};

} // namespace

void run_telescope(study_run& run)
{
    const study& plan = run.plan;
    const telescope_options& options = plan.telescope;
    if (options.receivers.empty())
        throw input_error("a telescope study needs a [[receiver]]");
    require_range(
        "the number of points on the curves",
        static_cast<double>(plan.transmitters.size() * options.observatories.size() *
                            (run.freqs_hz().size() * options.offsets_deg.size() +
                             200 * options.freqs_hz.size())),
        1,
        2e5);
    telescope_study work(run);
    work.list_thresholds();
    for (const auto& kind : plan.transmitters)
        for (const auto& site : options.observatories)
            work.assess(kind, site);
    run.result.charts = {
        { "offsets",
          "Separation against the beam's offset in azimuth, at the telescope's height",
          "offset_deg",
          { "separation_km" },
          "Separation (km)",
          { "transmitter", "freq_hz", "mode" },
          "observatory",
          true,
          true },
        { "elevations",
          "The highest elevation of a link below that faces the telescope; at 90° any "
          "will do",
          "distance_km",
          { "highest_elevation_deg" },
          "Elevation (°)",
          { "transmitter", "freq_hz", "mode" },
          "observatory",
          true },
        { "spectrum",
          "Separation against frequency, over open ground and in clutter (dashed)",
          "freq_hz",
          { "separation_km", "in_clutter_km" },
          "Separation (km)",
          { "transmitter", "offset_deg", "mode" },
          "observatory",
          false,
          true }
    };
}

} // namespace gr::emscan
