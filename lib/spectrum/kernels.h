// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>

/// The two passes round each FFT, in the widest vectors that the processor has.
/// Complex arrays are interleaved floats, and `size` counts complex values.
namespace gr::emscan::kernels {

/// Per-bin running totals of the frames' power.
struct totals {
    float* sum;
    float* sum_of_squares;
    float* maximum;
};

void apply_window(const float* samples, const float* window, float* out, size_t size);

/// Adds one transformed frame to the totals, and returns its power over all bins.
float accumulate(const float* bins, const totals& into, size_t size);

/// The instruction set in use, such as "AVX2".
const char* instruction_set();

} // namespace gr::emscan::kernels
