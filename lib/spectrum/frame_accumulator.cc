// SPDX-License-Identifier: GPL-3.0-or-later
#include "kernels.h"
#include <gnuradio/emscan/base/units.h>
#include <gnuradio/emscan/spectrum/frame_accumulator.h>
#include <algorithm>

namespace gr::emscan {
namespace {

// Float sums move into doubles this often, which bounds their error at 0.0002 dB.
constexpr uint64_t frames_per_fold = 512;

} // namespace

frame_accumulator::frame_accumulator(size_t fft_size, window_kind window)
    : d_size(fft_size),
      // Whole cache lines, and a few more, so that the totals do not share cache sets.
      d_stride((fft_size / 16 + 5) * 16),
      d_fft(fft_size, fft::kind::forward),
      d_window(fft_size),
      d_totals(3 * d_stride),
      d_sum(fft_size),
      d_sum_of_squares(fft_size)
{
    const auto weights = make_window(window, fft_size);
    std::copy(weights.begin(), weights.end(), d_window.data());
}

bool frame_accumulator::add(const iq_sample* samples)
{
    kernels::apply_window(reinterpret_cast<const float*>(samples),
                          d_window.data(),
                          reinterpret_cast<float*>(d_fft.input()),
                          d_size);
    d_fft.execute();
    // Bin 0 is the sum of all samples, so one test covers the frame.
    if (!std::isfinite(std::norm(d_fft.output()[0])))
        return false;
    float* totals = d_totals.data();
    const double power =
        kernels::accumulate(reinterpret_cast<const float*>(d_fft.output()),
                            { totals, totals + d_stride, totals + 2 * d_stride },
                            d_size);
    d_total_sum += power;
    d_total_sum_of_squares += power * power;
    if (++d_frames % frames_per_fold == 0)
        fold();
    return true;
}

void frame_accumulator::fold()
{
    float* totals = d_totals.data();
    for (size_t bin = 0; bin < d_size; ++bin) {
        d_sum[bin] += totals[bin];
        d_sum_of_squares[bin] += totals[d_stride + bin];
    }
    std::fill_n(totals, 2 * d_stride, 0.0F);
}

frame_statistics frame_accumulator::take()
{
    fold();
    const auto count = static_cast<double>(d_frames);
    frame_statistics result;
    result.frames = d_frames;
    result.mean.resize(d_size);
    result.maximum.resize(d_size);
    result.kurtosis.resize(d_size);
    float* maximum = d_totals.data() + 2 * d_stride;
    const double unbias = (count + 1) / (count - 1);
    size_t shifted = d_size / 2;
    for (size_t bin = 0; bin < d_size; ++bin, ++shifted) {
        if (shifted == d_size)
            shifted = 0;
        const double sum = d_sum[bin];
        result.mean[shifted] = static_cast<float>(sum / count);
        result.maximum[shifted] = maximum[bin];
        result.kurtosis[shifted] = static_cast<float>(
            d_frames > 1 && sum > 0
                ? unbias * (count * d_sum_of_squares[bin] / (sum * sum) - 1)
                : 0);
    }
    result.total_variance =
        d_total_sum_of_squares / count - std::pow(d_total_sum / count, 2);

    std::fill_n(maximum, d_size, 0.0F);
    std::fill(d_sum.begin(), d_sum.end(), 0.0);
    std::fill(d_sum_of_squares.begin(), d_sum_of_squares.end(), 0.0);
    d_total_sum = d_total_sum_of_squares = 0;
    d_frames = 0;
    return result;
}

std::string accumulator_instruction_set() { return kernels::instruction_set(); }

} // namespace gr::emscan
