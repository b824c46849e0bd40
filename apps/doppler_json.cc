// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include <gnuradio/emscan/formats/alert_text.h>
#include <gnuradio/emscan/sarsat/repeater.h>

namespace gr::emscan::app {
namespace {

json time_json(const std::optional<utc_ns>& time)
{
    return time && *time != 0 ? json(to_millisecond(*time)) : json();
}
json text_json(const std::string& text) { return text.empty() ? json() : json(text); }
template <typename Value>
json or_null(const std::optional<Value>& value)
{
    return value ? json(*value) : json();
}

json as_json(const place_estimate& estimate)
{
    return { { "lat_deg", estimate.place.lat_deg },
             { "lon_deg", estimate.place.lon_deg },
             { "radius_km", estimate.radius_km } };
}

json as_json(const site_feedback& found)
{
    const geo_position truth = found.position.value_or(geo_position{ missing, missing });
    return { { "closed", time_json(found.closed) },
             { "lat_deg", truth.lat_deg },
             { "lon_deg", truth.lon_deg },
             { "error_km", found.error_km },
             { "radius_km", found.radius_km },
             { "country", found.country },
             { "city", found.city },
             { "equipment", found.equipment },
             { "assigned_hz", found.assigned_hz },
             { "assigned_band", found.assigned_band },
             { "emission_class", found.emission_class },
             { "power", found.power },
             { "cause", found.cause },
             { "action", found.action },
             { "remarks", found.remarks } };
}

/// The finest position that a beacon's bursts gave, and the latest of those.
json encoded_position(const reception& pass, const located_curve& located)
{
    const beacon_message* best = nullptr;
    for (const auto& burst : pass.bursts)
        if (burst.message.hex_id == located.curve.hex_id && burst.message.position &&
            (!best || burst.message.position_step_km <= best->position_step_km))
            best = &burst.message;
    if (!best)
        return {};
    const geo_position place = best->position.value();
    json distances_km;
    for (const auto& each : located.solution.value().candidates)
        distances_km.push_back(distance_km(each.place, place));
    return { { "lat_deg", place.lat_deg },
             { "lon_deg", place.lon_deg },
             { "step_km", best->position_step_km },
             { "distances_km", distances_km } };
}

} // namespace

json as_json(const doppler_curve& curve)
{
    json points = json::array();
    for (const auto& point : curve.points)
        points.push_back({ { "time", format_time((point.time + 500) / 1000 * 1000) },
                           { "freq_hz", std::round(point.freq_hz * 1e3) / 1e3 },
                           { "snr_db", std::round(point.snr_db * 10) / 10 } });
    return { { "id", curve.id },
             { "input", curve.source },
             { "kind", to_string(curve.kind) },
             { "group", curve.group },
             { "width_hz", curve.width_hz },
             { "snr_db", curve.snr_db() },
             { "points", points } };
}

json as_json(const doppler_solution& solution, const std::string& input)
{
    json candidates = json::array();
    for (const auto& each : solution.candidates)
        candidates.push_back({ { "lat_deg", each.place.lat_deg },
                               { "lon_deg", each.place.lon_deg },
                               { "probability", each.probability },
                               { "ellipse95",
                                 { { "major_km", each.ellipse95.major_km },
                                   { "minor_km", each.ellipse95.minor_km },
                                   { "azimuth_deg", each.ellipse95.azimuth_deg } } },
                               { "tca", time_json(each.tca) },
                               { "cross_track_deg", each.cross_track_deg },
                               { "freq_hz", each.freq_hz },
                               { "bias_hz", bias_hz(each.freq_hz) },
                               { "drift_hz_per_s", each.drift_hz_per_s } });
    return { { "input", input },
             { "freq_hz", solution.candidates.front().freq_hz },
             { "tca", time_json(solution.candidates.front().tca) },
             { "quality", solution.quality() },
             { "cautions", solution.cautions },
             { "points", solution.points },
             { "outliers", solution.outliers },
             { "residual_hz", solution.residual_hz },
             { "candidates", candidates } };
}

json as_json(const reception& pass, const located_curve& located)
{
    const doppler_curve& curve = located.curve;
    json item = as_json(located.solution.value(), curve.source);
    item.update({ { "curve", curve.id },
                  { "group", curve.group == 0 ? curve.id : curve.group },
                  { "kind", to_string(curve.kind) },
                  { "snr_db", curve.snr_db() },
                  { "sat", pass.satellite.number },
                  { "orbit", pass.orbit } });
    if (curve.kind == curve_kind::beacon)
        item.update({ { "hex_id", curve.hex_id },
                      { "encoded", encoded_position(pass, located) } });
    else
        item["bursts"] = as_json(located.during);
    return item;
}

json as_json(const beacon_burst& burst, bool has_time)
{
    const beacon_message& message = burst.message;
    const geo_position place =
        message.position.value_or(geo_position{ missing, missing });
    json details = json::object();
    for (const auto& [name, value] : message.details)
        details[name] = value;
    json item{ { "hex", text_json(message.hex) },
               { "hex_id", text_json(message.hex_id) },
               { "country", or_null(message.country) },
               { "lat_deg", place.lat_deg },
               { "lon_deg", place.lon_deg },
               { "damaged", message.is_damaged },
               { "protocol", text_json(message.protocol) },
               { "long", or_null(message.is_long) },
               { "self_test", or_null(message.is_self_test) },
               { "test_coded", message.is_test_coded },
               { "corrected_bits", message.corrected },
               { "second_field", message.second_field },
               { "details", details },
               { "time", has_time ? time_json(burst.time) : json() },
               { "freq_hz", burst.freq_hz },
               { "cn0_dbhz", burst.cn0_dbhz },
               { "bit_rate_hz", burst.bit_rate_hz } };
    if (!has_time && burst.time)
        item["offset_s"] = to_seconds(*burst.time);
    if (burst.time_code)
        item["record"] = { { "time_code", *burst.time_code },
                           { "live", burst.is_live },
                           { "level_dbm", burst.level_dbm },
                           { "time_error_s", burst.time_error_s } };
    return item;
}

json as_json(const lost_burst& lost)
{
    return { { "hex_id", lost.hex_id },
             { "time", time_json(lost.time) },
             { "freq_hz", lost.freq_hz },
             { "cause", lost.cause } };
}

json as_json(const burst_count& count)
{
    return { { "expected", count.expected },
             { "received", count.received },
             { "impact", text_json(count.impact()) } };
}

json as_json(const interference_site& site, const site_rules& rules, int64_t mid)
{
    return { { "id", site.id },
             { "site_id", site_code(mid, site.id) },
             { "passes", site.passes },
             { "solutions", site.solutions },
             { "alert", site.meets(rules) },
             { "open", site.is_open() },
             { "mean", as_json(site.mean) },
             { "iterated", as_json(site.iterated) },
             { "best", as_json(site.best) },
             { "curves", site.curves },
             { "mirror",
               site.mirror ? json{ { "lat_deg", site.mirror->lat_deg },
                                   { "lon_deg", site.mirror->lon_deg } }
                           : json() },
             { "low_hz", site.band.low_hz },
             { "high_hz", site.band.high_hz },
             { "mean_hz", site.mean_hz },
             { "kind", to_string(site.kind) },
             { "first", time_json(site.first) },
             { "last", time_json(site.last) },
             { "feedback", site.feedback.closed ? as_json(site.feedback) : json() } };
}

} // namespace gr::emscan::app
