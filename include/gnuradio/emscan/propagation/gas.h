// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/propagation/path_loss.h>
#include <vector>

namespace gr::emscan {

struct air_state {
    double dry_hpa = 0;
    double vapour_hpa = 0;
    double kelvin = 0;

    /// P.453's refractive index.
    double index() const;
};

inline constexpr double usual_humidity_g_per_m3 = 7.5;

/// P.835's mean annual atmosphere, up to 100 km. The humidity is that at sea level.
air_state reference_air(double height_m,
                        double humidity_g_per_m3 = usual_humidity_g_per_m3);

/// P.676's lines in one state of the air, ready for many frequencies.
class gas_lines
{
public:
    explicit gas_lines(const air_state& air);
    double oxygen_db_per_km(double freq_hz) const;
    double water_db_per_km(double freq_hz) const;
    double db_per_km(double freq_hz) const
    {
        return oxygen_db_per_km(freq_hz) + water_db_per_km(freq_hz);
    }

    struct line {
        double ghz, strength, width_ghz, mixing;
    };

private:
    air_state d_air;
    double d_debye_ghz = 0;
    std::vector<line> d_oxygen;
    std::vector<line> d_water;
};

struct gas_route {
    double elevation_deg = 90; ///< apparent, at the lower end
    double height_m = 0;       ///< of that end
    double top_m = 100e3;
    double humidity_g_per_m3 = usual_humidity_g_per_m3;
};

/// A path through the gases, line by line (P.676-13, Annex 1). Its functions are
/// thread-safe.
class gas_path
{
public:
    /// A refracted ray. Throws input_error if it meets the ground, or is trapped in a
    /// duct.
    explicit gas_path(const gas_route& route);
    /// A level path through one state of the air.
    gas_path(const air_state& air, double distance_m);

    /// Throws input_error.
    model_loss at(double freq_hz) const;
    /// On all cores.
    std::vector<double> losses_db(const std::vector<double>& freqs_hz) const;
    double bending_rad() const { return d_bending_rad; }

private:
    void add_ray(double low_km,
                 double high_km,
                 double elevation_deg,
                 double humidity_g_per_m3);

    std::vector<std::pair<gas_lines, double>> d_shells; ///< each with its length in km
    double d_bending_rad = 0;
};

} // namespace gr::emscan
