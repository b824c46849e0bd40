// SPDX-License-Identifier: GPL-3.0-or-later
#include "sweep.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/phasor.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/sim/scene_renderer.h>
#include <algorithm>
#include <optional>
#include <tuple>
#include <utility>

namespace gr::emscan {
namespace {

constexpr size_t most_pending_changes = 10'000;
// A moving antenna's gain is held for this many samples.
constexpr size_t gain_block = 256;
constexpr std::ptrdiff_t least_crowd = 32;

bool is_plain_noise(const emitter& source)
{
    return source.kind == emitter_kind::noise && !source.satellite;
}

} // namespace

struct scene_renderer::voice {
    std::unique_ptr<waveform> source;
    std::vector<iq_sample> samples = std::vector<iq_sample>(waveform_block);
    std::optional<uint64_t> block;
    bool audible = false;
    std::optional<satellite_view> orbit;
    direction bearing;
};

/// A city's emitters as one voice, whose gains change only between blocks.
struct scene_renderer::crowd {
    std::vector<emitter> members;
    voice sound;
    noise_crowd* source = nullptr;
    std::tuple<double, double, size_t> aim{ missing, missing, 0 };
};

scene_renderer::scene_renderer(scene world,
                               double rate_hz,
                               double center_hz,
                               utc_ns start)
    : d_scene(std::move(world)), d_clock{ rate_hz, 0, start }, d_center_hz(center_hz)
{
    validate(d_scene);
    require_range("the sample rate in Hz", rate_hz, 1, 2e8);
    require_range("the centre frequency in Hz", center_hz, -1e12, 1e12);
    if (d_scene.antennas.empty())
        d_scene.antennas.emplace_back();
    set_emitters(d_scene.emitters);
}

void scene_renderer::set_emitters(std::vector<emitter> given)
{
    validate(scene{ given });
    d_voices.clear();
    d_crowd.reset();
    uint64_t seed = d_scene.seed * 1009;
    auto& emitters = d_scene.emitters = std::move(given);
    if (std::count_if(emitters.begin(), emitters.end(), is_plain_noise) >= least_crowd) {
        const auto others =
            std::stable_partition(emitters.begin(), emitters.end(), is_plain_noise);
        auto noise = make_noise_crowd(++seed);
        d_crowd = std::make_unique<crowd>(
            crowd{ { emitters.begin(), others }, {}, noise.get() });
        d_crowd->sound.source = std::move(noise);
        emitters.erase(emitters.begin(), others);
    }
    for (const auto& source : d_scene.emitters) {
        d_voices.push_back(
            { source.repeater
                  ? make_downlink(source,
                                  { d_clock.rate_hz, d_clock.anchor_time, d_scene.site },
                                  ++seed)
                  : make_waveform(source, ++seed) });
        d_voices.back().bearing = source.bearing;
        if (source.satellite)
            d_voices.back().orbit.emplace(*source.satellite, d_scene.site);
    }
    d_voices.push_back({ make_receiver_noise(d_scene.seed * 1009) });
}

scene_renderer::~scene_renderer() = default;

void scene_renderer::schedule(utc_ns time, std::function<void()> change)
{
    if (d_changes.size() >= most_pending_changes)
        throw input_error("too many commands are waiting for their time");
    d_changes.emplace(d_clock.sample_at(time + to_ns(d_scene.latency_s)),
                      std::move(change));
}

void scene_renderer::tune(double center_hz, utc_ns time)
{
    require_range("the centre frequency in Hz", center_hz, -1e12, 1e12);
    schedule(time, [this, center_hz] {
        d_center_hz = center_hz;
        for (auto& each : d_voices)
            each.block.reset();
        if (d_crowd)
            d_crowd->sound.block.reset();
    });
}

void scene_renderer::move(const slew& motion)
{
    slew late = motion;
    late.start += to_ns(d_scene.latency_s);
    late.end += to_ns(d_scene.latency_s);
    schedule(motion.start, [this, late] { d_motion = late; });
}

void scene_renderer::select(const std::string& port, utc_ns time)
{
    std::vector<std::string> ports;
    for (const auto& antenna : d_scene.antennas)
        ports.push_back(antenna.port);
    const size_t index = choose("antenna port", port, ports);
    schedule(time, [this, index] { d_antenna = index; });
}

void scene_renderer::render(uint64_t first, size_t count, iq_sample* out)
{
    for (const uint64_t end = first + count; first < end;) {
        for (; !d_changes.empty() && d_changes.begin()->first <= first;
             d_changes.erase(d_changes.begin()))
            d_changes.begin()->second();
        const bool moving = d_clock.time_of(first - first % gain_block) < d_motion.end;
        const size_t block = moving ? gain_block : waveform_block;
        uint64_t stop = std::min(end, first - first % block + block);
        if (!d_changes.empty())
            stop = std::min(stop, d_changes.begin()->first);
        mix(first, stop - first, out);
        out += stop - first;
        first = stop;
    }
}

/// Delays a block by the satellite's range, as a parabola through three points of it.
void scene_renderer::fly(voice& each, double freq_hz, uint64_t block) const
{
    if (!each.orbit)
        return;
    constexpr uint64_t half = waveform_block / 2;
    phase_knots cycles{};
    try {
        for (size_t i = 0; i < 3; ++i) {
            const look_angle look =
                each.orbit->at(d_clock.time_of(block * waveform_block + i * half));
            cycles[i] = -freq_hz * look.range_m / speed_of_light_mps;
            each.bearing = i == 1 ? look.towards : each.bearing;
        }
    } catch (const orbit_error&) {
        each.bearing.elevation_deg = -90;
    }
    each.audible = each.audible && each.bearing.elevation_deg >= 0;
    auto* wave = reinterpret_cast<float*>(each.samples.data());
    if (each.audible)
        for_sweep(cycles, waveform_block, [wave](size_t i, float re, float im) {
            const float x = wave[2 * i];
            const float y = wave[2 * i + 1];
            wave[2 * i] = x * re - y * im;
            wave[2 * i + 1] = x * im + y * re;
        });
}

void scene_renderer::aim_crowd(uint64_t block)
{
    const direction axis = d_motion.at(d_clock.time_of(block * waveform_block));
    const std::tuple aim(axis.azimuth_deg, axis.elevation_deg, d_antenna);
    if (std::exchange(d_crowd->aim, aim) == aim)
        return;
    std::vector<noise_crowd::part> parts;
    for (const auto& each : d_crowd->members)
        parts.push_back(
            { each.band(),
              from_db(each.power_dbm + d_scene.antennas[d_antenna].pattern.gain_at_dbi(
                                           separation_deg(axis, each.bearing))) });
    d_crowd->source->set_parts(std::move(parts));
    d_crowd->sound.block.reset();
}

void scene_renderer::mix(uint64_t first, size_t count, iq_sample* out)
{
    const auto amplitude = [](double level_db) {
        return static_cast<float>(std::sqrt(from_db(level_db)));
    };
    const passband view{ d_center_hz, d_clock.rate_hz, d_scene.flat_fraction };
    const auto prepare = [&](voice& each, double freq_hz) {
        if (each.block == first / waveform_block)
            return;
        each.block = first / waveform_block;
        each.audible =
            each.source->render(first / waveform_block, view, each.samples.data());
        fly(each, freq_hz, first / waveform_block);
    };
    const auto add = [&](const voice& each, double power_dbm) {
        const float scale = amplitude(power_dbm - d_scene.full_scale_dbm);
        const iq_sample* samples = each.samples.data() + first % waveform_block;
        for (size_t i = 0; each.audible && i < count; ++i)
            out[i] += scale * samples[i];
    };

    std::fill_n(out,
                count,
                std::isnan(d_scene.dc_spike_dbfs) ? 0 : amplitude(d_scene.dc_spike_dbfs));
    prepare(d_voices.back(), 0);
    add(d_voices.back(),
        thermal_noise_dbm_per_hz + d_scene.noise_figure_db + to_db(view.rate_hz));
    const scene_antenna& antenna = d_scene.antennas[d_antenna];
    if (antenna.terminated)
        return;
    if (d_crowd) {
        aim_crowd(first / waveform_block);
        prepare(d_crowd->sound, 0);
        add(d_crowd->sound, 0);
    }
    const direction axis = d_motion.at(d_clock.time_of(first - first % gain_block));
    for (size_t i = 0; i < d_scene.emitters.size(); ++i) {
        const emitter& source = d_scene.emitters[i];
        prepare(d_voices[i], source.freq_hz);
        add(d_voices[i],
            source.power_dbm +
                antenna.pattern.gain_at_dbi(separation_deg(axis, d_voices[i].bearing)));
    }
}

} // namespace gr::emscan
