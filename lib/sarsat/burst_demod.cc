// SPDX-License-Identifier: GPL-3.0-or-later
#include "biphase.h"
#include "burst_bits.h"
#include "burst_demod.h"
#include <gnuradio/emscan/base/phasor.h>
#include <Eigen/Cholesky>

namespace gr::emscan {
namespace {

constexpr double deviation_rad = 1.1;
// Noise does not reach this in a year, and a burst of 28 dB-Hz does.
constexpr double least_sync_sigmas = 6.5;
constexpr size_t decimation = 32;

/// The carrier's phase about one instant.
struct carrier_phase {
    double time_s = 0;
    Eigen::Vector3d terms = Eigen::Vector3d::Zero(); ///< cycles, Hz and Hz/s

    Eigen::Vector3d basis(double when_s) const
    {
        return { 1, when_s - time_s, (when_s - time_s) * (when_s - time_s) / 2 };
    }
    double cycles(double when_s) const { return terms.dot(basis(when_s)); }
    double freq_hz(double when_s) const
    {
        return terms[1] + terms[2] * (when_s - time_s);
    }
};

struct timed_sum {
    double time_s;
    phasor value;
};

/// Sums of a few milliseconds, each sample times `weight(index)`.
template <typename Weight>
std::vector<timed_sum> sums_of(const std::vector<iq_sample>& samples,
                               double rate_hz,
                               double from,
                               double to,
                               const Weight& weight)
{
    std::vector<timed_sum> sums;
    const auto end =
        static_cast<size_t>(std::clamp(to, 0.0, static_cast<double>(samples.size())));
    for (auto first = static_cast<size_t>(std::max(from, 0.0)); first + decimation <= end;
         first += decimation) {
        phasor sum;
        for (size_t i = first; i < first + decimation; ++i)
            sum += times(samples[i], weight(i));
        sums.push_back({ (static_cast<double>(first) + (decimation - 1) / 2.0) / rate_hz,
                         sum / double{ decimation } });
    }
    return sums;
}

/// Least squares on the phase, with `share(time)` of the carrier in each sum.
template <typename Share>
void polish(const std::vector<timed_sum>& sums, carrier_phase& phase, const Share& share)
{
    for (int round = 0; round < 4; ++round) {
        Eigen::Matrix3d information = Eigen::Matrix3d::Zero();
        Eigen::Vector3d pull = Eigen::Vector3d::Zero();
        phasor total;
        double weight = 0;
        for (const auto& [time_s, value] : sums) {
            const phasor left = times(value, turn(-phase.cycles(time_s)));
            const Eigen::Vector3d basis = phase.basis(time_s);
            information += share(time_s) * share(time_s) * basis * basis.transpose();
            pull += share(time_s) * left.imag() * basis;
            total += share(time_s) * left;
            weight += share(time_s) * share(time_s);
        }
        if (round == 0)
            phase.terms[0] += std::arg(total) / (2 * pi);
        else if (std::abs(total) > 0)
            phase.terms +=
                information.ldlt().solve(pull) * weight / (2 * pi * std::abs(total));
    }
}

/// The data leaves a fifth of the power in the carrier, so the whole burst helps to find
/// it.
carrier_phase
find_carrier(const std::vector<iq_sample>& samples, double rate_hz, double onset_s)
{
    const auto sums = sums_of(
        samples, rate_hz, onset_s * rate_hz, (onset_s + 0.42) * rate_hz, [](size_t) {
            return phasor(1);
        });
    const auto share = [&](double time_s) {
        return time_s < onset_s + beacon_preamble_s ? 1 : 0.6;
    };
    const double step_s = decimation / rate_hz;
    carrier_phase best{ onset_s + beacon_preamble_s / 2 };
    double most = 0;
    std::vector<phasor> turning(sums.size());
    std::vector<phasor> steps(sums.size());
    for (size_t i = 0; i < sums.size(); ++i)
        steps[i] = turn(-static_cast<double>(i) * step_s);
    for (int chirp = -150; chirp <= 150; chirp += 6) {
        carrier_phase trial{ best.time_s, { 0, -30, static_cast<double>(chirp) } };
        for (size_t i = 0; i < sums.size(); ++i)
            turning[i] = times(sums[i].value * share(sums[i].time_s),
                               turn(-trial.cycles(sums[i].time_s)));
        for (; trial.terms[1] <= 30; ++trial.terms[1]) {
            phasor total;
            for (size_t i = 0; i < sums.size(); ++i) {
                total += turning[i];
                turning[i] = times(turning[i], steps[i]);
            }
            if (std::norm(total) > most) {
                most = std::norm(total);
                best = trial;
            }
        }
    }
    polish(sums, best, share);
    return best;
}

/// The burst against its carrier.
struct arms {
    running_sum in_phase;
    running_sum quadrature;

