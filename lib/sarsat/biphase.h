// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

namespace gr::emscan {

/// Sums of a signal between any two instants, which are counted in samples.
class running_sum
{
public:
    void add(double value) { d_sums.push_back(d_sums.back() + value); }
    size_t size() const { return d_sums.size() - 1; }
    void drop(size_t count)
    {
        d_sums.erase(d_sums.begin(), d_sums.begin() + static_cast<ptrdiff_t>(count));
    }

    /// Sample n fills the time from n - 0.5 to n + 0.5, and there is silence outside.
    double until(double when) const
    {
        if (when <= -0.5)
            return d_sums.front();
        const auto whole = static_cast<size_t>(std::floor(when + 0.5));
        return whole >= size()
                   ? d_sums.back()
                   : d_sums[whole] + (when + 0.5 - static_cast<double>(whole)) *
                                         (d_sums[whole + 1] - d_sums[whole]);
    }
    double mean(double from, double length) const
    {
        return (until(from + length) - until(from)) / length;
    }
    /// The matched filter of biphase-L, where a one is high and then low.
    double bit(double from, double length) const
    {
        return (2 * until(from + length / 2) - until(from) - until(from + length)) /
               length;
    }

private:
    std::vector<double> d_sums{ 0 };
};

/// Finds the clock of the 2400 bit/s processed data stream, and gives its soft bits.
class stream_slicer
{
public:
    stream_slicer(double rate_hz, utc_ns start, std::function<void(float, utc_ns)> take);
    void push(const std::vector<float>& samples);
    void finish();

private:
    void slice_block();

    double d_rate_hz;
    utc_ns d_start;
    std::function<void(float, utc_ns)> d_take;
    double d_bit; ///< in samples
    running_sum d_signal;
    uint64_t d_dropped = 0;
    double d_block = 0; ///< where the next block begins, on the nominal clock
    double d_next = 0;  ///< and its first bit
    std::vector<double> d_scores;
};

} // namespace gr::emscan
