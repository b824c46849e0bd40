// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/base/units.h>
#include <optional>
#include <vector>

namespace gr::emscan {

/// How the dominant emission behaved while a spectrum was averaged.
enum class time_structure { unknown, steady, pulsed, chirp };

std::string to_string(time_structure structure);
time_structure parse_time_structure(std::string_view name);

/// Power against frequency. A bin holds linear power in `rbw_hz`, relative to `unit`;
/// NaN marks a bin that was not measured.
struct spectrum {
    std::optional<utc_ns> time; ///< of the first sample
    double duration_s = 0;
    double low_hz = 0; ///< centre of the first bin
    double bin_hz = 0;
    std::vector<double> axis_hz; ///< rising; only where the bins are unevenly spaced
    double rbw_hz = missing;     ///< noise bandwidth of a bin
    level_unit unit = level_unit::dbfs;

    std::vector<float> average;
    std::vector<float> max_hold; ///< empty where the source has none

    uint64_t frames = 0;
    double effective_averages = missing; ///< independent frames that `frames` are worth
    time_structure structure = time_structure::unknown;
    frequency_band unsteady_band; ///< where a pulsed or chirp structure was seen

    uint64_t gaps = 0;            ///< overflows and other breaks in the stream
    uint64_t bad_frames = 0;      ///< frames left out for holding NaN or infinity
    uint64_t clipped_samples = 0; ///< samples at the converter's limit

    size_t size() const { return average.size(); }
    double freq_hz(size_t bin) const
    {
        return axis_hz.empty() ? low_hz + bin_hz * static_cast<double>(bin)
                               : axis_hz[bin];
    }
    double high_hz() const { return size() == 0 ? low_hz : freq_hz(size() - 1); }
};

/// Throws input_error unless the arrays agree in length and the axis rises.
void require_consistent(const spectrum& data);

/// The half-open range of bins whose centres lie in `band`.
std::pair<size_t, size_t> bins_within(const spectrum& whole, const frequency_band& band);

/// The bins whose centres lie in `band`. Throws input_error if there are none.
spectrum crop(const spectrum& whole, const frequency_band& band);

/// Stores a rising axis: as a first bin and a spacing where that loses nothing.
void set_axis(spectrum& target, std::vector<double> axis_hz);

/// Whether two spectra have the same bins, to a tenth of one.
bool same_axis(const spectrum& a, const spectrum& b);

} // namespace gr::emscan
