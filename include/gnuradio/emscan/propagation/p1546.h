// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/propagation/path_loss.h>
#include <array>
#include <map>
#include <vector>

namespace gr::emscan {

enum class p1546_zone { land, cold_sea, warm_sea };

/// The ITU's tabulated fields for 1 kW ERP, which the user supplies
/// (docs/propagation.md).
struct p1546_curves {
    static constexpr std::array<double, 8> heights_m{ 10,  20,  37.5, 75,
                                                      150, 300, 600,  1200 };
    struct row {
        double distance_km;
        std::array<double, 8> fields_db;
    };
    /// By MHz, percent of time and zone. The rows' distances rise.
    std::map<std::tuple<int, int, p1546_zone>, std::vector<row>> figures;

    /// Throws input_error naming a figure that is missing or short.
    void require_complete() const;
};

/// Heights are in metres. What is missing takes the Recommendation's default, or is left
/// out.
struct p1546_path {
    double freq_hz = 0;
    double land_km = 0;
    double sea_km = 0;
    bool is_warm_sea = false;
    double time_percent = 50;
    double location_percent = 50;
    double mast_m = 30; ///< the transmitter over the ground
    double effective_height_m =
        missing; ///< over the ground 3 to 15 km out; the mast's, if missing
    double receiver_m = 10;
    surroundings area = surroundings::rural;
    double receiver_clutter_m = missing;
    double transmitter_clutter_m = missing;

    /// These come from a terrain profile, where there is one.
    double h1_m = missing;
    double transmitter_clearance_deg = missing;
    double receiver_clearance_deg = missing;
    double transmitter_ground_m = 0;
    double receiver_ground_m = 0;
};

/// Recommendation ITU-R P.1546-6, without its choice of terminals and its Annex 7.
model_loss p1546_loss(const p1546_curves& curves, const p1546_path& path);

/// For 1 kW ERP, with the Recommendation's own rounding.
inline double p1546_field_dbuv_per_m(double loss_db, double freq_hz)
{
    return 139.3 - loss_db + 20 * std::log10(freq_hz / 1e6);
}

} // namespace gr::emscan
