// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <string>

namespace gr::emscan {

enum class pattern_kind { f699, f1245, rs1813, rs1813_peak, gaussian, isotropic };
std::string to_string(pattern_kind kind);
/// Takes "F.699" as well as "f699". Throws input_error.
pattern_kind parse_pattern(std::string_view name);

struct pattern_settings {
    pattern_kind kind = pattern_kind::isotropic;
    double gain_dbi = 0;
    /// Diameter over wavelength. If missing, it follows from the gain.
    double size_wavelengths = missing;
    double beamwidth_deg = missing; ///< of a Gaussian beam; if missing, from the gain
    /// The later form of F.699 and F.1245, above 70 GHz, whose side lobes fall on to 120
    /// degrees. SM.2450 uses the one that stops at 48.
    bool falls_to_120 = false;
    double freq_hz = missing; ///< needed only for F.699's form under 1 GHz
};

/// A rotationally symmetric pattern of ITU-R's.
class reference_pattern
{
public:
    /// Throws input_error.
    explicit reference_pattern(const pattern_settings& settings);

    /// From 0 to 180 degrees off the axis.
    double gain_dbi(double off_axis_deg) const;
    /// Beyond this angle the gain stays as it is.
    double flat_from_deg() const { return d_floor_deg; }
    /// Null unless the Recommendation is not stated for this frequency.
    const char* extrapolated_at(double freq_hz) const;

private:
    void shape_link(const pattern_settings& settings);

    pattern_kind d_kind;
    double d_peak_dbi;
    double d_curvature = 0; ///< dB for each square degree
    double d_lobe_deg = 0;  ///< where the main lobe ends
    double d_shelf_dbi = 0;
    double d_shelf_deg = 0;
    double d_slope_dbi = 0; ///< the side lobes' envelope at 1 degree
    double d_floor_deg = 0;
    double d_floor_dbi = 0;
    bool d_falls_to_120 = false;
};

} // namespace gr::emscan