    arms(const std::vector<iq_sample>& samples,
         double rate_hz,
         const carrier_phase& phase)
    {
        phasor value = turn(-phase.cycles(0));
        phasor step = turn(phase.cycles(0) - phase.cycles(1 / rate_hz));
        const phasor bend = turn(-phase.terms[2] / (rate_hz * rate_hz));
        for (const iq_sample& sample : samples) {
            const phasor left = times(sample, value);
            in_phase.add(left.real());
            quadrature.add(left.imag());
            value = times(value, step);
            step = times(step, bend);
        }
    }

    bit_meter meter() const
    {
        return
            [this](double from, double length) { return quadrature.bit(from, length); };
    }

    /// The rms of the bits that one arm would give.
    static double
    rms(const running_sum& arm, const bit_clock& clock, int first_bit, int last_bit)
    {
        double sum = 0;
        for (int bit = first_bit; bit <= last_bit; ++bit)
            sum += std::pow(arm.bit(clock.start_of(bit), clock.length), 2);
        return std::sqrt(sum / (last_bit - first_bit + 1));
    }
};

/// Takes the data off, so that all the burst's power measures its phase.
void fit_whole_burst(const std::vector<iq_sample>& samples,
                     double rate_hz,
                     const bit_clock& clock,
                     const beacon_bits& bits,
                     int last_bit,
                     double polarity,
                     carrier_phase& phase)
{
    const phasor high = std::polar(1.0, -polarity * deviation_rad);
    const auto undo = [&](size_t i) {
        const double place = (static_cast<double>(i) - clock.first) / clock.length;
        if (place < 0)
            return phasor(1);
        const auto half = static_cast<size_t>(2 * place);
        return bits.bit[std::min<size_t>(half / 2 + 1, 144)] == (half % 2 == 0)
                   ? high
                   : std::conj(high);
    };
    polish(sums_of(samples,
                   rate_hz,
                   clock.first - 0.15 * rate_hz,
                   clock.start_of(last_bit + 1),
                   undo),
           phase,
           [](double) { return 1.0; });
}

} // namespace

std::optional<beacon_burst> demodulate_burst(const std::vector<iq_sample>& samples,
                                             const stream_origin& origin,
                                             double onset_s)
{
    const double rate_hz = origin.rate_hz;
    carrier_phase phase = find_carrier(samples, rate_hz, onset_s);
    arms burst(samples, rate_hz, phase);
    const bit_meter meter = burst.meter();

    const double length = rate_hz / beacon_bit_rate_hz;
    bit_clock clock{ 0, length };
    sync_match sync;
    for (int step = -320; step <= 320; ++step) {
        const bit_clock trial{
            (onset_s + beacon_preamble_s) * rate_hz + step * length / 10, length
        };
        if (const sync_match match = match_sync(meter, trial); match.mean > sync.mean) {
            sync = match;
            clock = trial;
        }
    }
    // Data does not show in phase, which so gives the noise.
    if (sync.errors > 5 ||
        !(sync.mean * std::sqrt(24) >
          least_sync_sigmas * arms::rms(burst.in_phase, clock, -40, 112)))
        return std::nullopt;
    clock = refine_clock(meter, clock, 112, 1);
    const double carrier =
        burst.in_phase.mean(clock.first - 0.1 * rate_hz, 0.1 * rate_hz);
    const double residual = burst.in_phase.mean(clock.first, 112 * clock.length);
    sync = match_sync(meter, clock);
    if (sync.errors > 3 || sync.mean < 0.5 * carrier || carrier < 0.5 * sync.mean ||
        residual > 0.8 * carrier)
        return std::nullopt;

    int last_bit = 112;
    for (int round = 0; round < 2; ++round) {
        const soft_message heard(meter, clock, sync.polarity);
        const std::optional<bool> is_long = heard.decode().is_long;
        last_bit = is_long.value_or(arms::rms(burst.quadrature, clock, 113, 144) >
                                    0.7 * heard.mean)
                       ? 144
                       : 112;
        fit_whole_burst(
            samples, rate_hz, clock, heard.bits, last_bit, sync.polarity, phase);
        burst = arms(samples, rate_hz, phase);
        clock = refine_clock(meter, clock, last_bit, 0.1);
    }
    soft_message heard(meter, clock, sync.polarity);
    heard.bits.last = last_bit;
    const double middle_s =
        ((clock.first + clock.start_of(last_bit + 1)) / rate_hz - beacon_preamble_s) / 2;
    const double noise =
        std::max(arms::rms(burst.in_phase, clock, -40, last_bit), 1e-5 * carrier);
    return beacon_burst{ heard.decode(),
                         origin.start + to_ns(middle_s),
                         origin.center_hz + phase.freq_hz(middle_s),
                         to_db(std::pow(carrier / noise, 2) * beacon_bit_rate_hz / 2),
                         rate_hz / clock.length };
}

} // namespace gr::emscan
