// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/spectrum.h>

namespace gr::emscan {

/// A quantity in dB against frequency: one value, or a table read along straight lines.
class db_curve
{
public:
    db_curve(double value_db = 0);
    /// Points of (frequency in Hz, dB) in any order. `name` appears in errors. Throws
    /// input_error if there are none, or if one frequency has two values.
    db_curve(std::vector<std::pair<double, double>> points, std::string name);

    /// A table holds its end values for 2 % of the frequency beyond each end. Further
    /// out it knows nothing, and this throws input_error.
    double at(double freq_hz) const;

private:
    std::vector<std::pair<double, double>> d_points;
    double d_flat_db = 0;
    std::string d_name;
};

/// The chain from the antenna's terminals to the samples.
struct calibration {
    /// The input power in dBm that reads 0 dBFS. Without it nothing is calibrated.
    std::optional<db_curve> full_scale_dbm;
    db_curve amplifier_gain_db;
    db_curve cable_loss_db;
    /// For field strength, one of these two. The antenna factor wins.
    std::optional<db_curve> antenna_gain_dbi;
    std::optional<db_curve> antenna_factor_db_per_m;
};

/// The antenna factor of a 50 ohm antenna with this gain.
double antenna_factor_db_per_m(double gain_dbi, double freq_hz);

/// Throws input_error naming the part of the chain that `unit` needs and it lacks.
void require_complete(const calibration& chain, level_unit unit);

/// What to add to dBFS to get `unit`: dBm at the antenna's terminals, or dBuV/m at the
/// antenna. Throws input_error.
double calibration_offset_db(const calibration& chain, level_unit unit, double freq_hz);

/// Converts a spectrum from dBFS to `unit`. Throws input_error.
void calibrate(spectrum& target, const calibration& chain, level_unit unit);

} // namespace gr::emscan
