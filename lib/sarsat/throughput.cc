// SPDX-License-Identifier: GPL-3.0-or-later
#include "throughput.h"
#include <gnuradio/emscan/doppler/prediction.h>

namespace gr::emscan {
namespace {

constexpr double usual_period_s = 50;
constexpr double least_elevation_deg = 5;

struct due_burst {
    utc_ns time;
    bool is_received;
    bool is_reference;
};

std::string cause_of(const reception& pass, const lost_burst& lost)
{
    if (std::isnan(lost.freq_hz))
        return "unknown";
    const frequency_band channel{ lost.freq_hz - 1500, lost.freq_hz + 1500 };
    if (pass.picture.median_db(lost.time, channel) > pass.picture.usual_db(channel) + 3)
        return "wideband noise";
    for (const auto& each : pass.curves) {
        const doppler_curve& curve = each.curve;
        if (curve.kind != curve_kind::beacon && lost.time >= curve.points.front().time &&
            lost.time <= curve.points.back().time && curve.snr_db() > 28 &&
            std::abs(curve.freq_hz_at(lost.time) - lost.freq_hz) <
                1000 + std::fmax(0, curve.width_hz / 2))
            return curve.width_hz > 3000 ? "wideband noise" : "interferer";
    }
    return "unknown";
}

/// When bursts were due between those that came. An aircraft's beacon sends faster, and
/// its neighbouring gaps show how fast.
std::vector<utc_ns> gaps_in(const std::vector<utc_ns>& times)
{
    std::vector<utc_ns> lost;
    const auto gap_s = [&](size_t i) {
        return i > 0 && i < times.size() ? to_seconds(times[i] - times[i - 1]) : 0;
    };
    for (size_t i = 1; i < times.size(); ++i) {
        const double beside_s = std::max(gap_s(i - 1), gap_s(i + 1));
        const int64_t steps = std::llround(
            gap_s(i) / (beside_s > 4 && beside_s < 40 ? beside_s : usual_period_s));
        for (int64_t step = 1; step < steps; ++step)
            lost.push_back(times[i - 1] + (times[i] - times[i - 1]) / steps * step);
    }
    return lost;
}

class burst_counter
{
public:
    explicit burst_counter(reception& pass) : d_pass(pass), d_orbit(pass.satellite) {}

    void count(const std::string& hex_id,
               const located_curve* heard,
               const reference_beacon* reference)
    {
        std::vector<utc_ns> times;
        for (const auto& point : heard ? heard->curve.points : std::vector<curve_point>())
            if (point.time >= d_pass.when.start && point.time <= d_pass.when.end)
                times.push_back(point.time);
        std::vector<utc_ns> lost = gaps_in(times);
        if (reference) {
            const satellite_view view(d_pass.satellite, reference->position);
            const utc_ns period = to_ns(usual_period_s);
            const auto expect = [&](utc_ns time) {
                if (view.elevation_deg(time) >= least_elevation_deg)
                    lost.push_back(time);
            };
            // The period is random, so one that was due at the very edge may have missed
            // the pass.
            for (utc_ns time = times.empty() ? 0 : times.front() - period;
                 time > d_pass.when.start + period / 10;
                 time -= period)
                expect(time);
            for (utc_ns time = times.empty() ? d_pass.when.start + period / 2
                                             : times.back() + period;
                 time < d_pass.when.end - period / 10;
                 time += period)
                expect(time);
        }
        for (const utc_ns time : times)
            d_due.push_back({ time, true, reference != nullptr });
        for (const utc_ns time : lost) {
            d_due.push_back({ time, false, reference != nullptr });
            lost_burst& burst = d_pass.lost.emplace_back(
                lost_burst{ hex_id, time, freq_hz_at(time, heard, reference) });
            burst.cause = cause_of(d_pass, burst);
        }
    }

    /// Of the reference beacons alone, if any was due.
    burst_count within(const time_span& span) const
    {
        std::array<burst_count, 2> counts{};
        for (const auto& each : d_due)
            if (each.time >= span.start && each.time <= span.end) {
                ++counts.at(each.is_reference ? 1 : 0).expected;
                counts.at(each.is_reference ? 1 : 0).received += each.is_received ? 1 : 0;
            }
        return counts[1].expected > 0 ? counts[1] : counts[0];
    }

private:
    double freq_hz_at(utc_ns time,
                      const located_curve* heard,
                      const reference_beacon* reference) const
    {
        if (heard && heard->solution) {
            const position_candidate& best = heard->solution->candidates.front();
            return best.freq_hz * (1 + doppler_shift(d_orbit, best.place, time));
        }
        if (reference && !std::isnan(reference->freq_hz))
            return reference->freq_hz *
                   (1 + doppler_shift(d_orbit, reference->position, time));
        return heard ? heard->curve.freq_hz_at(time) : missing;
    }

    reception& d_pass;
    sgp4 d_orbit;
    std::vector<due_burst> d_due;
};

} // namespace

std::string burst_count::impact() const
{
    const int64_t lost = expected - received;
    return expected == 0          ? ""
           : 2 * lost >= expected ? "high"
           : 4 * lost >= expected ? "medium"
                                  : "low";
}

void count_bursts(reception& pass, const std::vector<reference_beacon>& references)
{
    pass.lost.clear();
    burst_counter counter(pass);
    std::vector<reference_beacon> unheard = references;
    for (const auto& each : pass.curves) {
        const doppler_curve& curve = each.curve;
        if (curve.kind != curve_kind::beacon ||
            curve.points.back().time < pass.when.start)
            continue;
        const auto reference =
            std::find_if(unheard.begin(), unheard.end(), [&](const auto& known) {
                return known.hex_id == curve.hex_id;
            });
        counter.count(
            curve.hex_id, &each, reference == unheard.end() ? nullptr : &*reference);
        if (reference != unheard.end())
            unheard.erase(reference);
    }
    // Curve files and spectrograms say nothing of beacons.
    if (!pass.bursts.empty() || !std::isnan(pass.locked_share))
        for (const auto& reference : unheard)
            counter.count(reference.hex_id, nullptr, &reference);

    pass.throughput = counter.within(pass.when);
    for (auto& each : pass.curves)
        if (each.curve.kind != curve_kind::beacon)
            each.during = counter.within(
                { each.curve.points.front().time, each.curve.points.back().time });
}

} // namespace gr::emscan
