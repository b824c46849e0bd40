// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <vector>

namespace gr::emscan {

/// The value below which `fraction` of the values lie, interpolated. NaNs are left out,
/// and with nothing left the answer is NaN.
double quantile(std::vector<double> values, double fraction);
double median(std::vector<double> values);

/// The standard deviation of zero-mean Gaussian values, from their median size.
double robust_sigma(std::vector<double> deviations);

} // namespace gr::emscan
