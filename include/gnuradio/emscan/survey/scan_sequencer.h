// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/tuning_plan.h>
#include <gnuradio/emscan/survey/scan_plan.h>
#include <set>

namespace gr::emscan {

struct dwell_timing {
    uint64_t frames = 100;
    double rotator_settle_s = 0.5; ///< for the mast to stop swaying
    double switch_settle_s = 0.1;
    double retune_settle_s = 0.1; ///< longer than the radio's buffers
    int attempts = 3;             ///< the last is kept even if it is spoiled
};

struct scan_job {
    std::vector<scan_step> steps;
    std::vector<tuning> tunings; ///< empty: all that the radio gives, as it is tuned
    dwell_timing timing;
};

enum class device_kind { rotator, antenna_switch, radio, position };

/// "rotator", "switch", "radio" or "position".
std::string to_string(device_kind device);

/// Only the field for the device in question matters.
struct device_request {
    int64_t id = 0;
    std::optional<utc_ns> time;      ///< the stream's time now, for simulated devices
    std::optional<direction> target; ///< without one, the rotator is read at `time`
    std::string port;
    double center_hz = 0;
};

/// A device has done what was asked, or has failed to.
struct device_report {
    device_kind device = device_kind::rotator;
    int64_t id = 0;
    std::string error;          ///< empty on success
    std::optional<utc_ns> time; ///< in the stream, where the device can tell
    std::optional<direction> pointing;
    std::optional<geo_position> position;
    double center_hz = missing;
};

struct dwell_request {
    int64_t id = 0;
    uint64_t frames = 0;
    std::optional<utc_ns> not_before;
    double settle_s = 0; ///< counted from not_before or the newest sample, if later
    double center_hz = missing;
    std::optional<frequency_band> band;
    bool keep_spoiled = true;
    size_t hop = 0;
    size_t hops = 1;
    dwell_context context;
};

struct dwell_report {
    int64_t id = 0;
    utc_ns end_time = 0;
    bool discarded = false;
    uint64_t gaps = 0;
};

/// What a sequencer drives.
class scan_outputs
{
public:
    virtual ~scan_outputs() = default;
    /// Returns whether a report will follow.
    virtual bool request(device_kind device, const device_request& request) = 0;
    virtual void dwell(const dwell_request& request) = 0;
    virtual void step_done(size_t steps_done) = 0;
    /// `error` is empty if all steps were measured.
    virtual void finish(const std::string& error) = 0;
};

/// The order of events in a scan: set the devices, wait for all of them, settle, dwell.
/// Reports for an earlier request are ignored. It has no clock, and is not thread-safe.
class scan_sequencer
{
public:
    /// Throws input_error.
    scan_sequencer(scan_job job, scan_outputs& outputs);

    /// Starts at this time in the stream. Later calls do nothing.
    void begin(utc_ns now);
    void on_report(const device_report& report);
    void on_report(const dwell_report& report);
    void abort(const std::string& error);

    size_t steps() const { return d_job.steps.size(); }
    bool is_finished() const { return d_phase == phase::finished; }
    /// The devices that have yet to report.
    const std::set<device_kind>& awaited() const { return d_awaited; }

private:
    enum class phase { idle, preparing, dwelling, finished };

    void start_step();
    void start_hop();
    void ask(device_kind device, double settle_s);
    void dwell_if_ready();

    scan_job d_job;
    scan_outputs& d_outputs;
    phase d_phase = phase::idle;
    size_t d_step = 0;
    int d_attempt = 0;
    device_request d_request;
    dwell_request d_dwell;
    std::set<device_kind> d_awaited;
    std::optional<std::string> d_port;
    double d_tuned_hz = missing;
};

} // namespace gr::emscan
