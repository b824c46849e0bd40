// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/survey/norms.h>
#include <fmt/format.h>
#include <algorithm>
#include <utility>

namespace gr::emscan {
namespace {

/// The usual step between the azimuths of the lowest ring.
double sector_of(const std::vector<const measurement*>& scan)
{
    double lowest_deg = 90;
    for (const auto* each : scan)
        lowest_deg = std::min(lowest_deg, each->context.pointing.value().elevation_deg);
    std::vector<double> azimuths_deg;
    for (const auto* each : scan)
        if (const direction way =
                each->context.commanded.value_or(each->context.pointing.value());
            way.elevation_deg < lowest_deg + 3)
            azimuths_deg.push_back(wrap_360(way.azimuth_deg));
    std::sort(azimuths_deg.begin(), azimuths_deg.end());
    std::vector<double> steps_deg;
    for (size_t i = 1; i < azimuths_deg.size(); ++i)
        if (azimuths_deg[i] - azimuths_deg[i - 1] > 0.05)
            steps_deg.push_back(azimuths_deg[i] - azimuths_deg[i - 1]);
    return steps_deg.empty() ? 10 : median(steps_deg);
}

} // namespace

norm_receiver receiver_of(const survey_analysis& analysis,
                          norm_receiver given,
                          std::vector<std::string>& warnings)
{
    const survey_info& info = analysis.survey->info;
    const auto position = position_of(*analysis.survey);
    if (!position || analysis.scan.empty())
        throw input_error(
            position ? "norms need a scan of directions"
                     : "norms need the survey's position; import it with --site");
    const auto fill = [&](double& value,
                          double known,
                          double guess,
                          const char* what,
                          const char* flag) {
        value = std::isnan(value) ? known : value;
        if (std::isnan(value))
            warnings.push_back(
                fmt::format("the {} is not on record, and is taken as {:.3g}; give {}",
                            what,
                            value = guess,
                            flag));
    };
    given.place = *position;
    given.unit = analysis.unit;
    given.threshold_db = analysis.threshold_db;
    given.sector_deg = sector_of(analysis.scan);
    given.side_lobe_db =
        std::isnan(info.side_lobe_db) ? given.side_lobe_db : info.side_lobe_db;
    fill(given.height_m,
         info.antenna_height_m,
         10,
         "antenna's height in m",
         "--antenna-height");
    fill(given.beamwidth_deg,
         info.beamwidth_deg,
         std::min(360.0,
                  analysis.bearings.empty() ? 2 * given.sector_deg
                                            : analysis.bearings[0].beamwidth_deg),
         "beamwidth in degrees",
         "--beamwidth");
    double stored_dbi = given.unit == level_unit::dbm ? missing : 0;
    for (const auto& [name, value] : info.settings)
        stored_dbi =
            name == gain_setting ? try_number(value).value_or(missing) : stored_dbi;
    fill(given.gain_dbi,
         stored_dbi,
         std::max(0.0, to_db(27000 / std::pow(given.beamwidth_deg, 2))),
         "antenna's gain in dBi",
         "--antenna-gain");
    if (const spectrum& data = analysis.scan.front()->data; data.size() > 0) {
        given.band = { data.low_hz, data.high_hz() };
        for (const auto* each : analysis.scan)
            if (each->data.size() > 0)
                given.band = { std::min(given.band->low_hz, each->data.low_hz),
                               std::max(given.band->high_hz, each->data.high_hz()) };
        given.rbw_hz = std::isnan(data.rbw_hz) ? given.rbw_hz : data.rbw_hz;
    }
    if (given.unit != level_unit::dbm && given.unit != level_unit::dbuv_per_m)
        warnings.push_back("levels in " + to_string(given.unit) +
                           " are not calibrated, so they get no verdict");
    return given;
}

norm_findings apply_norms(const survey_analysis& analysis,
                          std::shared_ptr<const norm_set> norms)
{
    norm_findings result{ std::move(norms) };
    const norm_receiver& receiver = result.norms->receiver();
    std::vector<violation> all;
    for (size_t i = 0; i < analysis.scan.size(); ++i) {
        direction_norm& own =
            result.directions.emplace_back(result.norms->judge(*analysis.scan[i]));
        for (auto& each : std::exchange(own.violations, {})) {
            each.direction = i;
            all.push_back(each);
        }
        own.verdict = own.verdict == "violation" ? "spillover" : own.verdict;
    }

    // An emission is loudest where the antenna faces it, and its lobes explain the rest.
    std::stable_sort(all.begin(), all.end(), [](const auto& a, const auto& b) {
        return a.level_db > b.level_db;
    });
    const auto way_of = [&](const violation& each) {
        return analysis.scan[each.direction]->context.pointing.value();
    };
    for (const auto& each : all)
        if (std::none_of(
                result.violations.begin(),
                result.violations.end(),
                [&](const violation& louder) {
                    const double apart_deg =
                        std::max(0.0,
                                 separation_deg(way_of(each), way_of(louder)) -
                                     receiver.sector_deg / 2);
                    // What passes its norm may be the louder one's lobe on top of a
                    // licensed signal.
                    return !(each.band.low_hz > louder.band.high_hz ||
                             each.band.high_hz < louder.band.low_hz) &&
                           each.level_db <
                               louder.level_db + receiver.envelope_db(apart_deg) -
                                   receiver.envelope_db(receiver.sector_deg / 2) +
                                   2 * result.norms->options().margin_db;
                })) {
            result.violations.push_back(each);
            result.directions[each.direction].violations.push_back(each);
            result.directions[each.direction].verdict = "violation";
        }
    std::stable_sort(
        result.violations.begin(),
        result.violations.end(),
        [](const auto& a, const auto& b) { return a.excess_db > b.excess_db; });
    if (!result.directions.front().verdict.empty())
        result.visibility_km = result.norms->visibility_km(
            std::isnan(receiver.threshold_db) ? analysis.summary.noise.average_db + 10
                                              : receiver.threshold_db,
            receiver.rbw_hz);
    return result;
}

} // namespace gr::emscan
