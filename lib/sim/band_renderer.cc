// SPDX-License-Identifier: GPL-3.0-or-later
#include "uplink.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/sim/band_renderer.h>

namespace gr::emscan {
namespace {

constexpr double slots_per_s = 12;
constexpr double least_processed_dbhz = 32;

} // namespace

band_renderer::band_renderer(const emitter& source,
                             double rate_hz,
                             utc_ns start,
                             uint64_t seed,
                             const std::optional<geo_position>& heard_from)
    : d_scene(source.repeater.value()),
      d_rate_hz(rate_hz),
      d_start(start),
      d_noise(make_receiver_noise(seed))
{
    static_assert(block_size == waveform_block);
    require_range("the band's sample rate in Hz", rate_hz, 100e3, 2e6);
    if (heard_from)
        d_downlink.emplace(source.satellite.value(), *heard_from);
    for (const auto& each : d_scene.transmitters)
        d_uplinks.emplace_back(
            each, source.satellite.value(), start, seed = seed * 31 + 7);
    if (!d_scene.processor.rollover)
        d_scene.processor.rollover = start - to_ns(40'000.013);
}

band_renderer::~band_renderer() = default;

double band_renderer::satellite_s(double stream_s) const
{
    return stream_s - (d_downlink ? d_downlink->at(d_start + to_ns(stream_s)).range_m /
                                        speed_of_light_mps
                                  : 0);
}

void band_renderer::render(int64_t block, iq_sample* out)
{
    std::array<double, 3> times_s{};
    for (size_t i = 0; i < 3; ++i)
        times_s[i] =
            satellite_s((static_cast<double>(block) + 0.5 * static_cast<double>(i)) *
                        block_size / d_rate_hz);
    const auto number =
        static_cast<uint64_t>(block + 1); // the downlink's filter starts a block early
    d_noise->render(number, { 0, d_rate_hz }, out);
    for (auto& each : d_uplinks)
        each.add(number, d_rate_hz, times_s, d_scene.offset_hz, out);
}

double band_renderer::mean_power(double satellite_s) const
{
    double power_hz = 90e3; // the noise within the repeater's filter
    for (const auto& each : d_uplinks)
        power_hz += std::max(each.mean_power_hz(satellite_s - 0.1, satellite_s),
                             each.mean_power_hz(satellite_s, satellite_s + 0.02));
    return power_hz / d_rate_hz;
}

std::optional<processed_record>
band_renderer::record_of(const uplink& beacon, int64_t burst, bool is_live) const
{
    const double time_s = beacon.burst_start_s(burst) + beacon.burst_length_s() / 2;
    const double freq_hz = beacon.freq_hz(time_s) + beacon.burst_offset_hz(burst);
    double noise = 1;
    for (const auto& other : d_uplinks) {
        const double width_hz = std::max(other.source().bandwidth_hz, 1500.0);
        if (&other != &beacon && std::abs(other.freq_hz(time_s) - freq_hz) < width_hz / 2)
            noise += other.mean_power_hz(time_s - 0.2, time_s + 0.2) / width_hz;
    }
    const double cn0_dbhz = to_db(beacon.power_hz(time_s) / noise);
    if (cn0_dbhz < least_processed_dbhz)
        return std::nullopt;
    return make_record(beacon.source().message(),
                       d_start + to_ns(time_s),
                       freq_hz,
                       cn0_dbhz,
                       is_live,
                       d_scene.processor);
}

processed_record band_renderer::record(int64_t slot) const
{
    // A burst goes out in the first slot after its end, and then now and again from
    // memory.
    const double time_s = static_cast<double>(slot) / slots_per_s;
    std::vector<const uplink*> beacons;
    for (const auto& each : d_uplinks)
        if (each.source().kind == transmitter_kind::beacon)
            beacons.push_back(&each);
    for (const uplink* beacon : beacons) {
        const int64_t burst = beacon->burst_before(time_s - beacon->burst_length_s());
        if (beacon->burst_start_s(burst) + beacon->burst_length_s() >
            time_s - 1 / slots_per_s)
            if (const auto live = record_of(*beacon, burst, true))
                return *live;
    }
    if (!beacons.empty()) {
        const uplink& beacon = *beacons[static_cast<size_t>(
            hashed_share(1, slot) * static_cast<double>(beacons.size()))];
        if (const auto old =
                record_of(beacon,
                          beacon.burst_before(time_s - 2) -
                              static_cast<int64_t>(20 * hashed_share(2, slot)),
                          false))
            return *old;
    }
    processed_record filler{};
    for (size_t i = 0; i < filler.size(); ++i)
        filler[i] = static_cast<uint32_t>(hashed_share(3 + i, slot) * 0x7FFFFF);
    return filler;
}

} // namespace gr::emscan
