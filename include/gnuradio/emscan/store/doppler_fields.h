// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/sarsat/site.h>
#include <gnuradio/emscan/survey/fields.h>

/// As survey/fields.h, for passes, curves, bursts, solutions and sites.
namespace gr::emscan::fields {

/// A located curve, with its points and its candidates laid out flat.
struct flat_curve {
    flat_curve() = default;
    explicit flat_curve(const located_curve& whole);
    /// Throws input_error if its arrays do not agree.
    located_curve unfold() const;

    located_curve head;
    doppler_solution found;
    utc_ns start = 0;
    std::vector<double> offsets_s;
    std::vector<double> freqs_hz;
    std::vector<float> snrs_db;
    std::string cautions;
    std::array<position_candidate, 2> candidates{
        { { { missing, missing }, missing, { missing, missing, missing } },
          { { missing, missing }, missing, { missing, missing, missing } } }
    };
};

template <typename Flat, typename Visitor>
void of_curve(Flat& flat, Visitor&& field)
{
    field("number", flat.head.curve.id);
    field("source", flat.head.curve.source);
    field("kind", flat.head.curve.kind);
    field("group_number", flat.head.curve.group);
    field("width_hz", flat.head.curve.width_hz);
    field("hex_id", flat.head.curve.hex_id);
    field("start_ns", flat.start);
    field("offsets_s", flat.offsets_s);
    field("freqs_hz", flat.freqs_hz);
    field("snrs_db", flat.snrs_db);
}

template <typename Count, typename Visitor>
void of_count(Count& count, Visitor&& field)
{
    field("expected_bursts", count.expected);
    field("received_bursts", count.received);
}

template <typename Flat, typename Visitor>
void of_located_curve(Flat& flat, Visitor&& field)
{
    of_curve(flat, field);
    field("height_m", flat.head.options.height_m);
    field("orbit_error_m", flat.head.options.orbit_error_m);
    field("clock_error_s", flat.head.options.clock_error_s);
    field("timing_error_s", flat.head.options.timing_error_s);
    field("error", flat.head.error);
    of_count(flat.head.during, field);
    field("cautions", flat.cautions);
    field("outliers", flat.found.outliers);
    field("residual_hz", flat.found.residual_hz);
    for (size_t i = 0; i < 2; ++i) {
        const std::string side = i == 0 ? "a_" : "b_";
        auto& each = flat.candidates.at(i);
        field(side, each.place);
        field(side + "probability", each.probability);
        field(side, each.ellipse95);
        field(side + "tca_ns", each.tca);
        field(side + "cta_deg", each.cross_track_deg);
        field(side + "freq_hz", each.freq_hz);
        field(side + "drift_hz_per_s", each.drift_hz_per_s);
    }
}

template <typename Burst, typename Visitor>
void of_burst(Burst& burst, Visitor&& field)
{
    field("hex", burst.message.hex);
    field("hex_id", burst.message.hex_id);
    field("damaged", burst.message.is_damaged);
    field("country", burst.message.country);
    field("protocol", burst.message.protocol);
    field("self_test", burst.message.is_self_test);
    field("test_coded", burst.message.is_test_coded);
    field("", burst.message.position);
    field("position_step_km", burst.message.position_step_km);
    field("time_ns", burst.time);
    field("freq_hz", burst.freq_hz);
    field("cn0_dbhz", burst.cn0_dbhz);
    field("bit_rate_hz", burst.bit_rate_hz);
    field("time_code", burst.time_code);
    field("arrival_ns", burst.arrival);
    field("live", burst.is_live);
    field("level_dbm", burst.level_dbm);
    field("time_error_s", burst.time_error_s);
}

template <typename Lost, typename Visitor>
void of_lost_burst(Lost& lost, Visitor&& field)
{
    field("hex_id", lost.hex_id);
    field("time_ns", lost.time);
    field("freq_hz", lost.freq_hz);
    field("cause", lost.cause);
}

template <typename Row, typename Visitor>
void of_row(Row& row, Visitor&& field)
{
    field("time_ns", row.time);
    field("duration_s", row.duration_s);
    field("low_hz", row.low_hz);
    field("bin_hz", row.bin_hz);
    field("power", row.power);
}

template <typename Pass, typename Visitor>
void of_observed_pass(Pass& pass, Visitor&& field)
{
    of_elements(pass.satellite, field);
    field("start_ns", pass.when.start);
    field("end_ns", pass.when.end);
}

/// All of a reception but its lists.
template <typename Reception, typename Visitor>
void of_reception(Reception& pass, Visitor&& field)
{
    of_observed_pass(pass, field);
    field("source", pass.source);
    field("lut", pass.lut);
    field("", pass.station);
    field("orbit", pass.orbit);
    field("simulated", pass.simulated);
    of_count(pass.throughput, field);
    field("reference", pass.correction.reference);
    field("correction_s", pass.correction.time_s);
    field("correction_hz", pass.correction.freq_hz);
    field("steady_hz", pass.others.steady_hz);
    field("products", pass.others.products);
    field("locked_share", pass.locked_share);
    field("picture_start_ns", pass.picture.start);
    field("picture_row_s", pass.picture.row_s);
    field("picture_low_hz", pass.picture.low_hz);
    field("picture_bin_hz", pass.picture.bin_hz);
    field("picture_columns", pass.picture.columns);
    field("picture_base_db", pass.picture.base_db);
    field("picture", pass.picture.cells);
}

template <typename Solution, typename Visitor>
void of_solution(Solution& row, Visitor&& field)
{
    field("sat_id", row.sat);
    field("orbit", row.orbit);
    field("lut", row.lut);
    field("a_probability", row.a_probability);
    for (size_t i = 0; i < 2; ++i) {
        const std::string side = i == 0 ? "a_" : "b_";
        auto& each = row.sides.at(i);
        field(side, each.place);
        field(side + "tca_ns", each.tca);
        field(side + "cta_deg", each.cta_deg);
        field(side + "bias_hz", each.bias_hz);
        field(side, each.ellipse95);
    }
    field("kind", row.kind);
    field("hex_id", row.hex_id);
    field("quality", row.quality);
    of_count(row.during, field);
    field("sideband", row.is_sideband);
}

template <typename Estimate, typename Visitor>
void of_estimate(const std::string& prefix, Estimate& estimate, Visitor&& field)
{
    field(prefix, estimate.place);
    field(prefix + "radius_km", estimate.radius_km);
}

/// What an alert tells of a site.
template <typename Site, typename Visitor>
void of_findings(Site& site, Visitor&& field)
{
    field("passes", site.passes);
    field("solutions", site.solutions);
    of_estimate("mean_", site.mean, field);
    of_estimate("iterated_", site.iterated, field);
    of_estimate("best_", site.best, field);
    field("low_hz", site.band.low_hz);
    field("high_hz", site.band.high_hz);
    field("mean_hz", site.mean_hz);
    field("first_ns", site.first);
    field("last_ns", site.last);
    field("kind", site.kind);
    field("revision", site.alerted.revision);
}

template <typename Site, typename Visitor>
void of_site(Site& site, Visitor&& field)
{
    of_findings(site, field);
    field("curves", site.curves);
    field("mirror_", site.mirror);
    field("spread_km", site.spread_km);
    field("passes_since_closing", site.passes_since_closing);
    of_estimate("alerted_", site.alerted.best, field);
    field("alerted_low_hz", site.alerted.band.low_hz);
    field("alerted_high_hz", site.alerted.band.high_hz);
    field("alerted_last_ns", site.alerted.last);
    auto& found = site.feedback;
    field("closed_ns", found.closed);
    field("true_", found.position);
    field("country", found.country);
    field("city", found.city);
    field("equipment", found.equipment);
    field("assigned_hz", found.assigned_hz);
    field("assigned_band", found.assigned_band);
    field("emission_class", found.emission_class);
    field("power", found.power);
    field("cause", found.cause);
    field("action_taken", found.action);
    field("remarks", found.remarks);
    field("error_km", found.error_km);
    field("claimed_km", found.radius_km);
}

} // namespace gr::emscan::fields
