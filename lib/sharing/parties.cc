// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/geodesy.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/sharing/parties.h>

namespace gr::emscan {
namespace {

constexpr double earth_km = 6371;

} // namespace

double transmitter_class::share_db(double reference_hz) const
{
    return to_db(std::fmin(reference_hz, bandwidth_hz) /
                 (level_is == level_kind::eirp_per_ghz ? 1e9 : bandwidth_hz));
}

double transmitter_class::peak_eirp_dbm(double reference_hz) const
{
    return level_dbm.high + share_db(reference_hz) +
           (level_is == level_kind::power ? gain_dbi.high : 0);
}

reference_pattern
transmitter_class::antenna(pattern_kind kind, double peak_dbi, double freq_hz) const
{
    return with_context("transmitter " + in_quotes(name), [&] {
        return reference_pattern(
            { kind, peak_dbi, missing, beamwidth_deg, falls_to_120, freq_hz });
    });
}

sight_line passive_sensor::sight() const
{
    if (scan == scan_kind::limb)
        return sight_at(0);
    const double radius_km = earth_km + height_km;
    const double cosine = radius_km / earth_km * std::sin(to_rad(off_nadir_deg));
    if (!(cosine < 1))
        throw input_error(
            "the beam of " + in_quotes(name) +
            " misses the Earth; lower off_nadir_deg, or make its scan limb");
    const double elevation_rad = std::acos(cosine);
    return { to_deg(elevation_rad),
             radius_km * std::cos(to_rad(off_nadir_deg)) -
                 earth_km * std::sin(elevation_rad),
             gain_dbi };
}

sight_line passive_sensor::sight_at(double ground_km) const
{
    const double radius_km = earth_km + height_km;
    const double arc_rad = ground_km / earth_km;
    const double across_km = earth_km * std::sin(arc_rad);
    const double down_km = radius_km - earth_km * std::cos(arc_rad);
    const double nadir_rad = std::atan2(across_km, down_km);
    const double axis_deg = scan == scan_kind::limb
                                ? to_deg(std::asin((earth_km + tangent_km) / radius_km))
                                : off_nadir_deg;
    return { 90 - to_deg(arc_rad + nadir_rad),
             std::hypot(across_km, down_km),
             reference_pattern({ pattern_kind::rs1813, gain_dbi })
                 .gain_dbi(to_deg(nadir_rad) - axis_deg) };
}

double inhabitants_within(const std::vector<population_cell>& cells,
                          const geo_position& centre,
                          double footprint_km2)
{
    const double reach_km = std::sqrt(footprint_km2 / pi);
    double sum = 0;
    for (const auto& each : cells)
        if (110 * std::abs(each.place.lat_deg - centre.lat_deg) <= reach_km &&
            distance_km(centre, each.place) <= reach_km)
            sum += each.inhabitants;
    return sum;
}

} // namespace gr::emscan
