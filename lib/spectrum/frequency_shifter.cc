// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/phasor.h>
#include <gnuradio/emscan/spectrum/frequency_shifter.h>
#include <algorithm>

namespace gr::emscan {

frequency_shifter::frequency_shifter(double rate_hz) : d_rate_hz(rate_hz)
{
    require_range("the sample rate in Hz", rate_hz, 1, 1e10);
}

void frequency_shifter::add(const frequency_ramp& ramp)
{
    require_range("the offset in Hz", ramp.freq_hz, -1e10, 1e10);
    require_range("its rate in Hz/s", ramp.rate_hz_per_s, -1e10, 1e10);
    while (!d_ramps.empty() && d_ramps.back().first_sample >= ramp.first_sample)
        d_ramps.pop_back();
    if (d_ramps.size() >= 1'000'000)
        throw input_error("too many offsets are waiting for their samples");
    d_ramps.push_back(ramp);
}

void frequency_shifter::apply(const iq_sample* in, iq_sample* out, size_t count)
{
    // The recurrence starts afresh this often, before rounding can build up.
    constexpr uint64_t longest_run = 4096;
    for (const uint64_t end = d_position + count; d_position < end;) {
        while (d_ramps.size() > 1 && d_ramps[1].first_sample <= d_position)
            d_ramps.pop_front();
        const frequency_ramp& ramp = d_ramps.front();
        const uint64_t run =
            std::min({ end,
                       d_position + longest_run,
                       d_ramps.size() > 1 ? d_ramps[1].first_sample : end }) -
            d_position;
        const double age_s =
            static_cast<double>(static_cast<int64_t>(d_position - ramp.first_sample)) /
            d_rate_hz;
        const double per_sample = (ramp.freq_hz + ramp.rate_hz_per_s * age_s) / d_rate_hz;
        const double per_sample2 = ramp.rate_hz_per_s / (d_rate_hz * d_rate_hz);

        phasor value = turn(-d_cycles);
        phasor step = turn(-per_sample - per_sample2 / 2);
        const phasor bend = turn(-per_sample2);
        for (uint64_t i = 0; i < run; ++i) {
            *out++ = iq_sample(times(value, *in++));
            value = times(value, step);
            step = times(step, bend);
        }
        const auto length = static_cast<double>(run);
        d_cycles = std::remainder(
            d_cycles + length * (per_sample + per_sample2 * length / 2), 1.0);
        d_position += run;
    }
}

} // namespace gr::emscan
