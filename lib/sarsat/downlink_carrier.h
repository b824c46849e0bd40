// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/fft.h>
#include <optional>
#include <vector>

namespace gr::emscan {

/// The unwindowed spectrum of one frame, with bins counted from the centre frequency.
struct frame_spectrum {
    const iq_sample* bins;
    int64_t size;

    /// Zero outside the sampled band.
    iq_sample operator[](int64_t bin) const
    {
        return 2 * std::abs(bin) < size ? bins[bin < 0 ? bin + size : bin] : iq_sample();
    }
};

struct carrier_line {
    double bin = 0;
    double snr_bins = 0; ///< its power over that of the noise in a bin
};

/// Looks for the carrier between two bins.
class carrier_search
{
public:
    carrier_search(int64_t first_bin, int64_t last_bin)
        : d_first(first_bin), d_power(static_cast<size_t>(last_bin - first_bin + 1))
    {
    }

    /// The strongest line, unless that is the receiver's own at zero.
    std::optional<carrier_line> find(const frame_spectrum& spectrum);

private:
    float power(int64_t bin) const;
    int64_t strongest(int64_t first, int64_t last) const;

    int64_t d_first;
    std::vector<float> d_power;
};

} // namespace gr::emscan
