// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/angles.h>
#include <complex>

namespace gr::emscan {

using phasor = std::complex<double>;

/// The unit phasor after so many cycles.
inline phasor turn(long double cycles)
{
    return std::polar(1.0, 2 * pi * static_cast<double>(cycles - std::floor(cycles)));
}

/// std::complex's own product tests for NaN at each step.
inline phasor times(const phasor& a, const phasor& b)
{
    return { a.real() * b.real() - a.imag() * b.imag(),
             a.real() * b.imag() + a.imag() * b.real() };
}

} // namespace gr::emscan
