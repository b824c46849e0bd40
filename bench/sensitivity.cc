// SPDX-License-Identifier: GPL-3.0-or-later
// Measures how often curves are found and bursts are decoded against C/N0, and what noise
// alone gives. It prints CSV, which plot_sensitivity.py draws.
#include "bursts.h"
#include <gnuradio/emscan/doppler/curve_finder.h>
#include <gnuradio/emscan/doppler/prediction.h>
#include <gnuradio/emscan/sarsat/bursts.h>
#include <gnuradio/emscan/sim/band_renderer.h>
#include <fmt/format.h>
#include <future>
#include <map>
#include <random>

using namespace gr::emscan;

namespace {

constexpr double rate_hz = 125e3;
const element_set satellite{
    99406, "", to_utc({ 2026, 6, 1 }), 14.215, 0.0002, 98.7, 212, 90, 270, 3e-5
};
const utc_ns start = to_utc({ 2026, 6, 1, 10, 38, 40 });

struct tally {
    int tries = 0;
    int hits = 0;
    int points = 0;
    double square_hz2 = 0;
};
using tallies = std::map<std::pair<std::string, int>, tally>;

void play(const std::vector<ground_transmitter>& transmitters,
          double length_s,
          uint64_t seed,
          iq_consumer& consumer)
{
    emitter source;
    source.satellite = satellite;
    source.repeater = repeater_scene{ {}, {}, transmitters };
    band_renderer band(source, rate_hz, start, seed);
    std::vector<iq_sample> samples(band_renderer::block_size);
    consumer.restart({ rate_hz, distress_band.center_hz(), start });
    for (int64_t block = 0;
         static_cast<double>(block * samples.size()) < length_s * rate_hz;
         ++block) {
        band.render(block, samples.data());
        consumer.push(samples.data(), samples.size());
    }
    consumer.finish();
}

std::vector<ground_transmitter>
scatter(int lowest_dbhz, int count, std::mt19937_64& random)
{
    const auto draw = [&](double low, double high) {
        return std::uniform_real_distribution<>(low, high)(random);
    };
    std::vector<ground_transmitter> all;
    for (int i = 0; i < count; ++i)
        all.push_back({ "",
                        transmitter_kind::carrier,
                        geo_position{ draw(44, 54), draw(-30, 12) },
                        draw(406.012e6, 406.088e6),
                        static_cast<double>(lowest_dbhz + i) });
    return all;
}

double error_hz(const ground_transmitter& truth, const curve_point& point)
{
    return point.freq_hz -
           truth.freq_hz *
               (1 + doppler_shift(sgp4(satellite), truth.position.value(), point.time));
}

/// Found means one curve of four minutes or more, as a usable fix needs.
void try_curves(uint64_t seed, int count, tallies& results)
{
    std::mt19937_64 random(seed);
    const auto transmitters = scatter(6, count, random);
    std::vector<doppler_curve> curves;
    curve_finder finder({ missing, distress_band },
                        { [&](const auto& found, const set_aside&) {
                            curves.insert(curves.end(), found.begin(), found.end());
                        } });
    play(transmitters, 720, seed, finder);
    const auto is_of = [](const doppler_curve& curve, const ground_transmitter& truth) {
        return 10 * std::count_if(curve.points.begin(),
                                  curve.points.end(),
                                  [&](const auto& each) {
                                      return std::abs(error_hz(truth, each)) < 15;
                                  }) >
               9 * static_cast<ptrdiff_t>(curve.points.size());
    };
    for (const auto& truth : transmitters) {
        tally& result = results[{ "curve", std::lround(truth.cn0_dbhz) }];
        ++result.tries;
        const auto found =
            std::find_if(curves.begin(), curves.end(), [&](const auto& each) {
                return each.points.back().time - each.points.front().time > to_ns(240) &&
                       is_of(each, truth);
            });
        if (found == curves.end())
            continue;
        ++result.hits;
        for (const auto& point : found->points)
            result.square_hz2 += std::pow(error_hz(truth, point), 2);
        result.points += static_cast<int>(found->points.size());
    }
    tally& strays = results[{
        count == 0 ? "false curves in noise" : "false curves among carriers", 0 }];
    ++strays.tries;
    for (const auto& curve : curves)
        strays.hits += std::any_of(transmitters.begin(),
                                   transmitters.end(),
                                   [&](const auto& truth) { return is_of(curve, truth); })
                           ? 0
                           : 1;
}

/// Bursts of both lengths, with any chirp, and any bit rate and deviation within the
/// limits.
void try_bursts(uint64_t seed, tallies& results)
{
    constexpr double narrow_rate_hz = 25e3;
    std::mt19937_64 random(seed);
    const auto draw = [&](double low, double high) {
        return std::uniform_real_distribution<>(low, high)(random);
    };
    for (int cn0_dbhz = 28; cn0_dbhz <= 40; ++cn0_dbhz)
        for (int i = 0; i < 20; ++i) {
            const made_burst sent{ test_beacon(
                                       227,
                                       random() & 0xFFFFFF,
                                       geo_position{ draw(-80, 80), draw(-180, 180) },
                                       i % 2 == 0),
                                   draw(0.2, 0.4),
                                   draw(-8e3, 8e3),
                                   draw(-100, 0),
                                   static_cast<double>(cn0_dbhz),
                                   draw(396, 404),
                                   draw(1, 1.2) };
            auto samples = white_noise(30'000, random);
            sent.add_to(samples, narrow_rate_hz);
            tally& result = results[{ "burst", cn0_dbhz }];
            ++result.tries;
            const beacon_message truth = decode_beacon(sent.bits);
            for (const auto& each : bursts_in(samples, narrow_rate_hz)) {
                tally& wrong = results[{ "wrong IDs", 0 }];
                ++wrong.tries;
                wrong.hits +=
                    each.message.is_damaged || each.message.hex_id == truth.hex_id ? 0
                                                                                   : 1;
                if (each.message.hex != truth.hex)
                    continue;
                ++result.hits;
                ++result.points;
                result.square_hz2 +=
                    std::pow(each.freq_hz - sent.freq_hz -
                                 sent.chirp_hz_per_s *
                                     (to_seconds(each.time.value()) - sent.middle_s()),
                             2);
            }
        }
}

tallies run_share(uint64_t parity)
{
    tallies results;
    for (uint64_t seed = 1 + parity; seed <= 60; seed += 2) {
        try_curves(seed, 15, results);
        try_bursts(seed, results);
        if (seed <= 20)
            try_curves(100 + seed, 0, results);
        if (seed > 2)
            continue;
        tally& strays = results[{ "false bursts in an hour", 0 }];
        burst_finder finder([&](const beacon_burst&) { ++strays.hits; });
        play({}, 3600, 200 + seed, finder);
        ++strays.tries;
    }
    return results;
}

} // namespace

int main()
{
    auto other = std::async(std::launch::async, run_share, 1);
    tallies results = run_share(0);
    for (const auto& [key, each] : other.get()) {
        tally& sum = results[key];
        sum = { sum.tries + each.tries,
                sum.hits + each.hits,
                sum.points + each.points,
                sum.square_hz2 + each.square_hz2 };
    }
    fmt::print("what,cn0_dbhz,tries,hits,rms_hz\n");
    for (const auto& [key, each] : results)
        fmt::print("{},{},{},{},{:.3f}\n",
                   key.first,
                   key.second,
                   each.tries,
                   each.hits,
                   std::sqrt(each.square_hz2 / std::max(each.points, 1)));
}
