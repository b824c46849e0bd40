// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/formats/survey_json.h>
#include <nlohmann/json.hpp>
#include <algorithm>

namespace gr::emscan {
namespace {

using json = nlohmann::ordered_json;

constexpr size_t trace_columns = 700;

/// Four decimals; null for a value that is missing.
json number(double value)
{
    return std::isfinite(value) ? json(std::round(value * 1e4) / 1e4 + 0.0) : json();
}
json time_of(const std::optional<utc_ns>& time)
{
    return time ? json(format_time(*time)) : json();
}
json text(const std::string& value) { return value.empty() ? json() : json(value); }

std::string dump(const json& document, int indent)
{
    return document.dump(indent, ' ', false, json::error_handler_t::replace);
}

json levels_json(const spectrum& data, const aggregates& levels)
{
    const bool has_bins = data.size() > 0;
    return { { "time", time_of(data.time) },
             { "low_hz", number(has_bins ? data.low_hz : missing) },
             { "high_hz", number(has_bins ? data.high_hz() : missing) },
             { "bins", levels.bins },
             { "rbw_hz", number(data.rbw_hz) },
             { "unit", to_string(data.unit) },
             { "noise_db", number(levels.noise_db) },
             { "mean_db", number(levels.mean_db) },
             { "peak_db", number(levels.peak_db) },
             { "peak_hz", number(levels.peak_hz) },
             { "class",
               levels.kind == emission_class::unknown ? json()
                                                      : json(to_string(levels.kind)) },
             { "noise_corrected_db", number(levels.noise_corrected_db) },
             { "max_hold_db", number(levels.max_hold_db) },
             { "missing_bins", levels.missing_bins },
             { "frames", data.frames },
             { "duration_s", data.duration_s } };
}

/// Each column keeps its highest and lowest bin, so that no line is lost.
json trace_json(const spectrum& data)
{
    json trace = { { "freq_hz", json::array() },
                   { "high_db", json::array() },
                   { "low_db", json::array() },
                   { "max_hold_db", json::array() } };
    const size_t columns = std::min(trace_columns, data.size());
    for (size_t column = 0; column < columns; ++column) {
        const size_t first = column * data.size() / columns;
        const size_t end = (column + 1) * data.size() / columns;
        double high = missing;
        double low = missing;
        double held = missing;
        for (size_t bin = first; bin < end; ++bin) {
            high = std::fmax(high, data.average[bin]);
            low = std::fmin(low, data.average[bin]);
            held = data.max_hold.empty() ? held : std::fmax(held, data.max_hold[bin]);
        }
        trace["freq_hz"].push_back(
            number((data.freq_hz(first) + data.freq_hz(end - 1)) / 2));
        trace["high_db"].push_back(number(to_db(high)));
        trace["low_db"].push_back(number(to_db(low)));
        trace["max_hold_db"].push_back(number(to_db(held)));
    }
    return trace;
}

json position_json(const std::optional<geo_position>& place)
{
    if (!place)
        return nullptr;
    return { { "lat_deg", place->lat_deg },
             { "lon_deg", place->lon_deg },
             { "height_m", number(place->height_m) } };
}

json measurement_json(const measurement& entry,
                      const survey_analysis& analysis,
                      bool with_trace)
{
    const dwell_context& context = entry.context;
    json item = json::object();
    if (context.pointing) {
        item["azimuth_deg"] = number(context.pointing->azimuth_deg);
        item["elevation_deg"] = number(context.pointing->elevation_deg);
        item["group"] = analysis.is_sky(*context.pointing) ? "sky" : "ground";
    }
    if (context.commanded) {
        item["commanded_azimuth_deg"] = number(context.commanded->azimuth_deg);
        item["commanded_elevation_deg"] = number(context.commanded->elevation_deg);
    }
    item.update(levels_json(entry.data, entry.levels));
    item.update(json{ { "snr_db", number(entry.levels.peak_db - entry.levels.noise_db) },
                      { "alarm", entry.levels.peak_db > analysis.threshold_db },
                      { "antenna", text(context.antenna) },
                      { "role", to_string(context.role) },
                      { "polarization", text(context.polarization) },
                      { "position", position_json(context.position) },
                      { "repeats", context.repeats },
                      { "overflows", context.overflows + entry.data.gaps },
                      { "clipped_samples", entry.data.clipped_samples } });
    if (with_trace && entry.data.size() > 1)
        item["trace"] = trace_json(entry.data);
    return item;
}

json summary_json(const level_summary& summary)
{
    const auto range = [](const level_range& levels) {
        return json{ { "average", number(levels.average_db) },
                     { "max", number(levels.max_db) },
                     { "min", number(levels.min_db) } };
    };
    return { { "peak", range(summary.peak) },
             { "mean", range(summary.mean) },
             { "noise", range(summary.noise) },
             { "noise_corrected", range(summary.noise_corrected) } };
}

json bearing_json(const bearing& found, const survey_analysis& analysis)
{
    const frequency_band band = found.band.value_or(frequency_band{ missing, missing });
    return {
        { "azimuth_deg", wrap_360(std::round(found.towards.azimuth_deg * 1e4) / 1e4) },
        { "sigma_deg", number(found.sigma_deg) },
        { "excess_db", number(found.excess_db()) },
        { "elevation_deg", number(found.towards.elevation_deg) },
        { "elevation_sigma_deg", number(found.elevation_sigma_deg) },
        { "group", analysis.is_sky(found.towards) ? "sky" : "ground" },
        { "level_db", number(found.level_db) },
        { "power_db", number(found.power_db) },
        { "freq_hz", number(found.freq_hz) },
        { "low_hz", number(band.low_hz) },
        { "high_hz", number(band.high_hz) },
        { "class",
          found.kind == emission_class::unknown ? json() : json(to_string(found.kind)) },
        { "beamwidth_deg", number(found.beamwidth_deg) },
        { "alarm", found.level_db > analysis.threshold_db },
        { "caution", text(found.caution) },
        { "direction", found.nearest }
    };
}

json survey_json(const survey_data& survey)
{
    const survey_info& info = survey.info;
    std::optional<utc_ns> start;
    std::optional<utc_ns> end;
    std::optional<geo_position> place = info.position;
    for (const auto& [context, levels, data] : survey.measurements) {
        place = place ? place : context.position;
        if (data.time) {
            start = std::min(start.value_or(*data.time), *data.time);
            end = std::max(end.value_or(0), *data.time + to_ns(data.duration_s));
        }
    }
    json settings = json::array();
    for (const auto& [name, value] : info.settings)
        settings.push_back({ { "name", name }, { "value", value } });
    return { { "id", info.id },
             { "site", text(info.site) },
             { "position", position_json(place) },
             { "antenna_height_m", number(info.antenna_height_m) },
             { "start", time_of(start) },
             { "end", time_of(end) },
             { "simulated", info.simulated },
             { "measurements", survey.measurements.size() },
             { "complete",
               static_cast<int64_t>(survey.measurements.size()) >= info.planned_steps },
             { "beamwidth_deg", number(info.beamwidth_deg) },
             { "pointing_sigma_deg", number(info.pointing_sigma_deg) },
             { "sky_above_deg", number(info.sky_above_deg) },
             { "receiver_noise_db", number(info.receiver_noise_db) },
             { "settings", settings } };
}

json changes_json(const survey_changes& changes, const survey_analysis& analysis)
{
    json result = { { "noise_change_db", number(changes.noise_db) },
                    { "noise_raised", changes.noise_raised },
                    { "emitters", json::array() },
                    { "directions", json::array() } };
    for (const auto& each : changes.emitters) {
        json item = { { "change", to_string(each.what) },
                      { "change_db", number(each.change_db) } };
        item.update(bearing_json(each.emitter, analysis));
        item.erase("direction");
        result["emitters"].push_back(item);
    }
    for (const auto& each : changes.directions)
        result["directions"].push_back(
            { { "azimuth_deg", number(each.pointing.azimuth_deg) },
              { "elevation_deg", number(each.pointing.elevation_deg) },
              { "peak_change_db", number(each.peak_db) },
              { "mean_change_db", number(each.mean_db) },
              { "noise_change_db", number(each.noise_db) },
              { "noise_raised", each.noise_raised },
              { "changed", each.changed } });
    return result;
}

/// Adds the pass, and to each direction where the satellite was.
void add_pass(json& document,
              const tracked_pass& pass,
              const pass_findings& findings,
              bool with_tracks)
{
    json& directions = document["directions"];
    for (size_t i = 0; i < findings.points.size(); ++i) {
        const pass_point& point = findings.points[i];
        directions[i].update(
            json{ { "sat_azimuth_deg", number(point.satellite.towards.azimuth_deg) },
                  { "sat_elevation_deg", number(point.satellite.towards.elevation_deg) },
                  { "range_m", number(point.satellite.range_m) },
                  { "doppler_hz", number(point.doppler_hz) },
                  { "pointing_error_deg", number(point.pointing_error_deg) },
                  { "signal_db", number(point.signal_db) } });
    }
    json& item = document["pass"] = { { "sat", pass.satellite.number },
                                      { "name", text(pass.satellite.name) },
                                      { "epoch", format_time(pass.satellite.epoch) },
                                      { "start", format_time(pass.when.start) },
                                      { "end", format_time(pass.when.end) },
                                      { "freq_hz", number(pass.freq_hz) },
                                      { "bandwidth_hz", number(pass.bandwidth_hz) },
                                      { "plan", pass.plan },
                                      { "highest", findings.highest },
                                      { "heard", findings.heard },
                                      { "signal_db", number(findings.signal_db) },
                                      { "worst_pointing_error_deg",
                                        number(findings.worst_error_deg) },
                                      { "emissions", json::array() } };
    for (const auto& each : findings.emissions)
        item["emissions"].push_back(
            { { "freq_hz", number(each.band.center_hz()) },
              { "low_hz", number(each.band.low_hz) },
              { "high_hz", number(each.band.high_hz) },
              { "power_db", number(each.power_db) },
              { "excess_db", number(each.excess_db) },
              { "azimuth_deg", directions[each.strongest]["azimuth_deg"] },
              { "elevation_deg", directions[each.strongest]["elevation_deg"] },
              { "direction", each.strongest },
              { "share", number(each.share) },
              { "from_ground", each.is_from_ground } });
    if (!with_tracks)
        return;
    item["tracks"] = json::array();
    for (const auto& track : findings.tracks) {
        json drawn = { { "sat", track.satellite.number },
                       { "rises", track.rises },
                       { "sets", track.sets } };
        for (const direction& way : track.points) {
            drawn["azimuth_deg"].push_back(number(way.azimuth_deg));
            drawn["elevation_deg"].push_back(number(way.elevation_deg));
        }
        item["tracks"].push_back(drawn);
    }
}

} // namespace

std::string spectrum_json(const spectrum& data,
                          const aggregates& levels,
                          double offset_s,
                          bool is_partial)
{
    json line = levels_json(data, levels);
    line["offset_s"] = std::isnan(offset_s) ? json() : json(offset_s);
    line["partial"] = is_partial;
    return dump(line, -1);
}

std::string analysis_json(const survey_analysis& analysis,
                          const std::optional<survey_changes>& changes,
                          bool with_traces)
{
    const auto list = [](const auto& items, auto&& convert) {
        json array = json::array();
        for (const auto& item : items)
            array.push_back(convert(item));
        return array;
    };
    std::vector<const measurement*> references;
    for (const auto& each : analysis.survey->measurements)
        if (each.context.role != antenna_role::directional || !each.context.pointing)
            references.push_back(&each);
    const auto describe = [&](const measurement* each) {
        return measurement_json(*each, analysis, with_traces);
    };

    json document = {
        { "survey", survey_json(*analysis.survey) },
        { "unit", to_string(analysis.unit) },
        { "threshold_db", number(analysis.threshold_db) },
        { "summary", summary_json(analysis.summary) },
        { "groups", json::object() },
        { "bearings",
          list(analysis.bearings,
               [&](const bearing& each) { return bearing_json(each, analysis); }) },
        { "undirected",
          list(analysis.undirected,
               [](const undirected_line& each) {
                   return json{ { "freq_hz", number(each.freq_hz) },
                                { "level_db", number(each.level_db) },
                                { "excess_db", number(each.excess_db) } };
               }) },
        { "fixes", json::array() },
        { "directions", list(analysis.scan, describe) },
        { "references", list(references, describe) },
        { "warnings", analysis.warnings },
    };
    for (const auto& [name, group] :
         { std::pair("ground", analysis.ground), std::pair("sky", analysis.sky) })
        if (group.directions > 0)
            document["groups"][name] = summary_json(group);
    if (analysis.pass && analysis.survey->pass)
        add_pass(document, *analysis.survey->pass, *analysis.pass, with_traces);
    if (changes)
        document["changes"] = changes_json(*changes, analysis);
    return dump(document, with_traces ? -1 : 2);
}

} // namespace gr::emscan
