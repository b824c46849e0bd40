// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/geodesy.h>
#include <gnuradio/emscan/survey/measurement.h>

/// The names under which a measurement's parts travel in messages and rest in a campaign.
/// Each function calls `field(name, member)` for every part, for reading or writing.
namespace gr::emscan::fields {

template <typename Context, typename Visitor>
void of_context(Context& context, Visitor&& field)
{
    field("step", context.step);
    field("antenna", context.antenna);
    field("role", context.role);
    field("polarization", context.polarization);
    field("", context.pointing); // azimuth_deg and elevation_deg follow the prefix
    field("commanded_", context.commanded);
    field("", context.position); // lat_deg, lon_deg and height_m
    field("repeats", context.repeats);
    field("overflows", context.overflows);
}

template <typename Levels, typename Visitor>
void of_levels(Levels& levels, Visitor&& field)
{
    field("noise_db", levels.noise_db);
    field("noise_corrected_db", levels.noise_corrected_db);
    field("mean_db", levels.mean_db);
    field("peak_db", levels.peak_db);
    field("peak_hz", levels.peak_hz);
    field("max_hold_db", levels.max_hold_db);
    field("bins", levels.bins);
    field("missing_bins", levels.missing_bins);
    field("class", levels.kind);
}

/// All of a spectrum but its arrays.
template <typename Spectrum, typename Visitor>
void of_spectrum(Spectrum& data, Visitor&& field)
{
    field("time_ns", data.time);
    field("duration_s", data.duration_s);
    field("low_hz", data.low_hz);
    field("bin_hz", data.bin_hz);
    field("rbw_hz", data.rbw_hz);
    field("unit", data.unit);
    field("frames", data.frames);
    field("effective_averages", data.effective_averages);
    field("structure", data.structure);
    field("unsteady_low_hz", data.unsteady_band.low_hz);
    field("unsteady_high_hz", data.unsteady_band.high_hz);
    field("gaps", data.gaps);
    field("bad_frames", data.bad_frames);
    field("clipped_samples", data.clipped_samples);
}

template <typename Spectrum, typename Visitor>
void of_bins(Spectrum& data, Visitor&& field)
{
    field("axis_hz", data.axis_hz);
    field("average", data.average);
    field("max_hold", data.max_hold);
}

template <typename Info, typename Visitor>
void of_survey(Info& info, Visitor&& field)
{
    field("site", info.site);
    field("", info.position);
    field("antenna_height_m", info.antenna_height_m);
    field("beamwidth_deg", info.beamwidth_deg);
    field("side_lobe_db", info.side_lobe_db);
    field("pointing_sigma_deg", info.pointing_sigma_deg);
    field("sky_above_deg", info.sky_above_deg);
    field("threshold_db", info.threshold_db);
    field("receiver_noise_db", info.receiver_noise_db);
    field("simulated", info.simulated);
    field("planned_steps", info.planned_steps);
}

/// All of a pass but its elements.
template <typename Pass, typename Visitor>
void of_pass(Pass& pass, Visitor&& field)
{
    field("start_ns", pass.when.start);
    field("end_ns", pass.when.end);
    field("freq_hz", pass.freq_hz);
    field("bandwidth_hz", pass.bandwidth_hz);
    field("plan", pass.plan);
}

template <typename Elements, typename Visitor>
void of_elements(Elements& elements, Visitor&& field)
{
    field("sat", elements.number);
    field("name", elements.name);
    field("epoch_ns", elements.epoch);
    field("mean_motion_rev_per_day", elements.mean_motion_rev_per_day);
    field("eccentricity", elements.eccentricity);
    field("inclination_deg", elements.inclination_deg);
    field("node_deg", elements.node_deg);
    field("perigee_deg", elements.perigee_deg);
    field("mean_anomaly_deg", elements.mean_anomaly_deg);
    field("bstar", elements.bstar);
}

inline void parse_into(std::string_view text, level_unit& value)
{
    value = parse_level_unit(text);
}
inline void parse_into(std::string_view text, antenna_role& value)
{
    value = parse_antenna_role(text);
}
inline void parse_into(std::string_view text, emission_class& value)
{
    value = parse_emission_class(text);
}
inline void parse_into(std::string_view text, time_structure& value)
{
    value = parse_time_structure(text);
}

/// Reduces any part to what a `Sink` takes: put(name, value) for double, optional
/// int64_t, string, and vectors of bytes, float and double.
template <typename Sink>
struct writer {
    Sink& sink;

