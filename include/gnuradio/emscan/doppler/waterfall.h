// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/base/units.h>
#include <vector>

namespace gr::emscan {

/// Linear power against frequency, averaged over a short time.
struct waterfall_row {
    utc_ns time = 0; ///< of its middle
    double duration_s = 0;
    double low_hz = 0; ///< the first bin's centre
    double bin_hz = 0;
    std::vector<float> power;
};

/// A picture of a whole pass, which stays under 1500 rows by merging them as it grows.
struct waterfall {
    static constexpr double step_db = 0.5;

    utc_ns start = 0;
    double row_s = 0;
    double low_hz = 0;
    double bin_hz = 0;
    size_t columns = 0;
    /// Row after row, in steps from `base_db`. Zero is a time that was not heard.
    std::vector<uint8_t> cells;
    double base_db = 0;

    size_t rows() const { return columns == 0 ? 0 : cells.size() / columns; }
    /// A row that is earlier than the first, or on other frequencies, is left out.
    void add(const waterfall_row& row);
    /// The median cell at a time, over a band. Missing if none was heard.
    double median_db(utc_ns time, const frequency_band& band) const;
    /// The median of those over the whole time.
    double usual_db(const frequency_band& band) const;
};

} // namespace gr::emscan
