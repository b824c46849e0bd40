// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/angles.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/spectrum/calibration.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {

db_curve::db_curve(double value_db) : d_flat_db(value_db)
{
    require_range("a gain or loss in dB", value_db, -300, 300);
}

db_curve::db_curve(std::vector<std::pair<double, double>> points, std::string name)
    : d_points(std::move(points)), d_name(std::move(name))
{
    if (d_points.empty())
        throw input_error(d_name + " holds no points");
    for (const auto& [freq_hz, value_db] : d_points) {
        require_range(d_name + ": a frequency in Hz", freq_hz, 0, 1e13);
        require_range(d_name + ": a value in dB", value_db, -300, 300);
    }
    std::sort(d_points.begin(), d_points.end());
    d_points.erase(std::unique(d_points.begin(), d_points.end()), d_points.end());
    for (size_t i = 1; i < d_points.size(); ++i)
        if (d_points[i].first == d_points[i - 1].first)
            throw input_error(fmt::format("{} gives two values at {}",
                                          d_name,
                                          format_frequency(d_points[i].first)));
}

double db_curve::at(double freq_hz) const
{
    if (d_points.empty())
        return d_flat_db;
    const double low_hz = d_points.front().first;
    const double high_hz = d_points.back().first;
    if (!(freq_hz >= 0.98 * low_hz && freq_hz <= 1.02 * high_hz))
        throw input_error(
            fmt::format("{} covers {} to {}, but is needed at {}; extend the table",
                        d_name,
                        format_frequency(low_hz),
                        format_frequency(high_hz),
                        format_frequency(freq_hz)));
    if (freq_hz <= low_hz)
        return d_points.front().second;
    if (freq_hz >= high_hz)
        return d_points.back().second;
    const auto above =
        std::lower_bound(d_points.begin(), d_points.end(), std::pair(freq_hz, -HUGE_VAL));
    const auto below = above - 1;
    return below->second + (above->second - below->second) * (freq_hz - below->first) /
                               (above->first - below->first);
}

namespace {

constexpr double load_ohm = 50;

} // namespace

double antenna_factor_db_per_m(double gain_dbi, double freq_hz)
{
    constexpr double free_space_ohm = 376.730313;
    const double wavelength_m = speed_of_light_mps / freq_hz;
    return to_db(4 * pi * free_space_ohm / (load_ohm * wavelength_m * wavelength_m)) -
           gain_dbi;
}

void require_complete(const calibration& chain, level_unit unit)
{
    if (unit == level_unit::db)
        throw input_error("a receiver's levels are in dBFS, dBm or dBuV/m, not in dB");
    if (unit != level_unit::dbfs && !chain.full_scale_dbm)
        throw input_error(fmt::format("levels in {} need the receiver's calibration; "
                                      "make one with emscan calibrate",
                                      to_string(unit)));
    if (unit == level_unit::dbuv_per_m && !chain.antenna_factor_db_per_m &&
        !chain.antenna_gain_dbi)
        throw input_error("levels in dBuV/m need the antenna's gain or antenna factor");
}

double calibration_offset_db(const calibration& chain, level_unit unit, double freq_hz)
{
    require_complete(chain, unit);
    if (unit == level_unit::dbfs)
        return 0;
    const double to_dbm = chain.full_scale_dbm->at(freq_hz) -
                          chain.amplifier_gain_db.at(freq_hz) +
                          chain.cable_loss_db.at(freq_hz);
    if (unit == level_unit::dbm)
        return to_dbm;
    const double factor_db =
        chain.antenna_factor_db_per_m
            ? chain.antenna_factor_db_per_m->at(freq_hz)
            : antenna_factor_db_per_m(chain.antenna_gain_dbi->at(freq_hz), freq_hz);
    return to_dbm + 90 + to_db(load_ohm) + factor_db;
}

void calibrate(spectrum& target, const calibration& chain, level_unit unit)
{
    if (target.unit != level_unit::dbfs)
        throw input_error("only a spectrum in dBFS can be calibrated, and this is in " +
                          to_string(target.unit));
    if (unit == level_unit::dbfs)
        return;
    for (size_t bin = 0; bin < target.size(); ++bin) {
        const auto scale = static_cast<float>(
            from_db(calibration_offset_db(chain, unit, target.freq_hz(bin))));
        target.average[bin] *= scale;
        if (!target.max_hold.empty())
            target.max_hold[bin] *= scale;
    }
    target.unit = unit;
}

} // namespace gr::emscan
