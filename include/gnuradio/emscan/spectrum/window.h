// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace gr::emscan {

/// Cosine-sum windows in their periodic form.
enum class window_kind { rectangular, hann, hamming, blackman, blackman_harris, flattop };

/// "rectangular", "hann", "hamming", "blackman", "blackman-harris" or "flattop".
std::string to_string(window_kind kind);
window_kind parse_window(std::string_view name);

/// Scaled to sum to one, so that a tone at a bin's centre keeps its power.
std::vector<float> make_window(window_kind kind, size_t size);

/// Equivalent noise bandwidth: 1.5 bins for Hann.
double noise_bandwidth_bins(window_kind kind);

/// Correlation between the powers that white noise gives in frames `hop`, 2 `hop`, ...
/// samples apart, for as long as they overlap.
std::vector<double> frame_correlations(const std::vector<float>& window, size_t hop);

/// How many independent frames `frames` overlapping ones are worth (Welch, 1967).
double effective_averages(const std::vector<double>& correlations, size_t frames);

} // namespace gr::emscan
