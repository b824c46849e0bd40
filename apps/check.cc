// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "json_output.h"
#include "scan_run.h"
#include <gnuradio/emscan/antenna_switch.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/calibration_table.h>
#include <gnuradio/emscan/hardware/gps_receiver.h>
#include <gnuradio/emscan/hardware/relay.h>
#include <gnuradio/emscan/hardware/rotator_driver.h>
#include <gnuradio/emscan/spectrum/tone.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

// What Report ITU-R SM.2454 asks of a receiver for the navigation bands.
constexpr double required_noise_dbm_per_hz = -155;
constexpr double required_sensitivity_dbm = -115; // in 1 kHz
constexpr double sensitivity_over_noise_db = 10;

struct verdict {
    std::string status; ///< "ok", "warning" or "failed"
    std::string text;
};

class check_command : public command
{
    void declare(flags& options) override
    {
        options.required("station",
                         "STATION.toml",
                         d_path,
                         "The station. Its rotator is asked, but not moved");
    }

    void run() override
    {
        catch_interrupts();
        d_file = read_station_file(d_path);
        if (!wants_json)
            print(fmt::format("{:<12} {:<8} {}", "station file", "ok", d_path));
        attempt("rotator", [&] { return check_rotator(); });
        const bool can_switch = attempt("switch", [&] { return check_switch(); });
        attempt("position", [&] { return check_position(); });
        if (attempt("radio", [&] { return check_radio(can_switch); }))
            attempt("sensitivity", [&] { return check_sensitivity(); });

        if (wants_json)
            print_json({ { "ok", d_failed.empty() },
                         { "checks", d_checks },
                         { "noise_dbm_per_hz", d_noise_dbm_per_hz },
                         { "sensitivity_dbm", sensitivity_dbm() } });
        if (!d_failed.empty())
            throw std::runtime_error("these failed: " + join(d_failed, ", "));
    }

    /// One device's fault must not hide another's.
    bool attempt(const std::string& part, const std::function<verdict()>& check)
    {
        verdict result;
        try {
            result = check();
        } catch (const std::exception& error) {
            if (was_interrupted())
                throw std::runtime_error("interrupted");
            result = { "failed", error.what() };
            d_failed.push_back(part);
        }
        d_checks.push_back(
            { { "part", part }, { "status", result.status }, { "text", result.text } });
        if (!wants_json)
            print(fmt::format("{:<12} {:<8} {}", part, result.status, result.text));
        return result.status != "failed";
    }

    verdict check_rotator() const
    {
        const station& setup = d_file.setup;
        return { "ok",
                 make_rotator_driver(setup.rotator)
                     ->verify(plan_directions(setup.geometry), operator_patience()) };
    }

    verdict check_switch() const
    {
        const switch_settings& settings = d_file.setup.antenna_switch;
        std::optional<relay> box;
        if (settings.driver == "tcp" || settings.driver == "serial")
            box.emplace(settings);
        std::vector<std::string> ports;
        for (const auto& antenna : d_file.setup.antennas) {
            if (antenna.port.empty())
                return { "ok", "none: one antenna" };
            if (box)
                box->send(antenna.port, { was_interrupted });
            if (ends_with(settings.driver, "gpio"))
                parse_gpio_pins(antenna.port, settings.mask);
            ports.push_back(in_quotes(antenna.port));
        }
        return { "ok",
                 fmt::format("{}, ports {}{}",
                             settings.driver,
                             join(ports, ", "),
                             box && settings.reply.empty()
                                 ? "; sent, but no reply is expected"
                                 : "") };
    }

    verdict check_position() const
    {
        const station& setup = d_file.setup;
        std::optional<geo_position> place = setup.info.position;
        if (setup.gps) {
            gps_settings brief = *setup.gps;
            brief.fix_timeout_s = std::min(brief.fix_timeout_s, 10.0);
            place = gps_receiver(brief).position({ was_interrupted });
        }
        if (!place)
            return { "warning", "none is given, so the bearings cannot be put on a map" };
        return { "ok",
                 fmt::format("{}, {:.6f}, {:.6f}",
                             setup.gps ? "from gpsd" : "fixed",
                             place->lat_deg,
                             place->lon_deg) };
    }

    /// Measures the band on each antenna, which tries every tuning and every port.
    verdict check_radio(bool can_switch)
    {
        station_file file = d_file;
        station& setup = file.setup;
        setup.unit = level_unit::dbfs;
        setup.timing.frames = std::min<uint64_t>(setup.timing.frames, 100);
        if (!can_switch)
            setup.antenna_switch = {};
        verdict result{ "ok", "" };
        for (const auto& antenna : d_file.setup.antennas) {
            const station_radio radio = open_station_radio(file);
            const measurement entry = measure_in_place(setup, radio, antenna);
            if (result.text.empty())
                result.text = fmt::format("{} at {}, {} tunings",
                                          radio.state.name,
                                          format_frequency(radio.state.rate_hz),
                                          radio.tunings.size());
            const auto complain = [&](const std::string& what) {
                result = { "warning",
                           result.text + "; " + what + " on " + in_quotes(antenna.name) };
            };
            if (entry.levels.peak_db <= silence_db)
                throw device_error(radio.state.name + " sends nothing but zeros");
            if (entry.data.clipped_samples > 0)
                complain("lower the gain: it clips");
            if (entry.context.overflows + entry.data.gaps > 0)
                complain("lower the rate: it overflows");
            if (antenna.role == antenna_role::terminator ||
                (&antenna == &d_file.setup.main_antenna() && !d_is_terminated)) {
                d_noise_dbfs_per_hz = noise_density_db(entry.data);
                d_is_terminated = antenna.role == antenna_role::terminator;
            }
        }
        return result;
    }

    double sensitivity_dbm() const
    {
        return d_noise_dbm_per_hz + to_db(1e3) + sensitivity_over_noise_db;
    }

    verdict check_sensitivity()
    {
        const station& setup = d_file.setup;
        const calibration& chain = setup.main_antenna().chain;
        if (!chain.full_scale_dbm)
            return { "warning",
                     fmt::format("unknown: the noise is {:.1f} dBFS/Hz, and dBm needs "
                                 "emscan calibrate",
                                 d_noise_dbfs_per_hz) };
        d_noise_dbm_per_hz =
            d_noise_dbfs_per_hz +
            calibration_offset_db(chain, level_unit::dbm, setup.band.center_hz());
        const bool is_enough = d_noise_dbm_per_hz <= required_noise_dbm_per_hz &&
                               sensitivity_dbm() <= required_sensitivity_dbm;
        return {
            is_enough ? "ok" : "warning",
            fmt::format(
                "noise {:.1f} dBm/Hz {}, sensitivity {:.1f} dBm in 1 kHz; that {} the "
                "{:g} dBm/Hz and {:g} dBm that SM.2454 asks for the navigation bands",
                d_noise_dbm_per_hz,
                d_is_terminated ? "on the terminator" : "with the antenna's",
                sensitivity_dbm(),
                is_enough ? "meets" : "falls short of",
                required_noise_dbm_per_hz,
                required_sensitivity_dbm)
        };
    }

    std::string d_path;
    station_file d_file;
    json d_checks = json::array();
    std::vector<std::string> d_failed;
    double d_noise_dbfs_per_hz = missing;
    double d_noise_dbm_per_hz = missing;
    bool d_is_terminated = false;
};

} // namespace

std::unique_ptr<command> make_check() { return std::make_unique<check_command>(); }

} // namespace gr::emscan::app
