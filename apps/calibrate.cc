// SPDX-License-Identifier: GPL-3.0-or-later
#include "json_output.h"
#include "scan_run.h"
#include "spectrum_input.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/calibration_table.h>
#include <gnuradio/emscan/spectrum/tone.h>
#include <fmt/format.h>
#include <filesystem>

namespace gr::emscan::app {
namespace {

constexpr double least_tone_over_noise_db = 20;
constexpr double tuning_error = 150e-6; // of the cheapest crystals

class calibrate_command : public command
{
    void declare(flags& options) override
    {
        options.required("input",
                         "FILE",
                         d_path,
                         "A station file, or a recording made at the gain to calibrate");
        options.frequency(
            "--tone", d_tone_hz, 1, "Frequency of a known tone at the radio's input");
        options.number("--power", "DBM", d_power_dbm, -150, 30, "That tone's power");
        options.toggle(
            "--terminated",
            d_is_terminated,
            "Measure the receiver's own noise, with a matched load on its input");
        options.exclusive("--tone", "--terminated");
        options.optional(
            "--out", "FILE", d_table, "The table to add to (the station's calibration)");
        options.number("--gain",
                       "DB",
                       d_gain_db,
                       -50,
                       150,
                       "The gain at which a recording was made");
        declare_recording(options, d_input.hints);
    }

    void run() override
    {
        if (!d_is_terminated && std::isnan(d_tone_hz + d_power_dbm))
            throw input_error("give --tone and --power for a known tone, or --terminated "
                              "for the receiver's own noise");
        catch_interrupts();
        std::optional<station_file> file;
        if (ends_with(to_lower(d_path), ".toml")) {
            file = read_station_file(d_path, false);
            d_gain_db = file->setup.radio.gain_db;
            d_table = d_table.empty() ? file->calibration_path : d_table;
        }
        if (d_table.empty())
            throw input_error("name the table with --out, or with radio.calibration in "
                              "the station file");
        if (std::filesystem::exists(d_table))
            d_points = read_receiver_table(d_table);

        const spectrum data = file ? measure_station(*file) : measure_recording();
        if (data.unit != level_unit::dbfs)
            throw input_error(d_path + " holds levels, and calibration needs IQ samples");
        if (data.clipped_samples > 0)
            throw std::runtime_error(
                "the receiver clips; lower the tone's power or the gain");
        const json result = d_is_terminated ? note_noise(data) : note_tone(data);
        write_file(d_table, receiver_table_csv(d_points));
        if (wants_json)
            print_json(result);
        else
            print("Wrote " + d_table);
    }

    frequency_band tone_band(double rate_hz) const
    {
        const double reach_hz =
            std::min(rate_hz / 8, std::max(tuning_error * d_tone_hz, rate_hz / 50));
        return { d_tone_hz - reach_hz, d_tone_hz + reach_hz };
    }

    spectrum measure_station(station_file file) const
    {
        station& setup = file.setup;
        setup.analysis = { 4096 };
        setup.timing.frames = 500;
        if (!d_is_terminated)
            setup.band = tone_band(std::fmax(1e3, setup.radio.rate_hz));
        scan_antenna input = setup.main_antenna();
        for (const auto& antenna : setup.antennas)
            if (d_is_terminated && antenna.role == antenna_role::terminator)
                input = antenna;
        // In a simulated station, the generator or the load takes the antenna's place
        // too.
        scene& world = file.simulated.world;
        world.antennas = { { input.port, {}, d_is_terminated } };
        world.emitters.clear();
        if (!d_is_terminated)
            world.emitters.push_back(
                { "generator", emitter_kind::carrier, {}, d_tone_hz, d_power_dbm });
        return measure_in_place(setup, open_station_radio(file), input).data;
    }

