// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "scan_run.h"
#include <gnuradio/emscan/antenna_switch.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>

#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/hardware/rotator_driver.h>
#include <gnuradio/emscan/store/campaign.h>
#include <fmt/format.h>
#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

namespace gr::emscan::app {
namespace {

/// The settings that shape a measurement. Addresses and time limits may change on
/// resuming.
std::map<std::string, std::string> binding_settings(const survey_info& info)
{
    static const std::set<std::string> names{
        "site.position",         "radio.rate",
        "radio.gain_db",         "radio.calibration",
        "radio.usable_fraction", "radio.avoid_dc",
        "radio.bandwidth",       "rotator.north_offset_deg"
    };
    std::map<std::string, std::string> found{ { "being simulated",
                                                info.simulated ? "true" : "false" } };
    for (const auto& [name, value] : info.settings)
        if (names.count(name) > 0 ||
            (starts_with(name, "antenna") && name != gain_setting) ||
            (starts_with(name, "scan.") && !ends_with(name, "threshold_db") &&
             name != "scan.attempts"))
            found[name] = value;
    return found;
}

void require_same_job(const survey_info& stored, const survey_info& wanted)
{
    auto before = binding_settings(stored);
    auto now = binding_settings(wanted);
    for (const auto* settings : { &before, &now })
        for (const auto& setting : *settings) {
            const auto value = [&](const auto& all) {
                return all.count(setting.first) > 0 ? in_quotes(all.at(setting.first))
                                                    : "not set";
            };
            if (value(before) != value(now))
                throw input_error(
                    fmt::format("cannot resume survey {}: {} was {}, and is now {}. "
                                "Change it back, or start a new survey without --resume",
                                stored.id,
                                setting.first,
                                value(before),
                                value(now)));
        }
}

/// The newest survey that was run to a plan, without its spectra.
std::optional<survey_data> last_survey(const std::string& path)
{
    if (std::error_code ignored; !std::filesystem::exists(path, ignored))
        return std::nullopt;
    const campaign store(path, campaign::access::write);
    const auto all = store.surveys();
    const auto found = std::find_if(all.rbegin(), all.rend(), [](const auto& each) {
        return each.info.planned_steps > 0;
    });
    return found == all.rend() ? std::nullopt
                               : std::optional(store.load(found->info.id, false));
}

class survey_runner
{
public:
    survey_runner(station_file file, const std::string& path, bool tells_steps)
        : d_file(std::move(file)), d_steps(d_file.setup.steps())
    {
        d_run.campaign = path;
        d_run.survey = d_file.setup.info;
        d_run.on_measurement = [this, tells_steps](const measurement& entry) {
            note(entry);
            if (tells_steps)
                tell(fmt::format("[{}/{}] {}",
                                 d_done.size(),
                                 d_steps.size(),
                                 describe(entry, d_file.setup.thresholds)));
        };
    }

    void continue_from(const survey_data& earlier)
    {
        require_same_job(earlier.info, d_run.survey);
        d_run.survey = earlier.info;
        for (const auto& entry : earlier.measurements)
            note(entry);
        tell(fmt::format("Survey {} has {} of its {} steps",
                         earlier.info.id,
                         d_done.size(),
                         d_steps.size()));
    }

    int64_t run()
    {
        if (d_done.size() < d_steps.size())
            verify_devices();
        for (int failures = 0; d_done.size() < d_steps.size();) {
            const size_t done_before = d_done.size();
            const scan_outcome outcome = attempt(failures > 0);
            if (d_done.size() == d_steps.size())
                break;
            failures = d_done.size() > done_before ? 1 : failures + 1;
            if (outcome.radio_was_silent && failures <= d_file.setup.radio.restarts) {
                warn(fmt::format("{}; opening it again ({} of {})",
                                 outcome.error,
                                 failures,
                                 d_file.setup.radio.restarts));
                for (const deadline end(std::min(60.0, std::exp2(failures - 2)));
                     !end.has_passed() && !was_interrupted();)
                    patience().pause(0.05);
            }
            if (!outcome.radio_was_silent || failures > d_file.setup.radio.restarts ||
                was_interrupted())
                throw std::runtime_error(fmt::format(
                    "{}. {} of {} steps are stored in {}; go on with --resume",
                    was_interrupted() ? "interrupted" : outcome.error,
                    d_done.size(),
                    d_steps.size(),
                    d_run.campaign));
        }
        return d_run.survey.id;
    }

private:
    /// Finds now what would otherwise stop the scan half-way.
    void verify_devices() const
    {
        const station& setup = d_file.setup;
        std::vector<direction> targets;
        for (const auto& step : d_steps) {
            if (step.context.commanded)
                targets.push_back(*step.context.commanded);
            if (ends_with(setup.antenna_switch.driver, "gpio"))
                parse_gpio_pins(step.port, setup.antenna_switch.mask);
        }
        try {
            if (!targets.empty())
                tell("Rotator: " + make_rotator_driver(setup.rotator)
                                       ->verify(targets, operator_patience()));
        } catch (const device_error& error) {
            throw device_error(std::string("rotator: ") + error.what());
        } catch (const interrupted&) {
            throw std::runtime_error("interrupted");
        }
    }

    scan_outcome attempt(bool is_reopening)
    {
        station_radio radio;
        try {
            radio = open_station_radio(d_file);
        } catch (const device_error& error) {
            if (!is_reopening)
                throw;
            return { error.what(), true }; // it may still be coming back on the bus
        }
        tell(fmt::format("Radio: {} at {}, resolution {}, {} tuning{} for each direction",
                         radio.state.name,
                         format_frequency(radio.state.rate_hz),
                         format_frequency(radio.rbw_hz, 4),
                         radio.tunings.size(),
                         radio.tunings.size() == 1 ? "" : "s"));
        if (d_run.survey.id == 0)
            start_survey(radio);
        else if (radio.kind == stream_source::recording)
            throw input_error("a survey of a recording cannot be resumed; run it again "
                              "without --resume");
        d_run.steps.clear();
        std::copy_if(
            d_steps.begin(),
            d_steps.end(),
            std::back_inserter(d_run.steps),
            [&](const scan_step& step) { return d_done.count(step.context.step) == 0; });
        return run_scan(d_file.setup, radio, d_run);
    }

    void start_survey(const station_radio& radio)
    {
        d_run.survey = describe_survey(d_file, radio);
        d_run.survey.id = campaign(d_run.campaign, campaign::access::write)
                              .add_survey({ d_run.survey });
    }

    void note(const measurement& entry)
    {
        d_done.insert(entry.context.step);
        // Simulated time runs ahead of the clock, and must not go back on resuming.
        auto& start = d_file.simulated.start;
        if (entry.data.time)
            start = std::max(start.value_or(host_time()),
                             *entry.data.time + to_ns(entry.data.duration_s));
    }

    station_file d_file;
    std::vector<scan_step> d_steps;
    scan_run d_run;
    std::set<std::optional<int64_t>> d_done;
};

} // namespace

int64_t run_survey(station_file file,
                   const std::string& campaign_path,
                   bool resume,
                   bool tells_steps)
{
    catch_interrupts();
    survey_runner runner(std::move(file), campaign_path, tells_steps);
    const auto earlier = last_survey(campaign_path);
    if (earlier && resume)
        runner.continue_from(*earlier);
    else if (earlier && static_cast<int64_t>(earlier->measurements.size()) <
                            earlier->info.planned_steps)
        warn(fmt::format("survey {} is unfinished and stays so; this is a new one, "
                         "because --resume was not given",
                         earlier->info.id));
    return runner.run();
}

} // namespace gr::emscan::app
