// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/statistics.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <boost/math/special_functions/gamma.hpp>
#include <algorithm>
#include <numeric>

namespace gr::emscan {
namespace {

using in_doubles =
    boost::math::policies::policy<boost::math::policies::promote_double<false>>;

const std::vector<std::string>& class_names()
{
    static const std::vector<std::string> names{ "unknown",  "quiet",  "narrowband",
                                                 "wideband", "pulsed", "chirp" };
    return names;
}

std::vector<float> finite_bins(const std::vector<float>& power)
{
    std::vector<float> finite;
    finite.reserve(power.size());
    std::copy_if(power.begin(), power.end(), std::back_inserter(finite), [](float value) {
        return std::isfinite(value);
    });
    return finite;
}

double mean_of_lowest_fifth(std::vector<float> power)
{
    const auto count = std::max<ptrdiff_t>(1, static_cast<ptrdiff_t>(power.size() / 5));
    std::nth_element(power.begin(), power.begin() + count - 1, power.end());
    return std::accumulate(power.begin(), power.begin() + count, 0.0) /
           static_cast<double>(count);
}

/// Past a million the scatter is 0.004 dB, and the gamma functions only get slow.
double gamma_shape(double effective_averages)
{
    return std::clamp(effective_averages, 1.0, 1e6);
}

double limit_over(double lowest_fifth, const std::vector<float>& power, double averages)
{
    if (std::isnan(averages))
        averages = apparent_averages(power);
    const double excursion =
        noise_excursion(averages, 1e-4 / static_cast<double>(power.size()));
    // Overlapped frames have a slightly longer tail than the gamma law.
    return lowest_fifth * from_db(noise_bias_db(averages)) *
           std::max(2.0, 1.15 * excursion);
}

/// Narrowband if nine tenths of the power above the noise sit in few bins.
emission_class steady_class(const std::vector<float>& power, double noise, double limit)
{
    std::vector<double> excess;
    for (const float value : power)
        if (value > limit)
            excess.push_back(value - noise);
    if (excess.empty())
        return emission_class::quiet;
    const size_t few = std::max<size_t>(4, power.size() / 50);
    if (excess.size() <= few)
        return emission_class::narrowband;
    const auto split = excess.begin() + static_cast<ptrdiff_t>(few);
    std::nth_element(excess.begin(), split, excess.end(), std::greater<>());
    const double in_few = std::accumulate(excess.begin(), split, 0.0);
    return in_few >= 9 * std::accumulate(split, excess.end(), 0.0)
               ? emission_class::narrowband
               : emission_class::wideband;
}

} // namespace

std::string to_string(emission_class kind)
{
    return class_names()[static_cast<size_t>(kind)];
}

emission_class parse_emission_class(std::string_view name)
{
    return static_cast<emission_class>(choose("class", name, class_names()));
}

double noise_bias_db(double effective_averages)
{
    if (std::isnan(effective_averages))
        return missing;
    // A noise bin follows a gamma law, whose partial mean is an incomplete gamma
    // function.
    const double shape = gamma_shape(effective_averages);
    const double edge = boost::math::gamma_p_inv(shape, 0.2, in_doubles());
    return -to_db(boost::math::gamma_p(shape + 1, edge, in_doubles()) / 0.2);
}

double noise_excursion(double effective_averages, double chance)
{
    require_range("the number of averages", effective_averages, 0, HUGE_VAL);
    const double shape = gamma_shape(effective_averages);
    return boost::math::gamma_q_inv(shape, chance, in_doubles()) / shape;
}

double apparent_averages(const std::vector<float>& power)
{
    // Three bins apart, because a window makes closer ones alike.
    std::vector<double> steps;
    for (size_t bin = 3; bin < power.size(); ++bin)
        steps.push_back(std::log(power[bin] / power[bin - 3]));
    const double variance = std::pow(robust_sigma(std::move(steps)), 2) / 2;
    // The logarithm of a gamma variable has a variance near 1 / shape.
    return std::isnan(variance) ? 1 : gamma_shape(1 / variance);
}

double signal_limit(const std::vector<float>& power, double effective_averages)
{
    const auto finite = finite_bins(power);
    return finite.empty()
               ? missing
               : limit_over(mean_of_lowest_fifth(finite), finite, effective_averages);
}

aggregates aggregate(const spectrum& input)
{
    const auto power = finite_bins(input.average);
    aggregates result;
    result.bins = power.size();
    result.missing_bins = input.size() - power.size();
    if (power.empty())
        return result;

    const double noise = mean_of_lowest_fifth(power);
    const float peak = *std::max_element(power.begin(), power.end());
    const auto peak_at = std::find(input.average.begin(), input.average.end(), peak);
    result.noise_db = to_db(noise);
    result.noise_corrected_db = result.noise_db + noise_bias_db(input.effective_averages);
    result.mean_db = to_db(std::accumulate(power.begin(), power.end(), 0.0) /
                           static_cast<double>(power.size()));
    result.peak_db = to_db(peak);
    result.peak_hz = input.freq_hz(static_cast<size_t>(peak_at - input.average.begin()));
    if (const auto held = finite_bins(input.max_hold); !held.empty())
        result.max_hold_db = to_db(*std::max_element(held.begin(), held.end()));

    if (input.structure == time_structure::pulsed)
        result.kind = emission_class::pulsed;
    else if (input.structure == time_structure::chirp)
        result.kind = emission_class::chirp;
    else
        result.kind = steady_class(
            power, noise, limit_over(noise, power, input.effective_averages));
    return result;
}

} // namespace gr::emscan
