// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sim/scene.h>
#include <gnuradio/emscan/spectrum/fft.h>
#include <memory>

namespace gr::emscan {

/// Waveforms are made in blocks that depend on their number alone. So the stream may be
/// cut anywhere, or skip hours, and each sample still has the same value.
inline constexpr size_t waveform_block = 4096;

/// The receiver's view of the spectrum.
struct passband {
    double center_hz = 0;
    double rate_hz = 1;
    double flat_fraction = 1;

    /// The filter's voltage gain: zero outside the sampled band.
    double gain(double freq_hz) const;
};

/// A signal of unit power while it is on, before the receiver's filter.
class waveform
{
public:
    virtual ~waveform() = default;
    /// Writes block number `block`. False means that it is silent, and nothing is
    /// written.
    virtual bool render(uint64_t block, const passband& view, iq_sample* out) = 0;
};

/// Bands of noise that add up to one, so that hundreds cost one transform.
class noise_crowd : public waveform
{
public:
    struct part {
        frequency_band band;
        double power;
    };
    virtual void set_parts(std::vector<part> parts) = 0;
};

std::unique_ptr<waveform> make_waveform(const emitter& source, uint64_t seed);
std::unique_ptr<noise_crowd> make_noise_crowd(uint64_t seed);
std::unique_ptr<waveform> make_direct_beacon(const emitter& source, uint64_t seed);
/// Where and when a scene is heard.
struct scene_frame {
    double rate_hz = 1;
    utc_ns start = 0;
    geo_position site;
};

/// For an emitter with a repeater. Throws input_error.
std::unique_ptr<waveform>
make_downlink(const emitter& source, const scene_frame& frame, uint64_t seed);
/// Noise with unit power across the sample rate, wherever the receiver is tuned.
std::unique_ptr<waveform> make_receiver_noise(uint64_t seed);

} // namespace gr::emscan
