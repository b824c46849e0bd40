// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/geodesy.h>
#include <gnuradio/emscan/propagation/p1546.h>
#include <gnuradio/emscan/survey/analysis.h>
#include <memory>

namespace gr::emscan {

struct licensed_transmitter {
    std::string name;
    geo_position place;
    double freq_hz = missing; ///< without one it counts in any band, and on no frequency
    double bandwidth_hz = 0;
    double eirp_dbw = 0;
    double height_m = 30;
    double effective_height_m = missing;
    double azimuth_deg =
        missing; ///< with a beamwidth; otherwise it sends alike all round
    double beamwidth_deg = missing;
};

enum class land_model { usual, free_space, hata, p1546 };
/// "free-space", "hata" or "p1546". Throws input_error.
land_model parse_land_model(std::string_view name);

struct norm_options {
    land_model model =
        land_model::usual; ///< Hata from 30 to 3000 MHz, and free space elsewhere
    surroundings area = surroundings::suburban;
    std::shared_ptr<const p1546_curves> curves;
    double time_percent = 50;
    double sea_share = 0;
    double protection_db = 0; ///< for planning; it raises every norm
    double margin_db = 3;     ///< a level must pass its norm by this
};

/// The measuring station, as norms need it.
struct norm_receiver {
    geo_position place;
    double height_m = 10;
    double gain_dbi = 0; ///< for levels in dBm
    double beamwidth_deg = 360;
    double side_lobe_db = -15;
    double sector_deg = 10;
    double threshold_db = missing; ///< if missing, 10 dB over each measurement's noise
    level_unit unit = level_unit::dbm;
    /// For levels that come without a spectrum. With no RBW, all of a transmitter's power
    /// counts.
    double rbw_hz = missing;
    std::optional<frequency_band> band;

    /// The most that the antenna passes at an angle from its axis, with no nulls.
    double envelope_db(double off_axis_deg) const;
    bool faces(double off_axis_deg) const
    {
        return off_axis_deg <= std::max(beamwidth_deg, sector_deg) / 2;
    }
};

/// A licensed transmitter as the station should hear it.
struct expected_signal {
    const licensed_transmitter* source;
    course way;
    double level_db; ///< all its power, with the antenna pointed at it
};

/// An emission above its norm.
struct violation {
    /// "overpowered" where a licensed station in the beam has that frequency, and
    /// otherwise "unlicensed".
    std::string kind;
    size_t direction = 0; ///< an index into the scan
    double freq_hz = missing;
    frequency_band band{ missing, missing };
    double level_db = 0; ///< of its highest bin
    double excess_db = 0;
    std::vector<const licensed_transmitter*> stations;
};

struct direction_norm {
    /// SM.2454's: the highest level of a station in the sector, or else the threshold.
    double sector_norm_db = missing;
    /// The same, with the stations that the antenna also hears from outside the sector.
    double norm_db = missing;
    double deviation_db = missing; ///< of the peak from that
    /// "within", "quiet", "weak", "violation", or "spillover" from a violation in another
    /// direction. Empty for levels that are not calibrated.
    std::string verdict;
    std::vector<const licensed_transmitter*>
        stations; ///< behind the norm, the strongest first
    std::vector<violation> violations;
};

/// What a list of transmitters lets a station hear. Its functions are thread-safe.
class norm_set
{
public:
    /// Throws input_error.
    norm_set(std::vector<licensed_transmitter> transmitters,
             const norm_options& options,
             const norm_receiver& receiver);
    norm_set(const norm_set&) = delete;
    norm_set& operator=(const norm_set&) = delete;
    ~norm_set() = default;

    /// One measurement by itself, which cannot tell spillover. Without a pointing, the
    /// antenna is taken to hear all round.
    direction_norm judge(const measurement& entry) const;

    const norm_receiver& receiver() const { return d_receiver; }
    const norm_options& options() const { return d_options; }
    /// The strongest first.
    const std::vector<expected_signal>& signals() const { return d_signals; }
    const std::vector<std::string>& warnings() const { return d_warnings; }
    /// How far a typical listed transmitter stays above a level.
    double visibility_km(double level_db, double rbw_hz) const;

private:
    model_loss level_of(const licensed_transmitter& source, double distance_km) const;

    std::vector<licensed_transmitter> d_transmitters;
    norm_options d_options;
    norm_receiver d_receiver;
    std::vector<expected_signal> d_signals;
    std::vector<std::string> d_warnings;
};

struct norm_findings {
    std::shared_ptr<const norm_set> norms;
    std::vector<direction_norm> directions; ///< as the scan
    std::vector<violation> violations;      ///< each once, the worst first
    double visibility_km = missing;
};

/// What a survey says of its station; the rest is left as `given`. Notes on what had to
/// be guessed go to `warnings`. Throws input_error if it has no position.
norm_receiver receiver_of(const survey_analysis& analysis,
                          norm_receiver given,
                          std::vector<std::string>& warnings);

norm_findings apply_norms(const survey_analysis& analysis,
                          std::shared_ptr<const norm_set> norms);

} // namespace gr::emscan
