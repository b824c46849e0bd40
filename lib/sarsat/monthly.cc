// SPDX-License-Identifier: GPL-3.0-or-later
#include "site_plane.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/doppler/prediction.h>
#include <gnuradio/emscan/sarsat/monthly.h>

namespace gr::emscan {
namespace {

constexpr double least_elevation_deg = 5;
// C/S T.012's channels in use.
constexpr std::array<double, 7> channels_hz{ 406.022e6, 406.025e6, 406.028e6, 406.031e6,
                                             406.037e6, 406.040e6, 406.076e6 };
constexpr double line_gap_hz = 500;

using pass_groups = std::vector<std::vector<const pass_solution*>>;

bool holds(const time_span& span, utc_ns time)
{
    return time >= span.start && time < span.end;
}

/// The passes and the detection ratio of one month.
monthly_row count_month(const pass_groups& passes,
                        const geo_position& place,
                        const pass_log& log,
                        const time_span& month)
{
    monthly_row row;
    std::vector<const pass_solution*> fixes;
    for (const auto& pass : passes)
        if (holds(month, pass.front()->time()))
            fixes.push_back(pass.front());
    row.passes = static_cast<int64_t>(fixes.size());
    const std::vector<observed_pass> chances = log.over(place, month);
    const auto taken =
        std::count_if(chances.begin(), chances.end(), [&](const observed_pass& chance) {
            const time_span near{ chance.when.start - to_ns(600),
                                  chance.when.end + to_ns(600) };
            return std::any_of(fixes.begin(), fixes.end(), [&](const pass_solution* fix) {
                return holds(near, fix->time()) &&
                       fix->sat == std::to_string(chance.satellite.number);
            });
        });
    if (!chances.empty())
        row.ratio = static_cast<double>(taken) / static_cast<double>(chances.size());
    return row;
}

bool meets(const monthly_row& row, const listing_rules& rules)
{
    return row.passes >= rules.least_passes && !(row.ratio < rules.least_ratio);
}

/// The means of the runs of frequencies, the one nearest to a beacon channel first.
std::vector<double> lines_of(std::vector<double> freqs_hz)
{
    std::sort(freqs_hz.begin(), freqs_hz.end());
    std::vector<double> lines_hz;
    for (size_t first = 0, end = 0; first < freqs_hz.size(); first = end) {
        double sum_hz = 0;
        for (; end < freqs_hz.size() &&
               (end == first || freqs_hz[end] - freqs_hz[end - 1] < line_gap_hz);
             ++end)
            sum_hz += freqs_hz[end];
        lines_hz.push_back(sum_hz / static_cast<double>(end - first));
    }
    const auto clearance_hz = [](double freq_hz) {
        double least_hz = INFINITY;
        for (const double channel_hz : channels_hz)
            least_hz = std::min(least_hz, std::abs(freq_hz - channel_hz));
        return least_hz;
    };
    std::stable_sort(lines_hz.begin(), lines_hz.end(), [&](double a, double b) {
        return clearance_hz(a) < clearance_hz(b);
    });
    return lines_hz;
}

void describe_month(monthly_row& row, const pass_groups& passes, const time_span& month)
{
    std::vector<double> freqs_hz;
    for (const auto& pass : passes) {
        const utc_ns time = pass.front()->time();
        const bool is_current = holds(month, time);
        for (const pass_solution* each : pass)
            if ((is_current || row.passes == 0) && !std::isnan(each->freq_hz()))
                freqs_hz.push_back(each->freq_hz());
        if (!is_current)
            continue;
        const burst_count& longest =
            (*std::max_element(pass.begin(), pass.end(), [](auto* a, auto* b) {
                return a->during.expected < b->during.expected;
            }))->during;
        row.during = { row.during.expected + longest.expected,
                       row.during.received + longest.received };
        const bool is_same_day =
            row.latest_day && row.latest_day->start / to_ns(86400) == time / to_ns(86400);
        row.latest_day = { is_same_day ? row.latest_day->start : time, time };
    }
    if (const std::vector<double> lines_hz = lines_of(freqs_hz); !lines_hz.empty()) {
        row.freq_hz = lines_hz.front();
        row.other_hz.assign(lines_hz.begin() + 1, lines_hz.end());
        std::sort(row.other_hz.begin(), row.other_hz.end());
    }
}

} // namespace

time_span month_of(utc_ns time)
{
    const std::string text = format_time(time);
    const int year = std::stoi(text.substr(0, 4));
    const int month = std::stoi(text.substr(5, 2));
    return { to_utc({ year, month }), to_utc({ year + month / 12, month % 12 + 1 }) };
}

time_span parse_month(std::string_view text)
{
    const std::string month(trim(text));
    const size_t mark = month.find_first_of("-/. ");
    try {
        if (mark != std::string::npos &&
            month.find_first_of("-/. ", mark + 1) == std::string::npos)
            return month_of(
                parse_time(mark == 4 && std::isdigit(static_cast<unsigned char>(month[0]))
                               ? month + month[mark] + "01"
                               : std::string("13") + month[mark] + month));
    } catch (const input_error&) { // its text would speak of a day
    }
    throw input_error(in_quotes(text) + " is not a month; write it like 2026-03");
}

pass_log::pass_log(const std::vector<observed_pass>& passes)
{
    for (const auto& pass : passes)
        try {
            d_tracks.push_back(ground_track(pass.satellite, pass.when, 10));
            d_passes.push_back(pass);
        } catch (const orbit_error&) {
            continue;
        }
}

std::vector<observed_pass> pass_log::over(const geo_position& place,
                                          const time_span& month) const
{
    std::vector<observed_pass> found;
    const Eigen::Vector3d place_km = on_sphere_km(place);
    for (size_t i = 0; i < d_passes.size(); ++i) {
        const observed_pass& pass = d_passes[i];
        const std::vector<geo_position>& track = d_tracks[i];
        if (pass.when.end < month.start || pass.when.start > month.end)
            continue;
        size_t nearest = 0;
        double least_km = INFINITY;
        for (size_t step = 0; step < track.size(); ++step)
            if (const double apart_km = (on_sphere_km(track[step]) - place_km).norm();
                apart_km < least_km) {
                least_km = apart_km;
                nearest = step;
            }
        const utc_ns time = pass.when.start + (pass.when.end - pass.when.start) /
                                                  static_cast<int64_t>(track.size() - 1) *
                                                  static_cast<int64_t>(nearest);
        const auto is_same = [&](const observed_pass& other) {
            return other.satellite.number == pass.satellite.number &&
                   other.when.start < pass.when.end + to_ns(600) &&
                   pass.when.start < other.when.end + to_ns(600);
        };
        if (holds(month, time) &&
            satellite_view(pass.satellite, place).elevation_deg(time) >=
                least_elevation_deg &&
            std::none_of(found.begin(), found.end(), is_same))
            found.push_back(pass);
    }
    return found;
}

std::optional<monthly_row> list_site(const interference_site& site,
                                     std::vector<pass_solution> members,
                                     const pass_log& log,
                                     const time_span& month,
                                     const site_rules& grouping,
                                     const listing_rules& rules)
{
    members.erase(std::remove_if(members.begin(),
                                 members.end(),
                                 [&](const auto& each) {
                                     return each.time() == 0 || each.time() >= month.end;
                                 }),
                  members.end());
    if (members.empty() || site.mirror)
        return std::nullopt;
    interference_site then = site;
    if (then.feedback.closed >= month.end)
        then.feedback = {};
    summarise(then, members, grouping);
    const pass_groups passes = by_pass(members);
    monthly_row row = count_month(passes, site.best.place, log, month);
    row.site = then;

    if (!meets(row, rules)) {
        // It stays while it is heard and for a month more, and is shown once as closed.
        const bool is_of_note = then.is_open()
                                    ? then.last >= month_of(month.start - 1).start
                                    : then.feedback.closed >= month.start;
        for (time_span earlier = month_of(then.first);
             is_of_note && !row.is_carried_over && earlier.start < month.start;
             earlier = month_of(earlier.end))
            row.is_carried_over =
                meets(count_month(passes, site.best.place, log, earlier), rules);
        if (!row.is_carried_over)
            return std::nullopt;
    }
    describe_month(row, passes, month);
    return row;
}

} // namespace gr::emscan
