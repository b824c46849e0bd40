// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/propagation/p1546.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

double between_logs(double x, double x1, double y1, double x2, double y2)
{
    return y1 + (y2 - y1) * std::log(x / x1) / std::log(x2 / x1);
}

double knife_edge_db(double nu)
{
    return nu > -0.7806 ? 6.9 + 20 * std::log10(std::hypot(nu - 0.1, 1) + nu - 0.1) : 0;
}

double atan_deg(double ratio) { return to_deg(std::atan(ratio)); }

/// Where 0.6 of the first Fresnel zone is just clear.
double clearance_km(double mhz, double one_m, double other_m)
{
    one_m = std::max(one_m, 0.0);
    const double by_frequency = 3.89e-5 * mhz * one_m * other_m;
    const double by_horizon = 4.1 * (std::sqrt(one_m) + std::sqrt(other_m));
    return std::max(0.001, by_frequency * by_horizon / (by_frequency + by_horizon));
}

/// The Recommendation's own approximation, which its results depend on.
double inverse_q(double percent)
{
    if (percent > 50)
        return -inverse_q(100 - percent);
    const double s = std::sqrt(-2 * std::log(percent / 100));
    return s - (2.515517 + s * (0.802853 + s * 0.010328)) /
                   (1 + s * (1.432788 + s * (0.189269 + s * 0.001308)));
}

class prediction
{
public:
    prediction(const p1546_curves& curves, const p1546_path& path)
        : d_curves(curves),
          d_path(path),
          d_mhz(path.freq_hz / 1e6),
          d_km(path.land_km + path.sea_km),
          d_far_km(std::max(d_km, 1.0)),
          d_most_db(free_db(d_km, path.sea_km / d_km) +
                    20 * std::log10(d_km / slope_km(d_km)))
    {
        const double effective_m =
            std::isnan(path.effective_height_m) ? path.mast_m : path.effective_height_m;
        const double share =
            path.land_km == 0 ? 1 : std::clamp((d_km - 3) / 12, 0.0, 1.0);
        d_h1_m = std::min(3000.0,
                          std::isnan(path.h1_m)
                              ? path.mast_m + share * (effective_m - path.mast_m)
                              : path.h1_m);
    }

    double h1_m() const { return d_h1_m; }

    double field_db() const
    {
        double field_db = over_terrain_db(mixed_db()) + receiver_gain_db() +
                          20 * std::log10(d_far_km / slope_km(d_far_km));
        if (const double buried_m = d_path.transmitter_clutter_m - d_path.mast_m;
            !std::isnan(buried_m))
            field_db -=
                knife_edge_db(std::copysign(clutter_nu(std::abs(buried_m)), buried_m));
        const auto near_db = [&](double km) {
            return 106.9 - 20 * std::log10(slope_km(km));
        };
        if (d_km < 1)
            field_db = d_km <= 0.04 ? near_db(d_km)
                                    : between_logs(slope_km(d_km),
                                                   slope_km(0.04),
                                                   near_db(0.04),
                                                   slope_km(1),
                                                   field_db);
        if (d_path.location_percent != 50)
            field_db +=
                inverse_q(d_path.location_percent) *
                std::array{ 12, 10, 8, 8, 0 }.at(static_cast<size_t>(d_path.area));
        return std::min(field_db, d_most_db);
    }

private:
    struct figure {
        int mhz;
        int percent;
        p1546_zone zone;
    };

    double slope_km(double km) const
    {
        return std::hypot(km,
                          (d_path.mast_m + d_path.transmitter_ground_m -
                           d_path.receiver_m - d_path.receiver_ground_m) /
                              1e3);
    }
    double free_db(double km, double sea_share) const
    {
        return 106.9 - 20 * std::log10(km) +
               sea_share * 2.38 * (1 - std::exp(-km / 8.94)) *
                   std::log10(50 / d_path.time_percent);
    }
    double clutter_nu(double depth_m) const
    {
        return 0.0108 * std::sqrt(d_mhz * depth_m * atan_deg(depth_m / 27));
    }

    double tabulated_db(const figure& which, size_t column, double km) const
    {
        const auto& rows = d_curves.figures.at({ which.mhz, which.percent, which.zone });
        const auto after =
            std::partition_point(rows.begin() + 1, rows.end() - 1, [&](const auto& row) {
                return row.distance_km < km;
            });
        return between_logs(km,
                            (after - 1)->distance_km,
                            (after - 1)->fields_db.at(column),
                            after->distance_km,
                            after->fields_db.at(column));
    }

