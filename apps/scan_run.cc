// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "scan_run.h"
#include <gnuradio/emscan/antenna_switch.h>
#include <gnuradio/emscan/band_aggregate.h>
#include <gnuradio/emscan/campaign_sink.h>
#include <gnuradio/emscan/message_callback.h>
#include <gnuradio/emscan/position_source.h>
#include <gnuradio/emscan/rotator.h>
#include <gnuradio/emscan/scan_controller.h>
#include <gnuradio/emscan/spectrum_calibrator.h>
#include <gnuradio/emscan/spectrum_stitcher.h>
#include <fmt/format.h>
#include <gnuradio/top_block.h>
#include <atomic>
#include <future>
#include <mutex>

namespace gr::emscan::app {
namespace {

class scan_graph
{
public:
    scan_graph(const station& setup, const station_radio& radio, const scan_run& run)
        : d_setup(setup), d_radio(radio), d_run(run)
    {
        const bool is_live = radio.kind == stream_source::live;
        d_controller =
            scan_controller::make({ run.steps, radio.tunings, setup.timing },
                                  { is_live, setup.radio.silence_timeout_s, 2 * 86400 });
        const double clip_level =
            radio.kind == stream_source::recording ? 0 : setup.radio.clip_level;
        d_estimator = spectrum_estimator::make({ radio.state.rate_hz,
                                                 radio.state.center_hz,
                                                 setup.analysis,
                                                 setup.timing.frames,
                                                 true,
                                                 {},
                                                 0,
                                                 clip_level },
                                               radio.kind);
        d_graph->connect(radio.source, 0, d_estimator, 0);
        d_graph->msg_connect(d_controller, "dwell", d_estimator, "command");
        d_graph->msg_connect(d_estimator, "report", d_controller, "report");
        listen(d_controller, "status");
        connect_devices();
        connect_results();
        if (run.recording) {
            const auto recorder = recording_sink::make(*run.recording);
            d_graph->connect(radio.source, 0, recorder, 0);
            listen(recorder, "report");
        }
        if (run.extend)
            run.extend(*d_graph);
    }

    scan_outcome run()
    {
        d_graph->start();
        const auto wait_until = [](const auto& is_over, double timeout_s) {
            for (const deadline end(timeout_s); !is_over() && !end.has_passed();)
                patience().pause(0.005);
        };
        // The controller's own deadlines bound this wait.
        bool is_outdated = false;
        while (!d_scan_ended && !was_interrupted() &&
               !(is_outdated = d_run.is_outdated()))
            wait_until([&] { return d_scan_ended || was_interrupted(); }, 1);
        d_controller->abort("interrupted");
        wait_until([&] { return d_scan_ended.load(); }, 2);
        // Finished dwells are still on their way to the disk.
        wait_until([&] { return d_measured >= d_dwelt || d_results_ended; }, 60);
        wait_until([&] { return d_results_ended.load(); }, 0.5);
        stop();

        if (d_outcome.error.empty() && d_measured < d_dwelt)
            d_outcome.error = fmt::format("only {} of {} measurements came through",
                                          d_measured.load(),
                                          d_dwelt.load());
        return is_outdated ? scan_outcome{ "", false, true } : d_outcome;
    }

private:
    void stop()
    {
        d_graph->stop();
        auto stopped = std::async(std::launch::async, [this] { d_graph->wait(); });
        if (stopped.wait_for(std::chrono::seconds(30)) == std::future_status::ready)
            return;
        if (!d_outcome.error.empty())
            tell("emscan: " + d_outcome.error);
        tell("emscan: the radio's driver does not stop. All finished measurements are "
             "stored; go on with --resume");
        std::_Exit(1);
    }

    void drive(const char* port, const gr::basic_block_sptr& device)
    {
        d_graph->msg_connect(d_controller, port, device, "command");
        d_graph->msg_connect(device, "report", d_controller, "report");
    }

    void connect_devices()
    {
        const auto to_radio = [&](const gr::basic_block_sptr& block, const char* port) {
            d_graph->msg_connect(block, port, d_radio.source, "command");
        };
        const auto selector = antenna_switch::make(d_setup.antenna_switch);
        drive("switch", selector);
        if (d_setup.gps)
            drive("position", position_source::make(*d_setup.gps));
        if (d_radio.kind == stream_source::live) {
            drive("radio", d_radio.source);
            to_radio(selector, "radio");
        } else if (d_radio.is_simulated) {
            to_radio(d_controller, "radio");
            to_radio(d_estimator, "demand");
            to_radio(selector, "selected");
        } else {
            listen(d_radio.source, "report");
        }
        if (std::any_of(d_run.steps.begin(), d_run.steps.end(), [](const auto& step) {
                return step.context.commanded.has_value();
            })) {
            const auto mast = rotator::make(d_setup.rotator);
            drive("rotator", mast);
            if (!d_run.commands.empty())
                mast->_post(pmt::intern("command"), message::from(d_run.commands));
            if (d_radio.is_simulated)
                to_radio(mast, "motion");
        }
    }

