// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/spectrum.h>

namespace gr::emscan {

/// Averages spectra that share an axis, in linear power. A missing bin is left out of
/// that bin's mean alone.
class sweep_mean
{
public:
    size_t count() const { return d_count; }
    /// Whether `sweep` has the axis and the unit of those so far.
    bool accepts(const spectrum& sweep) const;
    /// Throws input_error for a sweep that it does not accept.
    void add(const spectrum& sweep);
    /// The mean so far, with the first sweep's time. The next sweep starts a new one.
    spectrum take();

private:
    spectrum d_first;
    std::vector<double> d_sums;
    std::vector<uint32_t> d_counts;
    size_t d_count = 0;
};

} // namespace gr::emscan
