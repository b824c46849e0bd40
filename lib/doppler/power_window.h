// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/fft.h>
#include <vector>

namespace gr::emscan {

/// A few seconds of a spectrogram, in which a Doppler curve is nearly straight.
struct power_window {
    size_t capacity = 0; ///< of frames; a power of two
    size_t frames_per_row = 1;
    size_t bins = 0;
    double low_hz = 0; ///< the first bin's centre
    double bin_hz = 0;
    double frame_s = 0;
    double averages = 1; ///< a cell of noise has the variance 1 / averages
    /// How much more a sum across bins scatters than if they were independent.
    double correlation = 1.9;
    /// A line must stand this far over the floor, however significant it is.
    double least_excess = 0;
    bool may_pulse = true;
    double widest_new_bins = 64; ///< of a new line's kernel

    std::vector<double> times_s; ///< of each frame's middle
    std::vector<float> level;    ///< frame after frame; see normalise()
    /// As short_time_fft gives them, or empty.
    std::vector<iq_sample> amplitude;
    int64_t first_bin = 0; ///< counted from the centre frequency

    size_t frames() const { return times_s.size(); }
    double middle_s() const { return (times_s.front() + times_s.back()) / 2; }
    double duration_s() const { return static_cast<double>(frames()) * frame_s; }
    /// Frames from the middle.
    double age(size_t frame) const { return (times_s[frame] - middle_s()) / frame_s; }
    /// The level that the mean of `count` cells of noise passes as rarely as a Gaussian
    /// passes `sigmas`.
    double limit(double count, double sigmas) const;
};

/// A line through a window, in bins and frames from the window's middle.
struct line_path {
    double bin = 0;
    double slope = 0;
    double bend = 0;

    double at(double age) const { return bin + age * (slope + age * bend / 2); }
};

/// The noise under a window, in chunks of bins. It follows bursts from frame to frame,
/// and takes the higher side of an edge.
class noise_floor
{
public:
    noise_floor(const power_window& window, size_t chunk_bins);
    /// Divides by the floor. A frame without power reads 1.
    void normalise(power_window& window) const;
    float at(size_t frame, size_t bin) const
    {
        return d_power[frame * d_chunks + std::min(d_chunks - 1, bin / d_chunk_bins)];
    }

private:
    size_t d_chunks;
    size_t d_chunk_bins;
    std::vector<float> d_power;
};

/// For a spectrogram that does not say: from how cells change between frames.
double estimate_averages(const power_window& window);

} // namespace gr::emscan
