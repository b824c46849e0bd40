// SPDX-License-Identifier: GPL-3.0-or-later
#include "uplink.h"
#include <gnuradio/emscan/base/phasor.h>

namespace gr::emscan {
namespace {

/// A test-coded beacon on the ground near by, with its frequency in kHz for a serial
/// number.
class direct_beacon : public waveform
{
public:
    direct_beacon(const emitter& source, uint64_t seed)
        : d_freq_hz(source.freq_hz),
          d_period_s(source.period_s < 1 ? 50 : source.period_s),
          d_first_s(0.2 + 0.2 * hashed_share(seed, 0) * (d_period_s - 1)),
          d_bits(test_beacon(
              227,
              static_cast<uint32_t>(std::fmod(std::abs(source.freq_hz) / 1e3, 1000)),
              std::nullopt))
    {
    }

    bool render(uint64_t block, const passband& view, iq_sample* out) override
    {
        const auto gain = static_cast<float>(view.gain(d_freq_hz));
        const long double start_s =
            static_cast<long double>(block * waveform_block) / view.rate_hz;
        const auto first_age_s = static_cast<double>(std::fmod(
            start_s + d_period_s - d_first_s, static_cast<long double>(d_period_s)));
        if (gain == 0 || (first_age_s > length_s &&
                          first_age_s + waveform_block / view.rate_hz < d_period_s))
            return false;
        phasor value = turn((d_freq_hz - view.center_hz) * start_s);
        const phasor step = turn((d_freq_hz - view.center_hz) / view.rate_hz);
        for (size_t i = 0; i < waveform_block; ++i, value = times(value, step)) {
            const double age_s = std::fmod(
                first_age_s + static_cast<double>(i) / view.rate_hz, d_period_s);
            out[i] = age_s < length_s ? gain * iq_sample(value) *
                                            burst_envelope(d_bits, age_s, length_s, 0)
                                      : iq_sample();
        }
        return true;
    }

private:
    static constexpr double length_s = 0.52;

    double d_freq_hz;
    double d_period_s;
    double d_first_s;
    beacon_bits d_bits;
};

} // namespace

std::unique_ptr<waveform> make_direct_beacon(const emitter& source, uint64_t seed)
{
    return std::make_unique<direct_beacon>(source, seed);
}

} // namespace gr::emscan
