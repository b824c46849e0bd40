// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/base/units.h>
#include <algorithm>

namespace gr::emscan {

double quantile(std::vector<double> values, double fraction)
{
    const auto is_missing = [](double value) { return std::isnan(value); };
    values.erase(std::remove_if(values.begin(), values.end(), is_missing), values.end());
    if (values.empty())
        return missing;
    const double rank = fraction * static_cast<double>(values.size() - 1);
    const auto below = values.begin() + static_cast<ptrdiff_t>(rank);
    std::nth_element(values.begin(), below, values.end());
    const double part = rank - std::floor(rank);
    if (part == 0)
        return *below;
    return *below + part * (*std::min_element(below + 1, values.end()) - *below);
}

double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

double robust_sigma(std::vector<double> deviations)
{
    constexpr double median_of_half_normal = 0.6745;
    for (double& value : deviations)
        value = std::abs(value);
    return median(std::move(deviations)) / median_of_half_normal;
}

} // namespace gr::emscan