    double at_height_db(const figure& which, double km, double h1_m) const
    {
        const auto& heights_m = p1546_curves::heights_m;
        const auto upper = static_cast<size_t>(
            std::lower_bound(heights_m.begin() + 1, heights_m.end() - 1, h1_m) -
            heights_m.begin());
        const auto interpolated_db = [&](double at_km) {
            return between_logs(h1_m,
                                heights_m.at(upper - 1),
                                tabulated_db(which, upper - 1, at_km),
                                heights_m.at(upper),
                                tabulated_db(which, upper, at_km));
        };
        if (h1_m >= 10)
            return std::min(interpolated_db(km), d_most_db);

        const auto below_db = [&](double height_m) {
            return 6.03 - knife_edge_db((which.mhz == 100   ? 1.35
                                         : which.mhz == 600 ? 3.31
                                                            : 6.0) *
                                        atan_deg(-height_m / 9000));
        };
        const double ten_db = tabulated_db(which, 0, km);
        const double ground_db =
            ten_db + (ten_db - tabulated_db(which, 1, km) + below_db(-10)) / 2;
        const double low_db =
            ground_db + (h1_m < 0 ? below_db(h1_m) : 0.1 * h1_m * (ten_db - ground_db));
        if (which.zone == p1546_zone::land)
            return low_db;
        const double near_km = clearance_km(which.mhz, h1_m, 10);
        const double far_km = clearance_km(which.mhz, 20, 10);
        if (km < far_km)
            return km <= near_km ? d_most_db
                                 : between_logs(km,
                                                near_km,
                                                free_db(near_km, 1),
                                                far_km,
                                                interpolated_db(far_km));
        return low_db + far_km / km * (interpolated_db(km) - low_db);
    }

    double at_frequency_db(int percent, p1546_zone zone, double h1_m) const
    {
        const int low_mhz = d_mhz < 600 ? 100 : 600;
        const int high_mhz = d_mhz < 600 ? 600 : 2000;
        const auto usual_db = [&](double km) {
            return between_logs(d_mhz,
                                low_mhz,
                                at_height_db({ low_mhz, percent, zone }, km, h1_m),
                                high_mhz,
                                at_height_db({ high_mhz, percent, zone }, km, h1_m));
        };
        if (const double far_km = clearance_km(600, h1_m, 10);
            zone != p1546_zone::land && d_mhz < 100 && d_far_km < far_km) {
            const double near_km = clearance_km(d_mhz, h1_m, 10);
            return d_far_km <= near_km ? free_db(d_far_km, 1)
                                       : between_logs(d_far_km,
                                                      near_km,
                                                      free_db(near_km, 1),
                                                      far_km,
                                                      usual_db(far_km));
        }
        return d_mhz > 2000 ? std::min(usual_db(d_far_km), d_most_db)
                            : usual_db(d_far_km);
    }

    double in_zone_db(p1546_zone zone, double h1_m) const
    {
        const int rarer = d_path.time_percent < 10 ? 1 : 10;
        const int commoner = d_path.time_percent < 10 ? 10 : 50;
        const double share = (inverse_q(d_path.time_percent) - inverse_q(rarer)) /
                             (inverse_q(commoner) - inverse_q(rarer));
        return (1 - share) * at_frequency_db(rarer, zone, h1_m) +
               share * at_frequency_db(commoner, zone, h1_m);
    }

    double mixed_db() const
    {
        const double land_db =
            d_path.land_km > 0 ? in_zone_db(p1546_zone::land, d_h1_m) : 0;
        if (d_path.sea_km == 0)
            return land_db;
        const double sea_db =
            in_zone_db(d_path.is_warm_sea ? p1546_zone::warm_sea : p1546_zone::cold_sea,
                       d_h1_m < 1 ? 3 : d_h1_m);
        const double share = std::pow(1 - std::pow(d_path.land_km / d_km, 2.0 / 3),
                                      std::max(1.0, 1 + (sea_db - land_db) / 40));
        return land_db + share * (sea_db - land_db);
    }

    /// The receiver's clearance, and the floor that troposcatter sets.
    double over_terrain_db(double field_db) const
    {
        const double clearance_deg = d_path.receiver_clearance_deg;
        if (std::isnan(clearance_deg))
            return field_db;
        field_db += knife_edge_db(0.036 * std::sqrt(d_mhz)) -
                    knife_edge_db(0.065 * std::clamp(clearance_deg, 0.55, 40.0) *
                                  std::sqrt(d_mhz));
        if (std::isnan(d_path.transmitter_clearance_deg))
            return field_db;
        const double scatter_deg =
            std::max(0.0,
                     to_deg(d_far_km / (6370 * 4.0 / 3)) +
                         d_path.transmitter_clearance_deg + clearance_deg);
        const double lg_f = std::log10(d_mhz);
        return std::max(field_db,
                        24.4 - 20 * std::log10(d_far_km) - 10 * scatter_deg - 5 * lg_f +
                            2.5 * std::pow(lg_f - 3.3, 2) + 0.15 * 325 +
                            10.1 * std::pow(std::log10(50 / d_path.time_percent), 0.7));
    }

