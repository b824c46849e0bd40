// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/propagation/antenna_pattern.h>
#include <gnuradio/emscan/survey/norms.h>
#include <fmt/format.h>
#include <algorithm>
#include <map>

namespace gr::emscan {
namespace {

// A licensed antenna's back lobe is seldom better than this.
constexpr double front_to_back_db = 20;
constexpr double nearest_km = 0.01;

} // namespace

land_model parse_land_model(std::string_view name)
{
    return static_cast<land_model>(
        1 + choose("model", name, { "free-space", "hata", "p1546" }));
}

double norm_receiver::envelope_db(double off_axis_deg) const
{
    return beamwidth_deg >= 360
               ? 0
               : std::max(main_lobe_db(off_axis_deg, beamwidth_deg), side_lobe_db);
}

norm_set::norm_set(std::vector<licensed_transmitter> transmitters,
                   const norm_options& options,
                   const norm_receiver& receiver)
    : d_transmitters(std::move(transmitters)), d_options(options), d_receiver(receiver)
{
    require_range("the antenna's height in m", receiver.height_m, 0.01, 1e5);
    require_range("the beamwidth in degrees", receiver.beamwidth_deg, 0.01, 360);
    if (options.model == land_model::p1546 && !options.curves)
        throw input_error(
            "P.1546 needs the table of its curves; see docs/propagation.md");
    std::map<std::string, size_t> doubts;
    for (auto& source : d_transmitters) {
        const double reach_hz = 2.5 * source.bandwidth_hz;
        if (receiver.band && (source.freq_hz + reach_hz < receiver.band->low_hz ||
                              source.freq_hz - reach_hz > receiver.band->high_hz))
            continue;
        if (std::isnan(source.freq_hz) && !receiver.band)
            throw input_error(
                "the transmitter " + in_quotes(source.name) +
                " has no frequency, and the survey has no band; give --band");
        const course way = course_between(receiver.place, source.place);
        const model_loss level =
            with_context("transmitter " + in_quotes(source.name),
                         [&] { return level_of(source, way.distance_km); });
        double aim_db = 0;
        if (source.beamwidth_deg < 360 && !std::isnan(source.azimuth_deg))
            aim_db = std::max(
                -front_to_back_db,
                main_lobe_db(
                    wrap_180(course_between(source.place, receiver.place).azimuth_deg -
                             source.azimuth_deg),
                    source.beamwidth_deg));
        d_signals.push_back({ &source, way, level.loss_db + aim_db });
        if (level.extrapolated)
            ++doubts[level.extrapolated];
    }
    std::stable_sort(
        d_signals.begin(), d_signals.end(), [](const auto& a, const auto& b) {
            return a.level_db > b.level_db;
        });
    for (const auto& [doubt, count] : doubts)
        d_warnings.push_back(
            fmt::format("{}, and is extrapolated for {} of {} transmitters",
                        doubt,
                        count,
                        d_signals.size()));
    if (d_signals.empty())
        d_warnings.emplace_back("no listed transmitter is in the band");
}

/// The level, in place of a loss.
model_loss norm_set::level_of(const licensed_transmitter& source,
                              double distance_km) const
{
    const double freq_hz =
        std::isnan(source.freq_hz) ? d_receiver.band.value().center_hz() : source.freq_hz;
    const double km = std::max(distance_km, nearest_km);
    model_loss path{ free_space_loss_db(
        freq_hz, std::hypot(1e3 * km, source.height_m - d_receiver.height_m)) };
    if (d_options.model == land_model::p1546)
        path = p1546_loss(*d_options.curves,
                          { freq_hz,
                            km * (1 - d_options.sea_share),
                            km * d_options.sea_share,
                            false,
                            d_options.time_percent,
                            50,
                            source.height_m,
                            source.effective_height_m,
                            d_receiver.height_m,
                            d_options.area });
    else if (d_options.model == land_model::hata ||
             (d_options.model == land_model::usual && freq_hz >= 30e6 && freq_hz <= 3e9))
        path =
            hata_loss(freq_hz,
                      1e3 * km,
                      std::fmax(std::fmax(source.height_m, source.effective_height_m), 1),
                      d_receiver.height_m,
                      d_options.area);
    const double isotropic_dbm = source.eirp_dbw + 30 - path.loss_db;
    return { d_receiver.unit == level_unit::dbuv_per_m
                 ? field_dbuv_per_m(isotropic_dbm, freq_hz)
                 : isotropic_dbm + d_receiver.gain_dbi,
             path.extrapolated };
}

double norm_set::visibility_km(double level_db, double rbw_hz) const
{
    if (d_signals.empty() || std::isnan(level_db))
        return missing;
    const auto typical = [&](double licensed_transmitter::*part) {
        std::vector<double> values;
        for (const auto& each : d_signals)
            values.push_back(each.source->*part);
        return median(values);
    };
    using listed = licensed_transmitter;
    const listed usual{ "",
                        {},
                        typical(&listed::freq_hz),
                        typical(&listed::bandwidth_hz),
                        typical(&listed::eirp_dbw),
                        typical(&listed::height_m),
                        typical(&listed::effective_height_m) };
    const double share_db = to_db(std::fmin(1, rbw_hz / usual.bandwidth_hz));
    double near_km = nearest_km;
    double far_km = 1000;
    for (int round = 0; round < 30; ++round) {
        const double km = std::sqrt(near_km * far_km);
        (level_of(usual, km).loss_db + share_db > level_db ? near_km : far_km) = km;
    }
    return near_km;
}

} // namespace gr::emscan
