// SPDX-License-Identifier: GPL-3.0-or-later
#include "time_structure.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/spectrum/averager.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr size_t probe_size = 32;
// The probe reads this many samples at the start of a spectrum, then one frame in
// `probe_stride`: a prime, so that it does not lock to a pulse train of 2^n samples.
constexpr uint64_t probe_head_samples = 16384;
constexpr uint64_t probe_stride = 127;

bool is_fast_size(size_t size)
{
    for (const size_t prime : { 2, 3, 5, 7 })
        while (size % prime == 0)
            size /= prime;
    return size == 1;
}

size_t hop_size(size_t fft_size, double overlap)
{
    require_range("the overlap", overlap, 0, 0.95);
    return static_cast<size_t>(
        std::max(1L, std::lround(static_cast<double>(fft_size) * (1 - overlap))));
}

} // namespace

size_t resolve_fft_size(const averager_settings& settings, double rate_hz)
{
    require_range("the sample rate in Hz", rate_hz, 1, 1e10);
    if (settings.rbw_hz == 0) {
        require_range("the FFT size",
                      static_cast<double>(settings.fft_size),
                      min_fft_size,
                      max_fft_size);
        return settings.fft_size;
    }
    const double one_bin_rbw_hz = noise_bandwidth_bins(settings.window) * rate_hz;
    require_range(
        fmt::format("at {} the resolution bandwidth in Hz", format_frequency(rate_hz)),
        settings.rbw_hz,
        one_bin_rbw_hz / max_fft_size,
        one_bin_rbw_hz / min_fft_size);
    const double ideal = one_bin_rbw_hz / settings.rbw_hz;
    size_t below = static_cast<size_t>(ideal / 2 + 1e-9) * 2;
    size_t above = below + 2;
    while (!is_fast_size(below))
        below -= 2;
    while (!is_fast_size(above))
        above += 2;
    return ideal * ideal <= static_cast<double>(below * above) ? below : above;
}

averager::averager(const averager_settings& settings, double rate_hz)
    : d_rate_hz(rate_hz),
      d_size(resolve_fft_size(settings, rate_hz)),
      d_hop(hop_size(d_size, settings.overlap)),
      d_window(settings.window),
      d_correlations(frame_correlations(make_window(d_window, d_size), d_hop)),
      d_bins(d_size, d_window),
      d_probe(probe_size, window_kind::hann)
{
    d_carry.reserve(d_size);
}

void averager::add_frame(const iq_sample* samples)
{
    if (d_frames * d_hop < probe_head_samples || d_frames % probe_stride == 0)
        for (size_t at = 0; at < d_hop && at + probe_size <= d_size; at += probe_size)
            d_probe.add(samples + at);
    d_bins.add(samples);
    ++d_frames;
}

size_t averager::push(const iq_sample* samples, size_t count, uint64_t frame_limit)
{
    // Only a frame that began in an earlier call is copied.
    size_t taken = 0;
    while (d_carry.size() > taken) {
        if (d_frames >= frame_limit)
            return taken;
        const size_t more = std::min(d_size - d_carry.size(), count - taken);
        d_carry.insert(d_carry.end(), samples + taken, samples + taken + more);
        taken += more;
        if (d_carry.size() < d_size)
            return taken;
        add_frame(d_carry.data());
        d_carry.erase(d_carry.begin(), d_carry.begin() + static_cast<ptrdiff_t>(d_hop));
    }
    size_t start = taken - d_carry.size();
    for (; d_frames < frame_limit && start + d_size <= count; start += d_hop) {
        add_frame(samples + start);
        taken = start + d_size;
    }
    if (d_frames < frame_limit)
        taken = count;
    d_carry.assign(samples + start, samples + taken);
    return taken;
}

spectrum averager::take(double center_hz, const std::optional<frequency_band>& band)
{
    const frame_statistics bins = d_bins.take();
    const frame_statistics probe = d_probe.take();
    const size_t center_bin = d_size / 2;

    spectrum result;
    result.bin_hz = d_rate_hz / static_cast<double>(d_size);
    result.low_hz = center_hz - result.bin_hz * static_cast<double>(center_bin);
    result.rbw_hz = result.bin_hz * noise_bandwidth_bins(d_window);
    result.duration_s =
        d_frames == 0 ? 0 : static_cast<double>(span(d_frames)) / d_rate_hz;
    result.frames = bins.frames;
    result.bad_frames = d_frames - bins.frames;
    result.effective_averages = effective_averages(d_correlations, bins.frames);
    result.average = bins.mean;
    result.max_hold = bins.maximum;
    d_frames = 0;

    const frequency_band whole{ result.low_hz, result.high_hz() };
    find_time_structure(result, band.value_or(whole), bins, probe);
    return band ? crop(result, *band) : result;
}

void averager::clear()
{
    d_bins.take();
    d_probe.take();
    d_carry.clear();
    d_frames = 0;
}

} // namespace gr::emscan