    double receiver_gain_db() const
    {
        const double height_m = d_path.receiver_m;
        const auto gain_db = [&](double from_m, double to_m) {
            return (3.2 + 6.2 * std::log10(d_mhz)) * std::log10(to_m / from_m);
        };
        if (d_path.area == surroundings::rural)
            return gain_db(10, height_m);
        if (d_path.area == surroundings::sea) {
            const double far_km = clearance_km(d_mhz, d_h1_m, 10);
            const double near_km = clearance_km(d_mhz, d_h1_m, height_m);
            if (height_m >= 10 || d_far_km >= far_km)
                return gain_db(10, height_m);
            return d_far_km <= near_km
                       ? 0
                       : between_logs(
                             d_far_km, near_km, 0, far_km, gain_db(10, height_m));
        }
        const double clutter_m = std::isnan(d_path.receiver_clutter_m)
                                     ? 5 + 5 * static_cast<int>(d_path.area)
                                     : d_path.receiver_clutter_m;
        const double seen_m = std::max(
            1.0, (1e3 * d_far_km * clutter_m - 15 * d_h1_m) / (1e3 * d_far_km - 15));
        return (height_m < seen_m ? 6.03 - knife_edge_db(clutter_nu(seen_m - height_m))
                                  : gain_db(seen_m, height_m)) -
               std::max(0.0, gain_db(seen_m, 10));
    }

    const p1546_curves& d_curves;
    const p1546_path& d_path;
    double d_mhz;
    double d_km;
    double d_far_km;
    double d_most_db;
    double d_h1_m;
};

} // namespace

void p1546_curves::require_complete() const
{
    for (const int mhz : { 100, 600, 2000 })
        for (const int percent : { 1, 10, 50 })
            for (const int zone : { 0, 1, 2 })
                if (const auto found =
                        figures.find({ mhz, percent, static_cast<p1546_zone>(zone) });
                    found == figures.end() || found->second.size() < 20 ||
                    found->second.front().distance_km > 1 ||
                    found->second.back().distance_km < 1000)
                    throw input_error(fmt::format(
                        "the figure for {} MHz, {} % and {} is missing, or does not run "
                        "from 1 to 1000 km",
                        mhz,
                        percent,
                        std::array{ "land", "cold sea", "warm sea" }.at(zone)));
}

model_loss p1546_loss(const p1546_curves& curves, const p1546_path& path)
{
    require_range("the frequency in Hz", path.freq_hz, 1e6, 1e11);
    require_range("the path's length in km", path.land_km + path.sea_km, 1e-6, 2.1e4);
    require_range("the length over land in km", path.land_km, 0, 2.1e4);
    require_range("the length over sea in km", path.sea_km, 0, 2.1e4);
    require_range("the percentage of time", path.time_percent, 0.01, 50);
    require_range("the percentage of locations", path.location_percent, 0.01, 99.99);
    require_range("the transmitter's height in m", path.mast_m, 0, 1e5);
    require_range("the receiver's height in m", path.receiver_m, 0.01, 1e5);
    const prediction made(curves, path);
    const bool is_at_sea = path.area == surroundings::sea;
    return { p1546_field_dbuv_per_m(made.field_db(), path.freq_hz),
             path.freq_hz < 30e6 || path.freq_hz > 4e9
                 ? "P.1546 is stated for 30 to 4000 MHz"
             : path.land_km + path.sea_km > 1000 ? "P.1546 is stated for up to 1000 km"
             : path.time_percent < 1 || std::abs(path.location_percent - 50) > 49
                 ? "P.1546 is stated for percentages from 1 to 99"
             : made.h1_m() >= 3000 ? "P.1546 is stated for transmitters under 3000 m"
             : path.receiver_m < (is_at_sea ? 3 : 1)
                 ? "P.1546 is stated for receivers from 1 m up, and 3 m at sea"
             : path.sea_km > 0 && made.h1_m() < 3
                 ? "P.1546 is stated for transmitters from 3 m up over the sea"
                 : nullptr };
}

} // namespace gr::emscan
