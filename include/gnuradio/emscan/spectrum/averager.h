// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/frame_accumulator.h>
#include <gnuradio/emscan/spectrum/spectrum.h>

namespace gr::emscan {

inline constexpr size_t min_fft_size = 16;
inline constexpr size_t max_fft_size = 1 << 20;

struct averager_settings {
    size_t fft_size = 1024; ///< ignored where rbw_hz is set
    double rbw_hz = 0;      ///< above zero: take the fast FFT size that comes nearest
    window_kind window = window_kind::hann;
    double overlap = 0.5; ///< the share of a frame that the next one repeats, 0 to 0.95
};

/// The FFT size that the settings mean at this rate. Throws input_error.
size_t resolve_fft_size(const averager_settings& settings, double rate_hz);

/// Gapless averaged spectra of a stream (Welch's method). A full-scale tone at a bin's
/// centre reads 0 dBFS, and noise reads as its power in the window's noise bandwidth.
/// How the stream is cut into calls never changes a result. Not thread-safe.
class averager
{
public:
    /// Throws input_error.
    averager(const averager_settings& settings, double rate_hz);

    size_t fft_size() const { return d_size; }
    /// Samples from the start of the first of `frames` frames to the end of the last.
    uint64_t span(uint64_t frames) const { return d_size + (frames - 1) * d_hop; }
    /// Frames since take(), those left out as bad included.
    uint64_t frames() const { return d_frames; }
    /// Samples already pushed that the next frame will start with.
    size_t pending() const { return d_carry.size(); }

    /// Takes samples until they run out or frames() reaches `frame_limit`, and returns
    /// how many it took.
    size_t push(const iq_sample* samples, size_t count, uint64_t frame_limit);

    /// Says that the next sample does not follow the last one, so no frame spans them.
    void interrupt() { d_carry.clear(); }

    /// The spectrum of the frames so far, cropped to `band`. All bins are NaN if no frame
    /// was good. Throws input_error if the band holds no bin.
    spectrum take(double center_hz, const std::optional<frequency_band>& band = {});
    /// Forgets all samples and frames.
    void clear();

private:
    void add_frame(const iq_sample* samples);

    double d_rate_hz;
    size_t d_size;
    size_t d_hop;
    window_kind d_window;
    std::vector<double> d_correlations;
    frame_accumulator d_bins;
    frame_accumulator d_probe; ///< very short frames, which resolve fast chirps
    std::vector<iq_sample> d_carry;
    uint64_t d_frames = 0;
};

} // namespace gr::emscan
