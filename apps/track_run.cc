// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "orbit_input.h"
#include "pass_watch.h"
#include "scan_run.h"
#include "track_clock.h"
#include "track_planner.h"
#include "track_run.h"
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/hardware/rotator_driver.h>
#include <gnuradio/emscan/store/campaign.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan::app {
namespace {

constexpr double look_ahead_s = 86400;
// Time to open the radio, before the rotator must start.
constexpr double warm_up_s = 10;
constexpr int64_t step_ns = 100'000'000;

class track_runner
{
public:
    track_runner(station_file file, std::string path, const track_limits& limits)
        : d_file(std::move(file)),
          d_path(std::move(path)),
          d_clock(d_file),
          d_planner(d_file.setup, d_clock.now()),
          d_passes_left(limits.passes)
    {
        // A simulation with no end would fill the disk.
        const double hours =
            std::isnan(limits.hours) && d_clock.is_virtual() ? 24 : limits.hours;
        d_end = std::isnan(hours) ? INT64_MAX / 2 : d_clock.now() + to_ns(3600 * hours);
        if (const utc_ns last =
                campaign(d_path, campaign::access::write).last_pass_time();
            d_clock.is_virtual())
            d_clock.reach(last + step_ns);
        if (!d_file.setup.track.record_folder.empty())
            make_folder(d_file.setup.track.record_folder);
    }

    std::vector<int64_t> run()
    {
        std::string error;
        for (int failures = 0;
             d_passes_left > 0 && d_clock.now() < d_end && !was_interrupted();) {
            try {
                serve_next();
                failures = 0;
            } catch (const input_error&) {
                throw;
            } catch (const std::exception& failure) {
                if (was_interrupted())
                    break;
                error = failure.what();
                const double wait_s = std::min(60.0, std::exp2(failures++));
                warn(fmt::format("{}; trying again in {:g} s", error, wait_s));
                wait_until(d_clock.now() +
                           to_ns(d_clock.is_virtual() ? 60 * wait_s : wait_s));
            }
        }
        if (d_measured == 0 && !error.empty() && !was_interrupted())
            throw std::runtime_error("nothing was measured: " + error);
        return d_surveys;
    }

private:
    /// False if new elements, a step of the clock or a signal cut the wait short.
    bool wait_until(utc_ns time)
    {
        for (time = std::min(time, d_end); d_clock.now() < time; d_clock.approach(time))
            if (was_interrupted() || d_clock.has_jumped() ||
                d_planner.elements().refresh())
                return false;
        return time < d_end;
    }

    void serve_next()
    {
        d_planner.elements().refresh();
        d_planner.take_bearings();
        d_clock.has_jumped();
        const utc_ns now = d_clock.now();
        const auto slots = d_planner.slots(
            { now, std::max(now, std::min(d_end, now + to_ns(look_ahead_s))) });
        const utc_ns ready =
            slots.empty()
                ? now + to_ns(look_ahead_s / 2)
                : slots.front().when.start - to_ns(d_planner.preparation_s() + warm_up_s);
        if (ready <= now + to_ns(1)) {
            follow(d_planner.plan(slots.front(), now));
            return;
        }
        tell(slots.empty() ? "No pass is due"
                           : fmt::format("Next: {} at {}",
                                         d_planner.label(slots.front()),
                                         to_second(slots.front().when.start)));
        if (to_seconds(ready - now) > d_planner.preparation_s())
            park();
        wait_until(ready);
    }

    void park()
    {
        const station& setup = d_file.setup;
        if (!setup.track.park || std::exchange(d_is_parked, true))
            return;
        const auto mast = make_rotator_driver(setup.rotator);
        try {
            mast->point(*setup.track.park, d_clock.now(), operator_patience());
            tell("Parked");
        } catch (const std::exception& error) {
            mast->halt();
            if (!was_interrupted())
                warn(std::string("cannot park: ") + error.what());
        }
    }

    std::vector<scan_step> steps_of(const tracked_pass& pass) const
    {
        const station& setup = d_file.setup;
        const station_antenna& antenna = setup.main_antenna();
        const double interval_s =
            setup.track.interval_s > 0
                ? setup.track.interval_s
                : std::clamp(std::round(pass.satellite.period_s() / 1000), 1.0, 120.0);
        const satellite_view view(pass.satellite, d_planner.site());
        std::vector<scan_step> steps;
        for (utc_ns time = (pass.when.start / step_ns + 1) * step_ns;
             time < pass.when.end;
             time += to_ns(interval_s))
            steps.push_back({ { time / step_ns,
                                antenna.name,
                                antenna_role::directional,
                                antenna.polarization,
                                {},
                                view.at(time).towards },
                              antenna.port,
                              time });
        return steps;
    }