    void connect_results()
    {
        std::map<std::string, calibration> chains;
        for (const auto& antenna : d_setup.antennas)
            chains[antenna.name] = antenna.chain;
        const auto stitcher = spectrum_stitcher::make();
        const auto calibrator = spectrum_calibrator::make(d_setup.unit, chains);
        const auto aggregator = band_aggregate::make(d_setup.thresholds);
        d_graph->msg_connect(d_estimator, "spectrum", stitcher, "spectrum");
        d_graph->msg_connect(stitcher, "stitched", calibrator, "spectrum");
        d_graph->msg_connect(calibrator, "calibrated", aggregator, "spectrum");
        listen(calibrator, "report");

        const auto output = message_callback::make(
            [this](const message::view& levels) {
                d_run.on_measurement(message::to_measurement(levels));
                ++d_measured;
            },
            [this] { d_results_ended = true; });
        if (d_run.campaign.empty()) {
            d_graph->msg_connect(aggregator, "levels", output, "in");
            return;
        }
        const auto sink = campaign_sink::make(d_run.campaign, d_run.survey);
        d_graph->msg_connect(aggregator, "levels", sink, "levels");
        d_graph->msg_connect(sink, "stored", output, "in");
        listen(sink, "report");
    }

    /// Each sender has its own listener, because a block ends when any sender does.
    void listen(const gr::basic_block_sptr& block, const char* port)
    {
        d_graph->msg_connect(
            block,
            port,
            message_callback::make([this](const message::view& status) { note(status); }),
            "in");
    }

    void note(const message::view& status)
    {
        const std::string event = status.text("event");
        const std::lock_guard lock(d_mutex);
        if (event == "warning")
            warn(status.text("text"));
        if (event == "step")
            ++d_dwelt;
        if ((event == "fault" || event == "failed") && d_outcome.error.empty())
            d_outcome = { status.text("text"), status.value_or("radio_silent", false) };
        if (event == "fault")
            d_controller->abort(d_outcome.error);
        if (event == "finished" || event == "failed")
            d_scan_ended = true;
    }

    const station& d_setup;
    const station_radio& d_radio;
    const scan_run& d_run;
    std::mutex d_mutex;
    scan_outcome d_outcome;
    std::atomic<bool> d_scan_ended = false;
    std::atomic<bool> d_results_ended = false;
    std::atomic<size_t> d_dwelt = 0;
    std::atomic<size_t> d_measured = 0;
    scan_controller::sptr d_controller;
    spectrum_estimator::sptr d_estimator;
    gr::top_block_sptr d_graph = gr::make_top_block("scan", true);
};

} // namespace

scan_outcome
run_scan(const station& setup, const station_radio& radio, const scan_run& run)
{
    return scan_graph(setup, radio, run).run();
}

std::string describe(const measurement& entry, const alarm_thresholds& thresholds)
{
    const auto& way = entry.context.pointing;
    const aggregates& levels = entry.levels;
    const std::string place =
        entry.context.commanded ? "no reading" : to_string(entry.context.role);
    std::string line = fmt::format(
        "{:<17} noise {:.1f}  mean {:.1f}  peak {:.1f} {}  {}",
        way ? fmt::format("az {:5.1f} el {:4.1f}", way->azimuth_deg, way->elevation_deg)
            : place,
        levels.noise_db,
        levels.mean_db,
        levels.peak_db,
        to_string(entry.data.unit),
        to_string(levels.kind));
    for (const auto& alarm : find_alarms(levels, thresholds))
        line += fmt::format("  ALARM: {} over {:g}", alarm.quantity, alarm.threshold_db);
    if (entry.context.repeats > 0)
        line += fmt::format("  ({} dwells repeated)", entry.context.repeats);
    if (entry.data.clipped_samples > 0)
        line += "  (clipped: lower the gain)";
    return line;
}

measurement
measure_in_place(station setup, const station_radio& radio, const scan_antenna& antenna)
{
    setup.gps.reset();
    measurement result;
    const scan_run run{ { { { 0, antenna.name, antenna.role }, antenna.port } },
                        "",
                        {},
                        [&](const measurement& entry) { result = entry; } };
    if (const scan_outcome outcome = run_scan(setup, radio, run); !outcome.error.empty())
        throw device_error(outcome.error);
    return result;
}

} // namespace gr::emscan::app
