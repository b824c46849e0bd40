// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/spectrum/fft.h>
#include <algorithm>
#include <vector>

namespace gr::emscan {

/// Where a stream's samples lie in time and frequency. Sample 0 is at `start`.
struct stream_origin {
    double rate_hz = 1;
    double center_hz = 0;
    utc_ns start = 0;
};

/// Something that takes a stream of IQ. One object serves one thread at a time.
class iq_consumer
{
public:
    virtual ~iq_consumer() = default;
    /// Comes before the first samples, and after any break. Throws input_error if the
    /// stream cannot be used.
    virtual void restart(const stream_origin& origin) = 0;
    virtual void push(const iq_sample* samples, size_t count) = 0;
    /// Gives up all that is still held.
    virtual void finish() = 0;
};

/// The nearest multiple of `step` whose other factors are 2, 3 and 5, which FFTW likes.
size_t smooth_size(double wanted, size_t step);

/// Cuts a stream into overlapping frames, however it arrives.
class frame_cutter
{
public:
    /// The first frame begins with `lead` zeros.
    frame_cutter(size_t size, size_t hop, size_t lead = 0)
        : d_samples(size), d_hop(hop), d_held(lead)
    {
    }

    /// Calls `take(samples)` for each whole frame.
    template <typename Take>
    void push(const iq_sample* samples, size_t count, Take&& take)
    {
        while (count > 0) {
            const size_t some = std::min(count, d_samples.size() - d_held);
            std::copy_n(samples, some, d_samples.data() + d_held);
            samples += some;
            count -= some;
            d_held += some;
            if (d_held < d_samples.size())
                return;
            d_held -= d_hop;
            take(static_cast<const iq_sample*>(d_samples.data()));
            std::copy_n(d_samples.data() + d_hop, d_held, d_samples.data());
        }
    }

private:
    std::vector<iq_sample> d_samples;
    size_t d_hop;
    size_t d_held;
};

/// The spectra of Hann frames that overlap by half, over a range of bins. A tone's phase
/// is that at its frame's middle. A frame that holds NaN or infinity comes out as zeros.
class short_time_fft
{
public:
    /// Bins are counted from the centre frequency, and `size` is even.
    short_time_fft(size_t size, int64_t first_bin, size_t bins, size_t lead = 0);

    /// Calls `take(bins)` for each frame.
    template <typename Take>
    void push(const iq_sample* samples, size_t count, Take&& take)
    {
        d_cutter.push(
            samples, count, [&](const iq_sample* frame) { take(transform(frame)); });
    }

private:
    const iq_sample* transform(const iq_sample* frame);

    frame_cutter d_cutter;
    fft d_fft;
    std::vector<float> d_window;
    int64_t d_first_bin;
    std::vector<iq_sample> d_bins;
};

} // namespace gr::emscan
