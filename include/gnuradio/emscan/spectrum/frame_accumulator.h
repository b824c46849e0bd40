// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/fft.h>
#include <gnuradio/emscan/spectrum/window.h>

namespace gr::emscan {

/// Statistics of the power in each bin over many frames, lowest frequency first.
struct frame_statistics {
    uint64_t frames = 0;
    std::vector<float> mean;
    std::vector<float> maximum;
    /// Spectral kurtosis (Nita and Gary, 2010): 1 for Gaussian noise, 0 for a steady
    /// tone, and 1/d - 1 for a strong one that is on for a fraction d of the frames.
    std::vector<float> kurtosis;
    /// Variance from frame to frame of the power summed over all bins.
    double total_variance = 0;
};

/// Window, FFT and per-bin sums in one pass that stays in the cache. Not thread-safe.
class frame_accumulator
{
public:
    frame_accumulator(size_t fft_size, window_kind window);

    /// Adds the frame that starts at `samples`. One with NaN or infinity in it is left
    /// out, and the answer is false.
    bool add(const iq_sample* samples);

    uint64_t frames() const { return d_frames; }
    /// The statistics so far. The next frame starts new ones.
    frame_statistics take();

private:
    void fold();

    size_t d_size;
    size_t d_stride; ///< between the three float totals
    fft d_fft;
    aligned_array<float> d_window;
    aligned_array<float> d_totals;
    std::vector<double> d_sum;
    std::vector<double> d_sum_of_squares;
    double d_total_sum = 0;
    double d_total_sum_of_squares = 0;
    uint64_t d_frames = 0;
};

/// The vector instructions that the accumulator chose on this processor.
std::string accumulator_instruction_set();

} // namespace gr::emscan
