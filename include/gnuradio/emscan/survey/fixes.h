// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/geodesy.h>
#include <gnuradio/emscan/survey/bearings.h>

namespace gr::emscan {

/// A bearing from a known place.
struct sighting {
    int64_t survey = 0;
    geo_position from;
    bearing seen;
};

struct cross_fix {
    geo_position place;
    error_ellipse ellipse95;
    double freq_hz = missing;
    double crossing_deg = 0; ///< the widest angle between two of its bearings, up to 90
    std::vector<sighting> sightings;
    /// "ambiguous" if two bearings alone could be paired otherwise, "unconfirmed" if a
    /// further site hears that frequency from elsewhere, "no-frequency" if they could not
    /// be matched by one, and "shared" if a site hears several emitters on it.
    std::string caution;
};

struct fix_findings {
    std::vector<cross_fix> fixes; ///< the loudest first
    std::vector<std::string> refusals;
};

/// Crosses bearings that share a frequency. Those that cross at under 10 degrees, or
/// under six times their error, are refused. Each bearing serves one fix.
fix_findings find_fixes(const std::vector<sighting>& sightings);

} // namespace gr::emscan
