// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/calibration.h>

namespace gr::emscan {

/// A table of a frequency column and a value column, such as a cable's loss. Frequencies
/// need a unit unless they are plainly in Hz. Throws input_error.
db_curve read_db_curve(const std::string& path);

/// One row of a receiver's calibration. Either result may be missing.
struct receiver_point {
    double freq_hz = 0;
    double gain_db = missing;        ///< the radio's setting
    double full_scale_dbm = missing; ///< the input power that reads 0 dBFS
    double noise_dbfs_per_hz = missing;

    /// A row that names no gain holds for any.
    bool is_for(double setting_db) const
    {
        return std::isnan(gain_db) || std::abs(gain_db - setting_db) < 0.01;
    }
};

/// Throws input_error.
std::vector<receiver_point> read_receiver_table(const std::string& path);
std::string receiver_table_csv(std::vector<receiver_point> points);

/// The receiver's own noise in dBFS/Hz at this gain, from the nearest row within a tenth
/// of the frequency. NaN if there is none.
double receiver_noise_dbfs_per_hz(const std::vector<receiver_point>& points,
                                  double freq_hz,
                                  double gain_db);

/// The full-scale power at this gain. Throws input_error if the table is for other gains:
/// a radio's gain steps are too inexact to scale from.
db_curve full_scale_curve(const std::string& path, double gain_db);

} // namespace gr::emscan
