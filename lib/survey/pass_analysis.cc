// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/survey/pass_analysis.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr size_t most_emissions = 200;

bool overlap(const frequency_band& a, const frequency_band& b)
{
    return a.low_hz <= b.high_hz && b.low_hz <= a.high_hz;
}

void add_tracks(const element_set& satellite,
                const geo_position& site,
                const time_span& span,
                std::vector<sky_track>& tracks)
{
    constexpr int steps = 100;
    const satellite_view view(satellite, site);
    for (const pass& each : find_passes(view, span, horizon()).passes) {
        sky_track track{ satellite, {}, !each.up_at_start, !each.up_at_end };
        for (int step = 0; step <= steps; ++step)
            track.points.push_back(
                view.at(each.aos + (each.los - each.aos) / steps * step).towards);
        tracks.push_back(std::move(track));
    }
}

/// Joins what is heard at one frequency over the whole pass.
class emission_log
{
public:
    void add(const emission& heard, size_t point)
    {
        auto known =
            std::find_if(d_entries.begin(), d_entries.end(), [&](const entry& each) {
                return overlap(each.best.band, heard.band);
            });
        if (known == d_entries.end() && d_entries.size() == most_emissions)
            return;
        if (known == d_entries.end())
            known = d_entries.insert(known, { { heard, point } });
        if (heard.power_db > known->best.power_db)
            known->best = { heard, point };
        if (known->points.empty() || known->points.back() != point)
            known->points.push_back(point);
    }

    std::vector<pass_emission> close(const pass_findings& findings,
                                     const std::vector<const measurement*>& scan,
                                     double ground_below_deg)
    {
        std::sort(d_entries.begin(), d_entries.end(), [](const entry& a, const entry& b) {
            return a.best.power_db > b.best.power_db;
        });
        std::vector<pass_emission> found;
        for (auto& [best, points] : d_entries) {
            // A wide signal that comes up out of the noise is first seen in pieces.
            const frequency_band band = best.band;
            if (std::any_of(found.begin(), found.end(), [&](const auto& stronger) {
                    return overlap(stronger.band, band);
                }))
                continue;
            const auto elevation_at = [&](size_t point) {
                return findings.points[point].satellite.towards.elevation_deg;
            };
            const double at_top_db = signal_power_db(scan[findings.highest]->data, band);
            best.share =
                static_cast<double>(points.size()) / static_cast<double>(scan.size());
            best.is_from_ground = elevation_at(best.strongest) <= ground_below_deg &&
                                  elevation_at(findings.highest) > ground_below_deg &&
                                  !(at_top_db > best.power_db - 6);
            found.push_back(best);
        }
        return found;
    }

private:
    struct entry {
        pass_emission best;
        std::vector<size_t> points;
    };
    std::vector<entry> d_entries;
};

} // namespace

pass_findings analyze_pass(const tracked_pass& pass,
                           const survey_info& info,
                           const std::vector<const measurement*>& scan)
{
    const geo_position site = info.position.value_or(geo_position{});
    const satellite_view view(pass.satellite, site);
    pass_findings findings;
    emission_log others;
    for (const auto* entry : scan) {
        const spectrum& data = entry->data;
        pass_point point{ view.at(data.time.value_or(pass.when.start) +
                                  to_ns(data.duration_s / 2)) };
        point.pointing_error_deg = separation_deg(
            entry->context.pointing.value_or(direction{}), point.satellite.towards);
        point.doppler_hz = point.satellite.doppler_hz(pass.freq_hz);
        // Room for the window's spread, and for a radio that is 2 ppm off.
        const double reach_hz =
            pass.bandwidth_hz / 2 + 3 * data.rbw_hz + 2e-6 * pass.freq_hz;
        const frequency_band own{ pass.freq_hz + point.doppler_hz - reach_hz,
                                  pass.freq_hz + point.doppler_hz + reach_hz };
        if (!std::isnan(pass.freq_hz))
            point.signal_db = signal_power_db(data, own);
        for (const emission& heard : find_emissions(data))
            if (!overlap(heard.band, own) || heard.band.width_hz() > 3 * own.width_hz())
                others.add(heard, findings.points.size());
        if (!findings.points.empty() &&
            point.satellite.towards.elevation_deg >
                findings.points[findings.highest].satellite.towards.elevation_deg)
            findings.highest = findings.points.size();
        findings.points.push_back(point);
    }
    std::vector<double> signals_db;
    for (const auto& point : findings.points) {
        signals_db.push_back(point.signal_db);
        findings.heard += std::isnan(point.signal_db) ? 0 : 1;
        findings.worst_error_deg =
            std::max(findings.worst_error_deg, point.pointing_error_deg);
    }
    findings.signal_db = median(signals_db);
    findings.emissions = others.close(findings, scan, info.sky_above_deg);

    // A second more at each end, so that the followed satellite is seen to rise and set.
    const time_span span{ pass.when.start - to_ns(1), pass.when.end + to_ns(1) };
    add_tracks(pass.satellite, site, span, findings.tracks);
    for (const auto& other : pass.others)
        add_tracks(other, site, span, findings.tracks);
    return findings;
}

} // namespace gr::emscan
