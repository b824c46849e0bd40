// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/orbit/look.h>
#include <gnuradio/emscan/propagation/antenna_pattern.h>
#include <gnuradio/emscan/sim/repeater_scene.h>
#include <vector>

namespace gr::emscan {

enum class emitter_kind { carrier, noise, pulsed, chirp, beacon };

std::string to_string(emitter_kind kind);
emitter_kind parse_emitter_kind(std::string_view name);

struct emitter {
    std::string name;
    emitter_kind kind = emitter_kind::carrier;
    direction bearing;
    double freq_hz = 0;
    double power_dbm = -100; ///< in an isotropic antenna at the station, while it is on
    double bandwidth_hz = 0; ///< of noise, or swept by a chirp
    double period_s = 1e-3;  ///< between pulses, or of one sweep; for a beacon, 50 unless
                             ///< it is 1 or more
    double duty = 0.1;       ///< the share of the period that a pulse fills
    /// In place of `bearing`: it flies this orbit, with its Doppler shift, and is silent
    /// below the horizon. Its power does not change with its range.
    std::optional<element_set> satellite;
    /// With a satellite, in place of `kind`: it is that satellite's downlink.
    std::optional<repeater_scene> repeater;

    frequency_band band() const
    {
        return { freq_hz - bandwidth_hz / 2, freq_hz + bandwidth_hz / 2 };
    }
};

struct scene_antenna {
    std::string port;
    antenna_pattern pattern;
    bool terminated = false; ///< a matched load, which hears nothing
};

/// Everything that a simulated receiver hears.
struct scene {
    std::vector<emitter> emitters;
    std::vector<scene_antenna> antennas; ///< the first is selected at the start
    double noise_figure_db = 5;
    double full_scale_dbm = -40; ///< the input power that reads 0 dBFS
    double dc_spike_dbfs = missing;
    /// Above this share of the rate the filter rolls off, to -20 dB at the edge.
    double flat_fraction = 1;
    double latency_s = 0; ///< how late the samples follow a command
    uint64_t seed = 1;
    geo_position site; ///< from which satellites are seen
};

/// Throws input_error naming the first value that is out of range.
void validate(const emitter& source);
void validate(const scene& world);

/// One emitter of each kind, spread over `band` and round the sky, each about 30 dB over
/// the noise in `rbw_hz` with a 12 dBi antenna. It stands in where no scene is described.
std::vector<emitter> example_emitters(const frequency_band& band, double rbw_hz);

} // namespace gr::emscan
