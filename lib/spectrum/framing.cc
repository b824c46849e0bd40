// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/spectrum/framing.h>
#include <gnuradio/emscan/spectrum/window.h>
#include <volk/volk.h>

namespace gr::emscan {

size_t smooth_size(double wanted, size_t step)
{
    const double count = wanted / static_cast<double>(step);
    size_t best = 1;
    const auto error = [&](size_t value) {
        return std::abs(static_cast<double>(value) - count);
    };
    const auto limit = static_cast<size_t>(2 * count);
    for (size_t twos = 1; twos <= limit; twos *= 2)
        for (size_t threes = twos; threes <= limit; threes *= 3)
            for (size_t value = threes; value <= limit; value *= 5)
                best = error(value) < error(best) ? value : best;
    return best * step;
}

short_time_fft::short_time_fft(size_t size, int64_t first_bin, size_t bins, size_t lead)
    : d_cutter(size, size / 2, lead),
      d_fft(size, fft::kind::repeatable),
      d_window(make_window(window_kind::hann, size)),
      d_first_bin(first_bin),
      d_bins(bins)
{
}

const iq_sample* short_time_fft::transform(const iq_sample* frame)
{
    // Swapping the halves puts the frame's middle at time zero.
    const size_t size = d_window.size();
    const auto half = static_cast<unsigned>(size / 2);
    volk_32fc_32f_multiply_32fc(d_fft.input() + half, frame, d_window.data(), half);
    volk_32fc_32f_multiply_32fc(
        d_fft.input(), frame + half, d_window.data() + half, half);
    d_fft.execute();

    const iq_sample* all = d_fft.output();
    if (!std::isfinite(std::norm(all[0]) + std::norm(all[1]))) {
        std::fill(d_bins.begin(), d_bins.end(), iq_sample());
        return d_bins.data();
    }
    const size_t first =
        static_cast<size_t>(d_first_bin + static_cast<int64_t>(size)) % size;
    const size_t before_wrap = std::min(d_bins.size(), size - first);
    std::copy_n(all + first, before_wrap, d_bins.data());
    std::copy_n(all, d_bins.size() - before_wrap, d_bins.data() + before_wrap);
    return d_bins.data();
}

} // namespace gr::emscan
