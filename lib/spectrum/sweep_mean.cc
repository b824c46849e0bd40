// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/spectrum/sweep_mean.h>

namespace gr::emscan {

bool sweep_mean::accepts(const spectrum& sweep) const
{
    return d_count == 0 || (sweep.unit == d_first.unit && same_axis(d_first, sweep));
}

void sweep_mean::add(const spectrum& sweep)
{
    if (!accepts(sweep))
        throw input_error(
            "spectra with different frequencies or units cannot be averaged");
    if (d_count++ == 0) {
        d_first = sweep;
        d_sums.assign(sweep.size(), 0);
        d_counts.assign(sweep.size(), 0);
    } else {
        d_first.frames += sweep.frames;
        d_first.effective_averages += sweep.effective_averages;
        if (sweep.time && d_first.time)
            d_first.duration_s =
                to_seconds(*sweep.time - *d_first.time) + sweep.duration_s;
        if (d_first.max_hold.empty())
            d_first.max_hold = d_first.average;
    }
    const auto& highest = sweep.max_hold.empty() ? sweep.average : sweep.max_hold;
    for (size_t bin = 0; bin < sweep.size(); ++bin) {
        if (!std::isfinite(sweep.average[bin]))
            continue;
        d_sums[bin] += sweep.average[bin];
        ++d_counts[bin];
        if (!d_first.max_hold.empty())
            d_first.max_hold[bin] = std::fmax(d_first.max_hold[bin], highest[bin]);
    }
}

spectrum sweep_mean::take()
{
    for (size_t bin = 0; bin < d_first.size(); ++bin)
        d_first.average[bin] =
            static_cast<float>(d_counts[bin] > 0 ? d_sums[bin] / d_counts[bin] : missing);
    d_count = 0;
    return d_first;
}

} // namespace gr::emscan
