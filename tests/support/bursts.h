// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/sarsat/bursts.h>
#include <random>

/// A burst as C/S T.001 describes it, made without the simulator.
struct made_burst {
    gr::emscan::beacon_bits bits;
    double start_s = 0.3;
    double freq_hz = 0; ///< at its middle, from the stream's centre
    double chirp_hz_per_s = 0;
    double cn0_dbhz = 45;
    double bit_rate_hz = 400;
    double deviation_rad = 1.1;

    double middle_s() const { return start_s + (0.16 + bits.last / bit_rate_hz) / 2; }

    /// To a stream whose noise has a power of one.
    void add_to(std::vector<gr::emscan::iq_sample>& samples, double rate_hz) const
    {
        const double size = std::sqrt(std::pow(10, cn0_dbhz / 10) / rate_hz);
        for (auto i = static_cast<size_t>(std::ceil(start_s * rate_hz));
             i < samples.size();
             ++i) {
            const double time_s = static_cast<double>(i) / rate_hz;
            const double bit = (time_s - start_s - 0.16) * bit_rate_hz;
            if (bit >= bits.last)
                break;
            const double sign =
                bit < 0 ? 0
                : bits.bit[1 + static_cast<size_t>(bit)] == (bit - std::floor(bit) < 0.5)
                    ? 1
                    : -1;
            const double age_s = time_s - middle_s();
            samples[i] += std::polar(size,
                                     1 + sign * deviation_rad +
                                         2 * gr::emscan::pi * age_s *
                                             (freq_hz + chirp_hz_per_s * age_s / 2));
        }
    }
};

inline std::vector<gr::emscan::iq_sample> white_noise(size_t count,
                                                      std::mt19937_64& random)
{
    std::normal_distribution<float> normal(0, std::sqrt(0.5F));
    std::vector<gr::emscan::iq_sample> samples(count);
    for (auto& sample : samples)
        sample = { normal(random), normal(random) };
    return samples;
}

inline std::vector<gr::emscan::beacon_burst>
bursts_in(const std::vector<gr::emscan::iq_sample>& samples,
          double rate_hz,
          size_t chunk = 1 << 20)
{
    std::vector<gr::emscan::beacon_burst> found;
    gr::emscan::burst_finder finder([&](const auto& burst) { found.push_back(burst); });
    finder.restart({ rate_hz, 0, 0 });
    for (size_t first = 0; first < samples.size(); first += chunk)
        finder.push(&samples[first], std::min(chunk, samples.size() - first));
    finder.finish();
    return found;
}
