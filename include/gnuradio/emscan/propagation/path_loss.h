// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <string>

namespace gr::emscan {

/// A model's answer. Each of them throws input_error where it has none at all.
struct model_loss {
    double loss_db = 0;
    /// Which input is beyond the range that the model is stated for; null if none is.
    const char* extrapolated = nullptr;
};

/// P.525.
double free_space_loss_db(double freq_hz, double distance_m);

/// The field at which an antenna of this gain gives this power, and the reverse.
double field_dbuv_per_m(double power_dbm, double freq_hz, double gain_dbi = 0);
inline double received_dbm(double field_dbuv_per_m_, double freq_hz, double gain_dbi = 0)
{
    return field_dbuv_per_m_ - field_dbuv_per_m(0, freq_hz, gain_dbi);
}

/// What is round the receiver.
enum class surroundings { rural, suburban, urban, dense_urban, sea };
surroundings parse_surroundings(std::string_view name);

/// The median loss of the extended Hata model (Report ITU-R SM.2028).
model_loss hata_loss(double freq_hz,
                     double distance_m,
                     double height_m,
                     double other_height_m,
                     surroundings area);

} // namespace gr::emscan