    void follow(const planned_pass& planned)
    {
        const tracked_pass& pass = planned.pass;
        const station& setup = d_file.setup;
        tell(fmt::format("{} from {} to {}, up to {:.0f} degrees: {}",
                         pass.satellite.label(),
                         to_second(pass.when.start),
                         to_second(pass.when.end).substr(11, 8),
                         planned.max_elevation_deg,
                         pass.plan));
        d_is_parked = false;
        const bool records = !setup.track.record_folder.empty();
        d_file.simulated.start = d_clock.now();
        d_file.simulated.speed = d_clock.is_virtual() ? d_file.simulated.speed : 1;
        const station_radio radio = open_station_radio(
            d_file,
            records || d_file.locate ? std::optional(pass.when.start) : std::nullopt);

        scan_run run{ steps_of(pass), d_path, describe_survey(d_file, radio) };
        run.survey.position = d_planner.site();
        run.survey.planned_steps = 0;
        run.survey.id =
            campaign(d_path, campaign::access::write).begin_pass(run.survey, pass);
        if (d_surveys.empty() || d_surveys.back() != run.survey.id)
            d_surveys.push_back(run.survey.id);
        run.commands = planned.plan.commands;
        if (records)
            run.recording = recording_of(pass, radio);
        std::optional<pass_watch> watch;
        if (d_file.locate)
            run.extend = [&](gr::top_block& graph) {
                watch.emplace(graph, d_file, radio, pass, d_planner.site());
            };
        size_t done = 0;
        run.on_measurement = [&](const measurement& entry) {
            ++d_measured;
            d_clock.reach(entry.data.time.value_or(0) + to_ns(entry.data.duration_s));
            tell(fmt::format("[{}/{}] {} {}",
                             ++done,
                             run.steps.size(),
                             to_second(entry.data.time.value_or(0)).substr(11, 8),
                             describe(entry, setup.thresholds)));
        };
        run.is_outdated = [this] { return d_clock.has_jumped(); };
        const scan_outcome outcome = run_scan(setup, radio, run);
        // Curves across a step of the clock would put an emitter in the wrong place.
        if (outcome.was_outdated || d_clock.has_jumped())
            return;
        // What was heard of a pass that broke off is worth as much.
        if (watch)
            watch->conclude(d_path);
        if (!outcome.error.empty())
            throw device_error(outcome.error);
        --d_passes_left;
        // The rest of the pass is too short for a measurement, and must not become a new
        // slot.
        d_clock.reach(pass.when.end);
        while (d_clock.now() < pass.when.end && d_passes_left > 0 && !was_interrupted() &&
               !d_clock.has_jumped())
            d_clock.approach(pass.when.end);
    }

    recording_settings recording_of(const tracked_pass& pass,
                                    const station_radio& radio) const
    {
        const track_job& job = d_file.setup.track;
        std::string stem =
            job.record_folder + "/" + pass_name(pass.satellite, pass.when.start);
        while (std::filesystem::exists(stem + ".sigmf-data"))
            stem += "+";
        return { stem,
                 radio.state.rate_hz,
                 radio.state.center_hz,
                 job.records_floats,
                 radio.kind == stream_source::live,
                 pass.when.start,
                 "A pass of " + pass.satellite.label() };
    }

    station_file d_file;
    std::string d_path;
    track_clock d_clock;
    track_planner d_planner;
    int64_t d_passes_left;
    utc_ns d_end = 0;
    std::vector<int64_t> d_surveys;
    size_t d_measured = 0;
    bool d_is_parked = false;
};

} // namespace

std::vector<planned_pass> preview_track(const station_file& file,
                                        const track_limits& limits)
{
    const utc_ns now = track_clock(file).now();
    track_planner planner(file.setup, now);
    planner.take_bearings();
    std::vector<planned_pass> passes;
    for (const auto& slot :
         planner.slots({ now,
                         now + to_ns(std::isnan(limits.hours) ? look_ahead_s
                                                              : 3600 * limits.hours) }))
        if (static_cast<int64_t>(passes.size()) < limits.passes)
            passes.push_back(
                planner.plan(slot, passes.empty() ? now : passes.back().pass.when.end));
    return passes;
}

std::vector<int64_t>
run_track(station_file file, const std::string& campaign_path, const track_limits& limits)
{
    catch_interrupts();
    return track_runner(std::move(file), campaign_path, limits).run();
}

} // namespace gr::emscan::app
