// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/spectrum/window.h>
#include <numeric>

namespace gr::emscan {
namespace {

const std::vector<std::string>& window_names()
{
    static const std::vector<std::string> names{ "rectangular",     "hann",
                                                 "hamming",         "blackman",
                                                 "blackman-harris", "flattop" };
    return names;
}

std::vector<double> cosine_terms(window_kind kind)
{
    switch (kind) {
    case window_kind::hann:
        return { 0.5, -0.5 };
    case window_kind::hamming:
        return { 0.54, -0.46 };
    case window_kind::blackman:
        return { 0.42, -0.5, 0.08 };
    case window_kind::blackman_harris:
        return { 0.35875, -0.48829, 0.14128, -0.01168 };
    case window_kind::flattop:
        return { 0.21557895, -0.41663158, 0.277263158, -0.083578947, 0.006947368 };
    default:
        return { 1 };
    }
}

} // namespace

std::string to_string(window_kind kind)
{
    return window_names()[static_cast<size_t>(kind)];
}

window_kind parse_window(std::string_view name)
{
    // The spellings of SciPy and NumPy.
    const std::string lower = to_lower(name);
    if (lower == "rect" || lower == "boxcar" || lower == "none")
        return window_kind::rectangular;
    if (lower == "hanning")
        return window_kind::hann;
    if (lower == "blackmanharris" || lower == "blackman_harris")
        return window_kind::blackman_harris;
    return static_cast<window_kind>(choose("window", name, window_names()));
}

std::vector<float> make_window(window_kind kind, size_t size)
{
    const auto terms = cosine_terms(kind);
    const auto length = static_cast<double>(size);
    std::vector<float> window(size);
    for (size_t n = 0; n < size; ++n) {
        double value = 0;
        for (size_t k = 0; k < terms.size(); ++k)
            value += terms[k] * std::cos(2 * pi * static_cast<double>(k * n) / length);
        window[n] = static_cast<float>(value / (terms[0] * length));
    }
    return window;
}

double noise_bandwidth_bins(window_kind kind)
{
    const auto terms = cosine_terms(kind);
    const double ripple =
        std::inner_product(terms.begin() + 1, terms.end(), terms.begin() + 1, 0.0);
    return 1 + ripple / (2 * terms[0] * terms[0]);
}

std::vector<double> frame_correlations(const std::vector<float>& window, size_t hop)
{
    const auto overlap_at = [&](size_t shift) {
        const auto shifted = window.begin() + static_cast<ptrdiff_t>(shift);
        return std::inner_product(shifted, window.end(), window.begin(), 0.0);
    };
    const double energy = overlap_at(0);
    std::vector<double> correlations;
    for (size_t shift = hop; shift < window.size(); shift += hop)
        correlations.push_back(std::pow(overlap_at(shift) / energy, 2));
    return correlations;
}

double effective_averages(const std::vector<double>& correlations, size_t frames)
{
    const auto count = static_cast<double>(frames);
    double inflation = 1;
    for (size_t lag = 1; lag < frames && lag <= correlations.size(); ++lag)
        inflation += 2 * (1 - static_cast<double>(lag) / count) * correlations[lag - 1];
    return count / inflation;
}

} // namespace gr::emscan