    spectrum measure_recording()
    {
        const recording source = open_recording(d_path, d_input.hints);
        const double center_hz = source.captures.front().center_hz;
        if (std::isnan(center_hz))
            throw input_error(d_path +
                              ": nothing gives its centre frequency; give --center");
        const double reach_hz = source.rate_hz * radio_settings().usable_fraction / 2;
        d_input.analysis = { 4096 };
        d_input.band = d_is_terminated
                           ? frequency_band{ center_hz - reach_hz, center_hz + reach_hz }
                           : tone_band(source.rate_hz);
        d_input.clip_level = source.format.type == sample_format::number::floating
                                 ? 0
                                 : radio_settings().clip_level;
        return d_input.read_whole(d_path).data;
    }

    receiver_point& point_at(double freq_hz)
    {
        for (auto& each : d_points)
            if (std::abs(each.freq_hz - freq_hz) < 1 && each.is_for(d_gain_db) &&
                std::isnan(each.gain_db) == std::isnan(d_gain_db))
                return each;
        return d_points.emplace_back(receiver_point{ freq_hz, d_gain_db });
    }

    json note_tone(const spectrum& data)
    {
        const tone_reading tone = measure_tone(data);
        if (tone.over_noise_db < least_tone_over_noise_db)
            throw std::runtime_error(fmt::format(
                "no tone between {} and {}: the strongest line is {:.1f} dB over the "
                "noise, and {:g} dB are needed. Is the generator on?",
                format_frequency(data.low_hz),
                format_frequency(data.high_hz()),
                tone.over_noise_db,
                least_tone_over_noise_db));
        const double full_scale_dbm = point_at(d_tone_hz).full_scale_dbm =
            d_power_dbm - tone.power_db;
        const double error_ppm = 1e6 * (tone.freq_hz / d_tone_hz - 1);
        if (!wants_json)
            print(fmt::format("{:g} dBm at {} reads {:.2f} dBFS, {:+.2f} ppm off in "
                              "frequency: full scale is {:.2f} dBm",
                              d_power_dbm,
                              format_frequency(d_tone_hz),
                              tone.power_db,
                              error_ppm,
                              full_scale_dbm));
        return { { "freq_hz", d_tone_hz },
                 { "gain_db", d_gain_db },
                 { "level_dbfs", tone.power_db },
                 { "full_scale_dbm", full_scale_dbm },
                 { "frequency_error_ppm", error_ppm },
                 { "table", d_table } };
    }

    json note_noise(const spectrum& data)
    {
        const double freq_hz = std::round((data.low_hz + data.high_hz()) / 2e4) * 1e4;
        const double density_db = point_at(freq_hz).noise_dbfs_per_hz =
            noise_density_db(data);
        double dbm_per_hz = missing;
        try {
            dbm_per_hz = density_db + full_scale_curve(d_table, d_gain_db).at(freq_hz);
        } catch (const input_error&) {
            warn("the noise stays in dBFS until a tone near this frequency has been "
                 "measured at this gain");
        }
        const double figure_db = dbm_per_hz - thermal_noise_dbm_per_hz;
        if (!wants_json)
            print(fmt::format(
                "The receiver's noise at {} is {:.2f} dBFS/Hz{}",
                format_frequency(freq_hz),
                density_db,
                std::isnan(dbm_per_hz)
                    ? ""
                    : fmt::format(", or {:.2f} dBm/Hz: a noise figure of {:.1f} dB",
                                  dbm_per_hz,
                                  figure_db)));
        return { { "freq_hz", freq_hz },
                 { "gain_db", d_gain_db },
                 { "noise_dbfs_per_hz", density_db },
                 { "noise_dbm_per_hz", dbm_per_hz },
                 { "noise_figure_db", figure_db },
                 { "table", d_table } };
    }

    std::string d_path;
    std::string d_table;
    double d_tone_hz = missing;
    double d_power_dbm = missing;
    double d_gain_db = missing;
    bool d_is_terminated = false;
    spectrum_input d_input;
    std::vector<receiver_point> d_points;
};

} // namespace

std::unique_ptr<command> make_calibrate()
{
    return std::make_unique<calibrate_command>();
}

} // namespace gr::emscan::app
