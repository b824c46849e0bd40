// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sim/scene.h>
#include <gnuradio/emscan/sim/slew.h>
#include <gnuradio/emscan/spectrum/fft.h>
#include <functional>
#include <map>
#include <memory>

namespace gr::emscan {

/// The IQ that a receiver on a rotator hears in a scene. A sample's value depends only
/// on its number and on the commands' times. Commands take effect `latency_s` after the
/// time given. Not thread-safe.
class scene_renderer
{
public:
    /// Sample 0 is at `start`. Throws input_error.
    scene_renderer(scene world, double rate_hz, double center_hz, utc_ns start);
    ~scene_renderer();

    const sample_clock& clock() const { return d_clock; }

    void tune(double center_hz, utc_ns time);
    void move(const slew& motion);
    /// At once, in place of the scene's. Throws input_error.
    void set_emitters(std::vector<emitter> emitters);
    /// Throws input_error if no antenna is on that port.
    void select(const std::string& port, utc_ns time);

    /// Writes `count` samples from number `first` on. Calls may skip, but not go back.
    void render(uint64_t first, size_t count, iq_sample* out);

private:
    struct voice;
    struct crowd;

    void schedule(utc_ns time, std::function<void()> change);
    void fly(voice& each, double freq_hz, uint64_t block) const;
    void aim_crowd(uint64_t block);
    void mix(uint64_t first, size_t count, iq_sample* out);

    scene d_scene;
    sample_clock d_clock;
    double d_center_hz;
    slew d_motion;
    size_t d_antenna = 0;
    std::vector<voice> d_voices;    ///< the emitters, then the receiver's noise
    std::unique_ptr<crowd> d_crowd; ///< null unless there are many bands of noise
    std::multimap<uint64_t, std::function<void()>> d_changes;
};

} // namespace gr::emscan
