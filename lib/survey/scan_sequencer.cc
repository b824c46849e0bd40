// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/survey/scan_sequencer.h>
#include <algorithm>
#include <array>

namespace gr::emscan {

std::string to_string(device_kind device)
{
    return std::array{
        "rotator", "switch", "radio", "position"
    }[static_cast<size_t>(device)];
}

scan_sequencer::scan_sequencer(scan_job job, scan_outputs& outputs)
    : d_job(std::move(job)), d_outputs(outputs)
{
    const dwell_timing& timing = d_job.timing;
    require_range("the number of averages", static_cast<double>(timing.frames), 1, 1e9);
    require_range("the rotator's settling time in s", timing.rotator_settle_s, 0, 600);
    require_range("the switch's settling time in s", timing.switch_settle_s, 0, 600);
    require_range("the radio's settling time in s", timing.retune_settle_s, 0, 600);
    require_range("the number of attempts", timing.attempts, 1, 100);
    d_dwell.frames = timing.frames;
    d_dwell.hops = std::max<size_t>(1, d_job.tunings.size());
}

void scan_sequencer::begin(utc_ns now)
{
    if (d_phase != phase::idle)
        return;
    d_dwell.not_before = now;
    start_step();
}

void scan_sequencer::abort(const std::string& error)
{
    if (is_finished())
        return;
    d_phase = phase::finished;
    d_awaited.clear();
    d_outputs.finish(error);
}

void scan_sequencer::ask(device_kind device, double settle_s)
{
    d_request.id = d_dwell.id + 1;
    d_request.time = d_dwell.not_before;
    d_dwell.settle_s = std::max(d_dwell.settle_s, settle_s);
    if (d_outputs.request(device, d_request))
        d_awaited.insert(device);
}

void scan_sequencer::start_step()
{
    // A timed step is dropped once the next is due, so that a slow dwell never falls
    // behind.
    const auto is_due = [&](size_t step) {
        return step < d_job.steps.size() && d_job.steps[step].time &&
               d_job.steps[step].time <= d_dwell.not_before;
    };
    while (is_due(d_step + 1))
        ++d_step;
    if (d_step == d_job.steps.size()) {
        abort("");
        return;
    }
    const scan_step& step = d_job.steps[d_step];
    d_dwell.context = step.context;
    d_dwell.hop = 0;
    if (step.time) {
        d_dwell.not_before = std::max(d_dwell.not_before, step.time);
        d_request.target.reset();
        ask(device_kind::rotator, 0);
    } else if (step.context.commanded) {
        d_request.target = step.context.commanded;
        ask(device_kind::rotator, d_job.timing.rotator_settle_s);
    }
    if (d_port != step.port) {
        d_port = d_request.port = step.port;
        ask(device_kind::antenna_switch, d_job.timing.switch_settle_s);
    }
    ask(device_kind::position, 0);
    start_hop();
}

void scan_sequencer::start_hop()
{
    d_phase = phase::preparing;
    d_attempt = 0;
    if (!d_job.tunings.empty()) {
        const tuning& hop = d_job.tunings[d_dwell.hop];
        d_dwell.band = hop.keep;
        if (hop.center_hz != d_tuned_hz) {
            d_tuned_hz = d_dwell.center_hz = d_request.center_hz = hop.center_hz;
            ask(device_kind::radio, d_job.timing.retune_settle_s);
        }
    }
    dwell_if_ready();
}

void scan_sequencer::dwell_if_ready()
{
    if (!d_awaited.empty())
        return;
    d_phase = phase::dwelling;
    ++d_dwell.id;
    d_dwell.keep_spoiled = ++d_attempt >= d_job.timing.attempts;
    d_outputs.dwell(d_dwell);
}

void scan_sequencer::on_report(const device_report& report)
{
    if (d_phase != phase::preparing || report.id != d_request.id ||
        d_awaited.erase(report.device) == 0)
        return;
    if (!report.error.empty()) {
        abort(to_string(report.device) + ": " + report.error);
        return;
    }
    d_dwell.not_before = std::max(d_dwell.not_before, report.time);
    if (report.pointing)
        d_dwell.context.pointing = report.pointing;
    if (report.position)
        d_dwell.context.position = report.position;
    if (!std::isnan(report.center_hz))
        d_dwell.center_hz = report.center_hz;
    dwell_if_ready();
}

void scan_sequencer::on_report(const dwell_report& report)
{
    if (d_phase != phase::dwelling || report.id != d_dwell.id)
        return;
    d_dwell.not_before = report.end_time;
    d_dwell.settle_s = 0;
    if (report.discarded) {
        ++d_dwell.context.repeats;
        d_dwell.context.overflows += report.gaps;
        // An overflow means a backlog, and what caused clipping may pass.
        d_dwell.settle_s = d_job.timing.retune_settle_s;
        dwell_if_ready();
    } else if (++d_dwell.hop < d_dwell.hops) {
        start_hop();
    } else {
        d_outputs.step_done(++d_step);
        start_step();
    }
}

} // namespace gr::emscan
