// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/rotator_plan.h>
#include <gnuradio/block.h>

namespace gr::emscan {

struct tracker_settings {
    element_set satellite;
    geo_position site;
    horizon skyline;
    double freq_hz = 0; ///< whose Doppler shift is wanted
    double rate_hz = 1; ///< of the stream, if one is connected
    std::optional<utc_ns>
        start;             ///< of its first sample, if it has no rx_time tag; else now
    double interval_s = 1; ///< between pointing messages
    rotator_mechanics mechanics;
};

/// Follows one satellite by the time of a stream, or of messages.
///
/// In: optional IQ, for its sample count and time tags; `clock`, where a message's
/// `time_ns`, or else the present, is the time. Out: `pointing`, while it is up;
/// `doppler`, for doppler_corrector on the same stream; `event`, at rise and set; `plan`,
/// for the rotator's command port, in good time before each pass; `read`, for that port
/// too, which has it report with each pointing; `track`, the paths of the next five
/// passes.
class pass_tracker : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pass_tracker>;

    /// Throws input_error.
    static sptr make(const tracker_settings& settings);

    /// The setters are thread-safe, and throw input_error.
    virtual void set_target(const element_set& satellite, const geo_position& site) = 0;
    virtual void set_freq_hz(double freq_hz) = 0;
};

} // namespace gr::emscan
