// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sim/scene.h>
#include <gnuradio/block.h>

namespace gr::emscan {

struct scene_stream {
    double rate_hz = 1e6;
    double center_hz = 0;
    std::optional<utc_ns> start; ///< the present, if not given
    double speed = 0;            ///< simulated seconds per second; zero is unlimited
    /// Make only the samples that spectrum_estimator's `demand` port asks for, and jump
    /// over the rest. A scan then gives the same result on every run, and is much faster.
    bool on_demand = false;
    std::optional<utc_ns> gapless_from; ///< no jumps after this time, for a recording
};

/// A simulated radio on a simulated antenna.
///
/// In: `command`, for the radio (freq, antenna), the rotator's `motion` and the
/// estimator's `demand`: one port keeps them in order. Out: IQ with rx_time, rx_rate and
/// rx_freq tags.
class scene_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<scene_source>;

    /// Throws input_error.
    static sptr make(const scene& world, const scene_stream& stream);

    /// The setters are thread-safe, and throw input_error.
    virtual void set_center_hz(double center_hz) = 0;
    virtual void set_speed(double speed) = 0;
    virtual void set_emitters(const std::vector<emitter>& emitters) = 0;
};

} // namespace gr::emscan
