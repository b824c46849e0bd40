// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/messages.h>

namespace gr::emscan::message {
namespace {

template <typename Request, typename Visitor>
void request_fields(Request& request, Visitor&& field)
{
    field("id", request.id);
    field("frames", request.frames);
    field("not_before_ns", request.not_before);
    field("settle_s", request.settle_s);
    field("center_hz", request.center_hz);
    field("keep_spoiled", request.keep_spoiled);
    field("hop", request.hop);
    field("hops", request.hops);
    fields::of_context(request.context, field);
}

template <typename Report, typename Visitor>
void dwell_report_fields(Report& report, Visitor&& field)
{
    field("id", report.id);
    field("time_ns", report.end_time);
    field("discarded", report.discarded);
    field("gaps", report.gaps);
}

template <typename Report, typename Visitor>
void device_report_fields(Report& report, Visitor&& field)
{
    field("id", report.id);
    field("error", report.error);
    field("time_ns", report.time);
    field("", report.pointing);
    field("", report.position);
    field("center_hz", report.center_hz);
}

} // namespace

pmt::pmt_t with_spectrum(const pmt::pmt_t& base, const spectrum& data)
{
    builder message(base);
    fields::of_spectrum(data, message);
    fields::of_bins(data, message);
    return message.dict();
}

spectrum to_spectrum(const view& message)
{
    spectrum data;
    fields::of_spectrum(data, message);
    fields::of_bins(data, message);
    if (data.average.empty())
        throw input_error("a spectrum needs an average, as a vector of floats");
    require_consistent(data);
    return data;
}

pmt::pmt_t with_context(const pmt::pmt_t& base, const dwell_context& context)
{
    builder message(base);
    fields::of_context(context, message);
    return message.dict();
}

dwell_context to_context(const view& message)
{
    dwell_context context;
    fields::of_context(context, message);
    return context;
}

pmt::pmt_t with_levels(const pmt::pmt_t& base, const aggregates& levels)
{
    builder message(base);
    fields::of_levels(levels, message);
    return message.dict();
}

measurement to_measurement(const view& message)
{
    measurement entry{ to_context(message), {}, to_spectrum(message) };
    if (message.find("bins"))
        fields::of_levels(entry.levels, message);
    else
        entry.levels = aggregate(entry.data);
    return entry;
}

pmt::pmt_t from(const dwell_request& request)
{
    builder message;
    request_fields(request, message("action", "dwell"));
    if (request.band)
        message("band_low_hz", request.band->low_hz)("band_high_hz",
                                                     request.band->high_hz);
    return message.dict();
}

dwell_request to_dwell_request(const view& message)
{
    dwell_request request;
    request_fields(request, message);
    const frequency_band band{ message.value_or("band_low_hz", missing),
                               message.value_or("band_high_hz", missing) };
    if (!std::isnan(band.width_hz()))
        request.band = band;
    return request;
}

pmt::pmt_t from(const dwell_report& report)
{
    builder message;
    dwell_report_fields(report, message("event", "dwell"));
    return message.dict();
}

dwell_report to_dwell_report(const view& message)
{
    dwell_report report;
    dwell_report_fields(report, message);
    return report;
}

pmt::pmt_t from(const device_report& report)
{
    builder message;
    device_report_fields(report, message("event", "done")("device", report.device));
    return message.dict();
}

device_report to_device_report(const view& message)
{
    device_report report;
    report.device = static_cast<device_kind>(choose(
        "device", message.text("device"), { "rotator", "switch", "radio", "position" }));
    device_report_fields(report, message);
    return report;
}

pmt::pmt_t from(const std::vector<rotator_command>& commands)
{
    const utc_ns start = commands.empty() ? 0 : commands.front().time;
    std::vector<double> offsets_s;
    std::vector<double> azimuths_deg;
    std::vector<double> elevations_deg;
    for (const auto& [time, angles] : commands) {
        offsets_s.push_back(to_seconds(time - start));
        azimuths_deg.push_back(angles.azimuth_deg);
        elevations_deg.push_back(angles.elevation_deg);
    }
    return builder()("action", "follow")("time_ns", start)("offsets_s", offsets_s)(
               "azimuths_deg", azimuths_deg)("elevations_deg", elevations_deg)
        .dict();
}

std::vector<rotator_command> to_commands(const view& message)
{
    const auto offsets_s = message.value_or("offsets_s", std::vector<double>());
    const auto azimuths_deg = message.value_or("azimuths_deg", std::vector<double>());
    const auto elevations_deg = message.value_or("elevations_deg", std::vector<double>());
    if (offsets_s.empty() || azimuths_deg.size() != offsets_s.size() ||
        elevations_deg.size() != offsets_s.size())
        throw input_error(
            "a plan needs offsets_s, azimuths_deg and elevations_deg of one length");
    const auto start = message.value_or<utc_ns>("time_ns", 0);
    std::vector<rotator_command> commands;
    for (size_t i = 0; i < offsets_s.size(); ++i) {
        require_range("an offset in s", offsets_s[i], i == 0 ? 0 : offsets_s[i - 1], 1e6);
        require_range("an azimuth", azimuths_deg[i], -720, 720);
        require_range("an elevation", elevations_deg[i], -90, 180);
        commands.push_back(
            { start + to_ns(offsets_s[i]), { azimuths_deg[i], elevations_deg[i] } });
    }
    return commands;
}

pmt::pmt_t trouble(const std::string& event, const std::string& text)
{
    return builder()("event", event)("text", text).dict();
}

} // namespace gr::emscan::message
