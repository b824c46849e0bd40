// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/spectrum/tuning_plan.h>
#include <algorithm>

namespace gr::emscan {

std::vector<tuning> plan_tunings(const frequency_band& band, const tuning_limits& limits)
{
    require_range("the usable fraction", limits.usable_fraction, 0.1, 1);
    require_range("the bin width in Hz", limits.bin_hz, 1e-6, limits.rate_hz / 16);
    require_range("the band's width in Hz", band.width_hz(), 0, 1e12);
    // Everything below counts whole bins from the band's lower edge.
    const double bins = std::floor(band.width_hz() / limits.bin_hz + 1e-6) + 1;
    require_range("the number of bins in the band (use a wider rbw)", bins, 1, 4e6);
    const double fft_size = std::round(limits.rate_hz / limits.bin_hz);
    const double reach = std::max(
        1.0,
        std::min(std::floor(fft_size * limits.usable_fraction / 2), fft_size / 2 - 2));
    // The widest window spreads the spike over five bins, and flicker noise surrounds it.
    const double hole = std::max(5.0, std::ceil(fft_size * 0.002));
    const double patch_offset = std::max(3 * hole, std::round(fft_size * 0.02));
    const auto make = [&](double center, double first, double last, bool is_patch) {
        const auto at = [&](double bin) { return band.low_hz + bin * limits.bin_hz; };
        // Half a bin of margin, as the radio may land a little off the grid.
        return tuning{ at(center), { at(first - 0.5), at(last + 0.5) }, is_patch };
    };

    if (limits.avoid_dc && bins + patch_offset <= reach)
        return { make(-patch_offset, 0, bins - 1, false) };
    if (limits.avoid_dc && patch_offset + hole > reach)
        throw input_error("too few bins to step round the DC spike: use a narrower rbw, "
                          "or set avoid_dc = false");

    const double hops = std::ceil(bins / (2 * reach + 1));
    require_range("the number of hops (use a higher sample rate)", hops, 1, 2000);
    std::vector<tuning> plan;
    for (int hop = 0; hop < hops; ++hop) {
        const double first = std::round(bins * hop / hops);
        const double last = std::round(bins * (hop + 1) / hops) - 1;
        const double center = std::floor((first + last) / 2);
        plan.push_back(make(center, first, last, false));
        if (limits.avoid_dc)
            plan.push_back(make(center + patch_offset,
                                std::max(first, center - hole),
                                std::min(last, center + hole),
                                true));
    }
    return plan;
}

} // namespace gr::emscan
