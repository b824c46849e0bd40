// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include <gnuradio/emscan/antenna_switch.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/position_source.h>
#include <gnuradio/emscan/rotator.h>
#include <gnuradio/emscan/scan_controller.h>

namespace gr::emscan::python {
namespace {

void bind_controller(py::module& module)
{
    const auto make = [](const std::string& pattern,
                         double step_deg,
                         double sky_step_deg,
                         double elevation_deg,
                         double start_deg,
                         double span_deg,
                         uint64_t average,
                         double rotator_settle_s,
                         double switch_settle_s,
                         double retune_settle_s,
                         int attempts,
                         const std::string& port,
                         const std::string& omni_port,
                         const std::string& terminator_port,
                         const std::string& band,
                         double rate_hz,
                         size_t fft_size,
                         double usable_fraction,
                         bool avoid_dc,
                         bool radio_reports,
                         double silence_timeout_s) {
        std::vector<scan_antenna> antennas{
            { "directional", antenna_role::directional, port }
        };
        if (!omni_port.empty())
            antennas.push_back({ "omni", antenna_role::omni, omni_port });
        if (!terminator_port.empty())
            antennas.push_back(
                { "terminator", antenna_role::terminator, terminator_port });
        if (antennas.size() > 1 && port.empty())
            throw input_error("with a reference on the switch, the directional antenna "
                              "needs a port too");
        scan_job job{
            plan_steps({ parse_scan_pattern(pattern),
                         step_deg,
                         sky_step_deg,
                         elevation_deg,
                         start_deg,
                         span_deg },
                       antennas),
            {},
            { average, rotator_settle_s, switch_settle_s, retune_settle_s, attempts }
        };
        if (const auto edges = band_of(band)) {
            if (rate_hz <= 0 || fft_size == 0)
                throw input_error(
                    "to cover a band, give the estimator's rate_hz and fft_size");
            job.tunings = plan_tunings(*edges,
                                       { rate_hz,
                                         rate_hz / static_cast<double>(fft_size),
                                         usable_fraction,
                                         avoid_dc });
        }
        return scan_controller::make(job, { radio_reports, silence_timeout_s });
    };
    const dwell_timing timing;
    block_class<scan_controller>(
        module, "scan_controller", "Runs an azimuth, hemisphere or combined scan.")
        .def(py::init(make),
             "pattern"_a = "azimuth",
             "step_deg"_a = 15,
             "sky_step_deg"_a = 0,
             "elevation_deg"_a = 0,
             "start_deg"_a = 0,
             "span_deg"_a = 360,
             "average"_a = timing.frames,
             "rotator_settle_s"_a = timing.rotator_settle_s,
             "switch_settle_s"_a = timing.switch_settle_s,
             "retune_settle_s"_a = timing.retune_settle_s,
             "attempts"_a = timing.attempts,
             "port"_a = "",
             "omni_port"_a = "",
             "terminator_port"_a = "",
             "band"_a = "",
             "rate_hz"_a = 0,
             "fft_size"_a = 0,
             "usable_fraction"_a = 0.75,
             "avoid_dc"_a = true,
             "radio_reports"_a = false,
             "silence_timeout_s"_a = 5)
        .def("abort",
             &scan_controller::abort,
             "reason"_a = "",
             py::call_guard<py::gil_scoped_release>());
}

void bind_rotator(py::module& module)
{
    const auto make = [](const std::string& driver,
                         const std::string& address,
                         double north_offset_deg,
                         double tolerance_deg,
                         maybe min_azimuth_deg,
                         maybe max_azimuth_deg,
                         maybe min_elevation_deg,
                         maybe max_elevation_deg,
                         bool feedback,
                         double speed_deg_per_s,
                         double stall_timeout_s,
                         double reconnect_timeout_s,
                         double stop_error_deg) {
        rotator_settings settings{ driver,
                                   address,
                                   north_offset_deg,
                                   tolerance_deg,
                                   or_missing(min_azimuth_deg),
                                   or_missing(max_azimuth_deg),
                                   or_missing(min_elevation_deg),
                                   or_missing(max_elevation_deg),
                                   feedback,
                                   speed_deg_per_s,
                                   stall_timeout_s,
                                   reconnect_timeout_s };
        settings.stop_error_deg = stop_error_deg;
        return rotator::make(settings);
    };
    const rotator_settings usual;
    block_class<rotator>(module, "rotator", "Points the antenna: sim, rotctld or manual.")
        .def(py::init(make),
             "driver"_a = usual.driver,
             "address"_a = usual.address,
             "north_offset_deg"_a = 0,
             "tolerance_deg"_a = usual.tolerance_deg,
             "min_azimuth_deg"_a = py::none(),
             "max_azimuth_deg"_a = py::none(),
             "min_elevation_deg"_a = py::none(),
             "max_elevation_deg"_a = py::none(),
             "feedback"_a = true,
             "speed_deg_per_s"_a = usual.speed_deg_per_s,
             "stall_timeout_s"_a = usual.stall_timeout_s,
             "reconnect_timeout_s"_a = usual.reconnect_timeout_s,
             "stop_error_deg"_a = 0)
        .def("set_north_offset_deg", &rotator::set_north_offset_deg, "offset_deg"_a);
}

void bind_switch(py::module& module)
{
    const switch_settings usual;
    block_class<antenna_switch>(
        module,
        "antenna_switch",
        "Selects an antenna: sim, radio, uhd-gpio, soapy-gpio, serial or tcp.")
        .def(py::init([](const std::string& driver,
                         const std::string& address,
                         int baud,
                         const std::string& line_end,
                         const std::string& reply,
                         const std::string& bank,
                         uint32_t mask) {
                 return antenna_switch::make(
                     { driver, address, baud, line_end, reply, bank, mask });
             }),
             "driver"_a = usual.driver,
             "address"_a = "",
             "baud"_a = usual.baud,
             "line_end"_a = usual.line_end,
             "reply"_a = "",
             "bank"_a = usual.bank,
             "mask"_a = 0);
}

void bind_position(py::module& module)
{
    const gps_settings usual;
    block_class<position_source>(
        module, "position_source", "The station's position: LAT,LON[,HEIGHT_M], or gpsd.")
        .def(py::init([](const std::string& position,
                         const std::string& address,
                         double max_age_s,
                         double fix_timeout_s) {
                 if (to_lower(position) == "gpsd")
                     return position_source::make(
                         gps_settings{ address, max_age_s, fix_timeout_s });
                 return position_source::make(parse_position(position));
             }),
             "position"_a,
             "address"_a = usual.address,
             "max_age_s"_a = usual.max_age_s,
             "fix_timeout_s"_a = usual.fix_timeout_s)
        .def(
            "set_position",
            [](position_source& self, const std::string& position) {
                self.set_position(parse_position(position));
            },
            "position"_a);
}

} // namespace

void bind_scan_blocks(py::module& module)
{
    bind_controller(module);
    bind_rotator(module);
    bind_switch(module);
    bind_position(module);
}

} // namespace gr::emscan::python