    template <typename T>
    void operator()(const std::string& name, const T& value) const
    {
        if constexpr (std::is_enum_v<T>)
            sink.put(name, to_string(value));
        else if constexpr (std::is_integral_v<T>)
            sink.put(name, std::optional(static_cast<int64_t>(value)));
        else
            sink.put(name, value);
    }
    void operator()(const std::string& name, const std::optional<bool>& value) const
    {
        sink.put(name, std::optional<int64_t>(value));
    }
    void operator()(const std::string& prefix, const geo_position& place) const
    {
        sink.put(prefix + "lat_deg", place.lat_deg);
        sink.put(prefix + "lon_deg", place.lon_deg);
    }
    void operator()(const std::string& prefix, const error_ellipse& ellipse) const
    {
        sink.put(prefix + "major_km", ellipse.major_km);
        sink.put(prefix + "minor_km", ellipse.minor_km);
        sink.put(prefix + "azimuth_deg", ellipse.azimuth_deg);
    }
    void operator()(const std::string& prefix, const std::optional<direction>& way) const
    {
        sink.put(prefix + "azimuth_deg", way ? way->azimuth_deg : missing);
        sink.put(prefix + "elevation_deg", way ? way->elevation_deg : missing);
    }
    void operator()(const std::string& prefix,
                    const std::optional<geo_position>& place) const
    {
        sink.put(prefix + "lat_deg", place ? place->lat_deg : missing);
        sink.put(prefix + "lon_deg", place ? place->lon_deg : missing);
        sink.put(prefix + "height_m", place ? place->height_m : missing);
    }
};

/// The reverse, over a `Source` with get(name, value&) for the same types. A value that
/// the source lacks keeps its default.
template <typename Source>
struct reader {
    Source& source;

    template <typename T>
    void operator()(const std::string& name, T& value) const
    {
        if constexpr (std::is_enum_v<T>) {
            std::string text;
            source.get(name, text);
            if (!text.empty())
                parse_into(text, value);
        } else if constexpr (std::is_integral_v<T>) {
            std::optional<int64_t> whole;
            source.get(name, whole);
            value = whole ? static_cast<T>(*whole) : value;
        } else {
            source.get(name, value);
        }
    }
    void operator()(const std::string& name, std::optional<bool>& value) const
    {
        std::optional<int64_t> whole;
        source.get(name, whole);
        if (whole)
            value = *whole != 0;
    }
    void operator()(const std::string& prefix, geo_position& place) const
    {
        source.get(prefix + "lat_deg", place.lat_deg);
        source.get(prefix + "lon_deg", place.lon_deg);
    }
    void operator()(const std::string& prefix, error_ellipse& ellipse) const
    {
        source.get(prefix + "major_km", ellipse.major_km);
        source.get(prefix + "minor_km", ellipse.minor_km);
        source.get(prefix + "azimuth_deg", ellipse.azimuth_deg);
    }
    void operator()(const std::string& prefix, std::optional<direction>& way) const
    {
        direction found{ missing, 0 };
        source.get(prefix + "azimuth_deg", found.azimuth_deg);
        source.get(prefix + "elevation_deg", found.elevation_deg);
        if (!std::isnan(found.azimuth_deg))
            way = found;
    }
    void operator()(const std::string& prefix, std::optional<geo_position>& place) const
    {
        geo_position found{ missing, missing, missing };
        source.get(prefix + "lat_deg", found.lat_deg);
        source.get(prefix + "lon_deg", found.lon_deg);
        source.get(prefix + "height_m", found.height_m);
        if (!std::isnan(found.lat_deg + found.lon_deg))
            place = found;
    }
};

} // namespace gr::emscan::fields
