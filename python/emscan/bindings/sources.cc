// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/radio_source.h>
#include <gnuradio/emscan/recording_source.h>
#include <gnuradio/emscan/scene_source.h>

namespace gr::emscan::python {
namespace {

/// Each item is the class itself, or a dict of its arguments.
template <typename Item>
std::vector<Item> items_of(const py::iterable& list)
{
    std::vector<Item> items;
    for (const py::handle each : list)
        items.push_back(py::isinstance<py::dict>(each)
                            ? py::type::of<Item>()(**each).template cast<Item>()
                            : each.cast<Item>());
    return items;
}

void bind_scene(py::module& module)
{
    const emitter usual;
    py::class_<emitter>(module,
                        "emitter",
                        "A carrier, noise, pulsed, chirp or beacon emitter in a scene.")
        .def(py::init([](const std::string& kind,
                         double freq_hz,
                         double azimuth_deg,
                         double elevation_deg,
                         double power_dbm,
                         double bandwidth_hz,
                         double period_s,
                         double duty,
                         const std::string& elements,
                         const std::string& sat) {
                 return emitter{ kind,
                                 parse_emitter_kind(kind),
                                 { azimuth_deg, elevation_deg },
                                 freq_hz,
                                 power_dbm,
                                 bandwidth_hz,
                                 period_s,
                                 duty,
                                 sat.empty()
                                     ? std::nullopt
                                     : std::optional(satellite_of(elements, sat, "")) };
             }),
             "kind"_a = "carrier",
             "freq_hz"_a = 0,
             "azimuth_deg"_a = 0,
             "elevation_deg"_a = 0,
             "power_dbm"_a = usual.power_dbm,
             "bandwidth_hz"_a = 0,
             "period_s"_a = usual.period_s,
             "duty"_a = usual.duty,
             "elements"_a = "",
             "sat"_a = "");

    py::class_<scene_antenna>(module,
                              "scene_antenna",
                              "An antenna in a scene. A beamwidth of 360 is isotropic.")
        .def(py::init([](const std::string& port,
                         double gain_dbi,
                         double beamwidth_deg,
                         double side_lobe_db,
                         bool terminated) {
                 return scene_antenna{ port,
                                       { gain_dbi, beamwidth_deg, side_lobe_db },
                                       terminated };
             }),
             "port"_a = "",
             "gain_dbi"_a = 0,
             "beamwidth_deg"_a = 360,
             "side_lobe_db"_a = -20,
             "terminated"_a = false);

    const auto make = [](double rate_hz,
                         double center_hz,
                         const py::iterable& emitters,
                         const py::iterable& antennas,
                         double noise_figure_db,
                         double full_scale_dbm,
                         maybe dc_spike_dbfs,
                         double flat_fraction,
                         double latency_s,
                         uint64_t seed,
                         const std::string& start,
                         double speed,
                         bool on_demand,
                         const std::string& site,
                         const std::string& scene_file) {
        scene world{ items_of<emitter>(emitters),
                     items_of<scene_antenna>(antennas),
                     noise_figure_db,
                     full_scale_dbm,
                     or_missing(dc_spike_dbfs),
                     flat_fraction,
                     latency_s,
                     seed,
                     parse_position(site) };
        std::optional<utc_ns> first = time_of(start);
        if (!scene_file.empty()) {
            const simulation given = read_station_file(scene_file, false).simulated;
            world.emitters.insert(world.emitters.end(),
                                  given.world.emitters.begin(),
                                  given.world.emitters.end());
            world.site = given.world.site;
            first = first ? first : given.start;
        }
        return scene_source::make(world, { rate_hz, center_hz, first, speed, on_demand });
    };
    const scene world;
    block_class<scene_source>(
        module, "scene_source", "A simulated radio on a simulated antenna.")
        .def(py::init(make),
             "rate_hz"_a,
             "center_hz"_a = 0,
             "emitters"_a = py::tuple(),
             "antennas"_a = py::tuple(),
             "noise_figure_db"_a = world.noise_figure_db,
             "full_scale_dbm"_a = world.full_scale_dbm,
             "dc_spike_dbfs"_a = py::none(),
             "flat_fraction"_a = 1,
             "latency_s"_a = 0,
             "seed"_a = 1,
             "start"_a = "",
             "speed"_a = 0,
             "on_demand"_a = false,
             "site"_a = "0,0",
             "scene_file"_a = "")
        .def("set_center_hz", &scene_source::set_center_hz, "center_hz"_a)
        .def("set_speed", &scene_source::set_speed, "speed"_a)
        .def(
            "set_emitters",
            [](scene_source& self,
               const py::iterable& emitters,
               const std::string& scene_file) {
                std::vector<emitter> all = items_of<emitter>(emitters);
                if (!scene_file.empty()) {
                    const scene given =
                        read_station_file(scene_file, false).simulated.world;
                    all.insert(all.end(), given.emitters.begin(), given.emitters.end());
                }
                self.set_emitters(all);
            },
            "emitters"_a,
            "scene_file"_a = "");
}

void bind_recording(py::module& module)
{
    block_class<recording_source>(
        module, "recording_source", "Plays a SigMF, WAV or raw recording once.")
        .def(py::init([](const std::string& path,
                         const std::string& format,
                         maybe rate_hz,
                         maybe center_hz,
                         const std::string& start,
                         size_t channel) {
                 const recording source = open_recording(path,
                                                         { format,
                                                           or_missing(rate_hz),
                                                           or_missing(center_hz),
                                                           time_of(start),
                                                           channel });
                 for (const auto& warning : source.warnings)
                     py::module::import("warnings").attr("warn")(warning);
                 return recording_source::make(source);
             }),
             "path"_a,
             "format"_a = "",
             "rate_hz"_a = py::none(),
             "center_hz"_a = py::none(),
             "start"_a = "",
             "channel"_a = 0);
}

void bind_radio(py::module& module)
{
    py::class_<radio_source, gr::hier_block2, gr::basic_block, radio_source::sptr>(
        module,
        "radio_source",
        "A uhd, soapy or zmq source that reads its settings back.")
        .def(py::init([](const std::string& driver,
                         double rate_hz,
                         double center_hz,
                         const std::string& args,
                         const std::string& address,
                         maybe gain_db,
                         maybe bandwidth_hz,
                         const std::string& port) {
                 return radio_source::make({ driver,
                                             args,
                                             address,
                                             rate_hz,
                                             center_hz,
                                             or_missing(gain_db),
                                             or_missing(bandwidth_hz),
                                             port });
             }),
             "driver"_a,
             "rate_hz"_a,
             "center_hz"_a,
             "args"_a = "",
             "address"_a = "",
             "gain_db"_a = py::none(),
             "bandwidth_hz"_a = py::none(),
             "port"_a = "")
        .def("close", &radio_source::close)
        .def("set_center_hz", &radio_source::set_center_hz, "center_hz"_a)
        .def("set_gain_db", &radio_source::set_gain_db, "gain_db"_a)
        .def("rate_hz", [](const radio_source& self) { return self.state().rate_hz; })
        .def("center_hz",
             [](const radio_source& self) { return self.state().center_hz; });
}

} // namespace

std::optional<utc_ns> time_of(const std::string& text)
{
    return text.empty() ? std::nullopt : std::optional(parse_time(text));
}

void bind_sources(py::module& module)
{
    bind_scene(module);
    bind_recording(module);
    bind_radio(module);
}

} // namespace gr::emscan::python
