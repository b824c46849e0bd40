// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include "stream_tags.h"
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/pass_tracker.h>
#include <algorithm>
#include <deque>

namespace gr::emscan {
namespace {

// A chord this short is within 0.01 Hz of a low orbit's curve at L band.
constexpr double ramp_s = 0.05;
constexpr double look_ahead_s = 86400;
constexpr size_t most_shown = 5;

class pass_tracker_impl : public pass_tracker, guarded_block
{
public:
    explicit pass_tracker_impl(const tracker_settings& settings)
        : gr::block("pass_tracker",
                    gr::io_signature::make(0, 1, sizeof(gr_complex)),
                    no_streams()),
          d_settings(settings),
          d_view(settings.satellite, settings.site),
          d_clock{ settings.rate_hz }
    {
        require_range("the sample rate in Hz", settings.rate_hz, 1, 1e10);
        require_range("the frequency in Hz", settings.freq_hz, 0, 1e12);
        require_range("interval_s", settings.interval_s, 0.01, 3600);
        offer({ "pointing", "doppler", "event", "plan", "read", "track" });
        listen_to_any("clock", [this](const pmt::pmt_t& tick) {
            const bool is_dictionary =
                pmt::is_pair(tick) &&
                (pmt::is_pair(pmt::car(tick)) || pmt::is_symbol(pmt::car(tick)));
            const utc_ns now = is_dictionary
                                   ? message::view(tick).value_or("time_ns", host_time())
                                   : host_time();
            advance(now);
            send("doppler", ramp_from(now, ramp_s).dict());
        });
    }

    void set_target(const element_set& satellite, const geo_position& site) override
    {
        const satellite_view check(satellite, site);
        defer("target", [=] {
            if (std::exchange(d_is_up, false))
                announce("set", d_now);
            d_settings.satellite = satellite;
            d_view = satellite_view(satellite, site);
            d_searched = { 1, 0 };
        });
    }

    void set_freq_hz(double freq_hz) override
    {
        require_range("the frequency in Hz", freq_hz, 0, 1e12);
        defer("frequency", [=] { d_settings.freq_hz = freq_hz; });
    }

    int general_work(int,
                     gr_vector_int& available,
                     gr_vector_const_void_star&,
                     gr_vector_void_star&) override
    {
        // A second at a time, so that a corrector's queue stays short.
        const uint64_t first = nitems_read(0);
        const uint64_t end =
            first + std::min<uint64_t>(available[0], std::llround(d_clock.rate_hz));
        if (first == 0)
            d_clock.anchor_time = d_settings.start.value_or(host_time());
        try {
            std::vector<gr::tag_t> tags;
            get_tags_in_range(tags, 0, first, end);
            uint64_t at = first;
            for (const auto& [sample, mark] : marks_of(tags, *d_logger)) {
                cover(std::exchange(at, sample), sample);
                // A radio's own clock counts from when it was switched on.
                if (mark.time && *mark.time > to_utc({ 1980 }))
                    d_clock = { d_clock.rate_hz, sample, *mark.time };
            }
            cover(at, end);
        } catch (const std::exception& error) {
            if (!std::exchange(d_has_failed, true))
                d_logger->error("{}: {}", d_settings.satellite.label(), error.what());
        }
        consume_each(static_cast<int>(end - first));
        return 0;
    }

private:
    message::builder ramp_from(utc_ns time, double length_s) const
    {
        const double now_hz = d_view.at(time).doppler_hz(d_settings.freq_hz);
        const double then_hz =
            d_view.at(time + to_ns(length_s)).doppler_hz(d_settings.freq_hz);
        return message::builder()("time_ns", time)("doppler_hz", now_hz)(
            "rate_hz_per_s", (then_hz - now_hz) / length_s);
    }

    /// Ramps lie on a fixed grid of samples, however the stream is cut.
    void cover(uint64_t first, uint64_t end)
    {
        const auto length = static_cast<uint64_t>(std::ceil(ramp_s * d_clock.rate_hz));
        for (uint64_t start = first - (first - d_clock.anchor_sample) % length;
             first < end && start < end;
             start += length) {
            const utc_ns time = d_clock.time_of(start);
            if (start >= first)
                advance(time);
            send("doppler",
                 ramp_from(time, static_cast<double>(length) / d_clock.rate_hz)(
                     "sample", start)("until_sample", std::min(end, start + length))
                     .dict());
        }
    }

