// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sim/scene.h>
#include <gnuradio/emscan/spectrum/fft.h>

namespace gr::emscan {

class uplink;
class waveform;

/// The distress band as a satellite hears it, round 406.05 MHz, with noise of unit power.
/// It comes in blocks that depend on their number alone. Not thread-safe.
class band_renderer
{
public:
    static constexpr size_t block_size = 4096;

    /// `source` must have a repeater and a satellite. With `heard_from`, time is that of
    /// a station there, which hears the band after the downlink's delay. Throws
    /// input_error.
    band_renderer(const emitter& source,
                  double rate_hz,
                  utc_ns start,
                  uint64_t seed,
                  const std::optional<geo_position>& heard_from = {});
    ~band_renderer();

    /// The satellite's time for a time of the stream, both from the start.
    double satellite_s(double stream_s) const;
    /// These throw orbit_error.
    void render(int64_t block, iq_sample* out);
    /// What render() gives, noise included, as level control sees it: it is quick to
    /// rise.
    double mean_power(double satellite_s) const;
    /// What the satellite's processor sends in one of its twelve slots a second.
    processed_record record(int64_t slot) const;

private:
    std::optional<processed_record>
    record_of(const uplink& beacon, int64_t burst, bool is_live) const;

    repeater_scene d_scene;
    double d_rate_hz;
    utc_ns d_start;
    std::optional<satellite_view> d_downlink;
    std::vector<uplink> d_uplinks;
    std::unique_ptr<waveform> d_noise;
};

} // namespace gr::emscan
