// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/beams.h>
#include <gnuradio/emscan/survey/measurement.h>

namespace gr::emscan {

/// One emitter. Where the scan has spectra, `background_db` is the noise at its
/// frequency.
struct bearing : beam {
    double freq_hz = missing;
    std::optional<frequency_band> band; ///< within 10 dB of its top
    double power_db = missing;          ///< summed over that band
    emission_class kind = emission_class::unknown;
    size_t nearest = 0; ///< the closest pointing, as an index into the scan

    double excess_db() const { return level_db - background_db; }
};

/// A line that no direction explains: a receiver's spur, or a source very near by.
struct undirected_line {
    double freq_hz = 0;
    double level_db = 0;
    double excess_db = 0;
};

struct bearing_findings {
    std::vector<bearing> bearings; ///< largest excess first
    std::vector<undirected_line> undirected;
    std::vector<std::string> warnings;
};

/// Finds emitters by frequency and then by direction, or from the peak levels alone
/// where the measurements have no spectra on a common axis. All must have a pointing.
bearing_findings find_bearings(const std::vector<const measurement*>& scan,
                               const beam_options& options);

/// Whether two bearings agree within their uncertainty.
bool same_direction(const beam& a, const beam& b);

} // namespace gr::emscan
