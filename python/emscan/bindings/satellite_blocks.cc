// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include <gnuradio/emscan/doppler_corrector.h>
#include <gnuradio/emscan/formats/elements_file.h>
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/pass_tracker.h>
#include <gnuradio/emscan/recording_sink.h>

namespace gr::emscan::python {
namespace {

void bind_tracker(py::module& module)
{
    const auto make = [](const std::string& elements,
                         const std::string& sat,
                         const std::string& site,
                         double freq_hz,
                         double rate_hz,
                         const std::string& start,
                         double interval_s,
                         double min_elevation_deg,
                         const std::string& mask,
                         const std::array<double, 4>& limits_deg,
                         double north_offset_deg,
                         double speed_deg_per_s,
                         double beamwidth_deg,
                         double dead_band_deg,
                         double min_interval_s) {
        return pass_tracker::make(
            { satellite_of(elements, sat, start),
              parse_position(site),
              horizon(min_elevation_deg,
                      mask.empty() ? std::vector<direction>() : read_horizon_mask(mask)),
              freq_hz,
              rate_hz,
              time_of(start),
              interval_s,
              { { limits_deg[0], limits_deg[1], limits_deg[2], limits_deg[3] },
                north_offset_deg,
                speed_deg_per_s,
                beamwidth_deg,
                dead_band_deg,
                min_interval_s } });
    };
    const rotator_mechanics usual;
    block_class<pass_tracker>(
        module,
        "pass_tracker",
        "Pointing, Doppler, rise and set, and rotator plans for one satellite.")
        .def(py::init(make),
             "elements"_a,
             "sat"_a,
             "site"_a,
             "freq_hz"_a = 0,
             "rate_hz"_a = 1,
             "start"_a = "",
             "interval_s"_a = 1,
             "min_elevation_deg"_a = 0,
             "mask"_a = "",
             "limits_deg"_a = std::array<double, 4>{ 0, 360, 0, 90 },
             "north_offset_deg"_a = 0,
             "speed_deg_per_s"_a = usual.speed_deg_per_s,
             "beamwidth_deg"_a = usual.beamwidth_deg,
             "dead_band_deg"_a = usual.dead_band_deg,
             "min_interval_s"_a = usual.min_interval_s)
        .def(
            "set_target",
            [](pass_tracker& self,
               const std::string& elements,
               const std::string& sat,
               const std::string& site,
               const std::string& time) {
                self.set_target(satellite_of(elements, sat, time), parse_position(site));
            },
            "elements"_a,
            "sat"_a,
            "site"_a,
            "time"_a = "")
        .def("set_freq_hz", &pass_tracker::set_freq_hz, "freq_hz"_a);
}

} // namespace

std::vector<element_set> sets_in(const std::string& elements)
{
    const elements_file file = read_elements(elements);
    for (const auto& warning : file.warnings)
        py::module::import("warnings").attr("warn")(warning);
    return file.sets;
}

element_set
satellite_of(const std::string& elements, const std::string& sat, const std::string& time)
{
    return find_satellite(sets_in(elements), sat, time_of(time).value_or(host_time()));
}

void bind_satellite_blocks(py::module& module)
{
    bind_tracker(module);
    block_class<doppler_corrector>(
        module,
        "doppler_corrector",
        "Takes a Doppler shift out of a stream, with no step in phase.")
        .def(py::init(&doppler_corrector::make), "rate_hz"_a, "wait_s"_a = 2);
    block_class<recording_sink>(module, "recording_sink", "Records IQ as SigMF.")
        .def(py::init([](const std::string& stem,
                         double rate_hz,
                         double center_hz,
                         bool as_floats,
                         bool live,
                         const std::string& description) {
                 return recording_sink::make(
                     { stem, rate_hz, center_hz, as_floats, live, {}, description });
             }),
             "stem"_a,
             "rate_hz"_a,
             "center_hz"_a = 0,
             "as_floats"_a = false,
             "live"_a = false,
             "description"_a = "")
        .def("set_center_hz", &recording_sink::set_center_hz, "center_hz"_a);
}

} // namespace gr::emscan::python