    void advance(utc_ns now)
    {
        if (now < d_searched.start || now > d_searched.end || now < d_now - to_ns(1))
            search_from(now);
        d_now = now;
        for (; !d_passes.empty(); d_passes.pop_front()) {
            const pass& next = d_passes.front();
            if (now < next.los &&
                now >= next.aos - to_ns(d_settings.mechanics.preparation_s()) &&
                !std::exchange(d_is_planned, true))
                send_plan({ std::max(now, next.aos), next.los }, now);
            if (now >= next.aos && !std::exchange(d_is_up, true))
                announce("rise", next.aos);
            if (now < next.los || next.up_at_end)
                break;
            announce("set", next.los);
            d_is_up = d_is_planned = false;
            d_shown -= std::min<size_t>(d_shown, 1);
        }
        for (; d_shown < std::min(d_passes.size(), most_shown); ++d_shown)
            show(d_passes[d_shown]);
        if (d_is_up && now >= d_next_pointing) {
            const int64_t interval_ns = to_ns(d_settings.interval_s);
            d_next_pointing = (now / interval_ns + 1) * interval_ns;
            const look_angle look = d_view.at(now);
            send("pointing",
                 place(now, look)("range_m", look.range_m)("range_rate_mps",
                                                           look.range_rate_mps)
                     .dict());
            send("read", message::builder()("action", "read")("time_ns", now).dict());
        }
    }

    void search_from(utc_ns now)
    {
        if (is_old(d_settings.satellite, now))
            d_logger->warn("{}", age_warning(d_settings.satellite, now));
        d_searched = { now, now + to_ns(look_ahead_s) };
        const pass_list found = find_passes(d_view, d_searched, d_settings.skyline);
        if (!found.error.empty())
            d_logger->warn("{}: {}", d_settings.satellite.label(), found.error);
        d_passes.assign(found.passes.begin(), found.passes.end());
        if (d_is_up && (d_passes.empty() || !d_passes.front().up_at_start)) {
            announce("set", now);
            d_is_up = false;
        }
        d_is_planned = false;
        d_next_pointing = now;
        d_shown = 0;
    }

    void show(const pass& coming)
    {
        std::vector<double> azimuths_deg;
        std::vector<double> elevations_deg;
        for (int i = 0; i <= 120; ++i) {
            const direction way =
                d_view.at(coming.aos + (coming.los - coming.aos) / 120 * i).towards;
            azimuths_deg.push_back(way.azimuth_deg);
            elevations_deg.push_back(way.elevation_deg);
        }
        send("track",
             message::builder()("sat", d_settings.satellite.number)(
                 "name", d_settings.satellite.label())("time_ns", d_now)(
                 "aos_ns", coming.aos)("los_ns", coming.los)(
                 "azimuths_deg", azimuths_deg)("elevations_deg", elevations_deg)
                 .dict());
    }

    message::builder place(utc_ns time, const look_angle& look) const
    {
        return message::builder()("sat", d_settings.satellite.number)("time_ns", time)(
            "", std::optional(look.towards));
    }

    void announce(const std::string& event, utc_ns time)
    {
        send("event", place(time, d_view.at(time))("event", event).dict());
    }

    void send_plan(const time_span& when, utc_ns now)
    {
        if (!has_listeners("plan"))
            return;
        const rotator_plan plan =
            plan_pass([this](utc_ns time) { return d_view.at(time).towards; },
                      when,
                      d_settings.mechanics,
                      d_rotator,
                      now);
        d_rotator = plan.commands.back().angles;
        if (!plan.losses.empty())
            d_logger->warn("{}", plan.describe());
        send("plan", message::from(plan.commands));
    }

    tracker_settings d_settings;
    satellite_view d_view;
    sample_clock d_clock;
    time_span d_searched{ 1, 0 };
    std::deque<pass> d_passes;
    size_t d_shown = 0; ///< of those
    direction d_rotator;
    utc_ns d_now = 0;
    utc_ns d_next_pointing = 0;
    bool d_is_planned = false;
    bool d_is_up = false;
    bool d_has_failed = false;
};

} // namespace

pass_tracker::sptr pass_tracker::make(const tracker_settings& settings)
{
    return gnuradio::make_block_sptr<pass_tracker_impl>(settings);
}

} // namespace gr::emscan
