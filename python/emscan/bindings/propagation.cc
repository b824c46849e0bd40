// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include <gnuradio/emscan/formats/transmitter_list.h>
#include <gnuradio/emscan/propagation/clutter.h>
#include <gnuradio/emscan/propagation/gas.h>
#include <gnuradio/emscan/propagation/ra769.h>
#include <gnuradio/emscan/propagation/reference_patterns.h>
#include <pybind11/numpy.h>
#include <map>

namespace gr::emscan::python {
namespace {

/// Python shows each text once for each line that calls.
void warn_if(const char* extrapolated)
{
    if (extrapolated &&
        PyErr_WarnEx(PyExc_RuntimeWarning,
                     (std::string(extrapolated) + "; this is extrapolated").c_str(),
                     1) != 0)
        throw py::error_already_set();
}

double told(const model_loss& found)
{
    warn_if(found.extrapolated);
    return found.loss_db;
}

using numbers = py::array_t<double, py::array::c_style | py::array::forcecast>;

py::object over_frequencies(const gas_path& path, const numbers& freqs_hz)
{
    const std::vector<double> list(freqs_hz.data(), freqs_hz.data() + freqs_hz.size());
    for (size_t i = 0; i < list.size(); ++i)
        if (i == 0 || list[i] < 1e9 || list[i] > 1e12)
            told(path.at(list[i]));
    const std::vector<double> losses_db = path.losses_db(list);
    if (freqs_hz.ndim() == 0)
        return py::float_(losses_db[0]);
    return numbers(
        std::vector<py::ssize_t>(freqs_hz.shape(), freqs_hz.shape() + freqs_hz.ndim()),
        losses_db.data());
}

void bind_gas(py::module& module)
{
    py::class_<gas_path>(
        module,
        "gas_path",
        "A refracted path through the reference atmosphere (P.676, P.835).")
        .def(
            py::init(
                [](double elevation_deg, double height_m, double top_m, double humidity) {
                    return gas_path({ elevation_deg, height_m, top_m, humidity });
                }),
            "elevation_deg"_a = 90,
            "height_m"_a = 0,
            "top_m"_a = 100e3,
            "humidity_g_per_m3"_a = usual_humidity_g_per_m3)
        .def("loss_db", &over_frequencies, "freq_hz"_a)
        .def_property_readonly("bending_rad", &gas_path::bending_rad);
    module.def(
        "reference_air",
        [](double height_m, double humidity) {
            const air_state air = reference_air(height_m, humidity);
            return py::dict("dry_hpa"_a = air.dry_hpa,
                            "vapour_hpa"_a = air.vapour_hpa,
                            "kelvin"_a = air.kelvin);
        },
        "height_m"_a = 0,
        "humidity_g_per_m3"_a = usual_humidity_g_per_m3,
        "P.835's air, as arguments for gas_db_per_km.");
    module.def(
        "gas_db_per_km",
        py::vectorize(
            [](double freq_hz, double dry_hpa, double vapour_hpa, double kelvin) {
                return told(gas_path({ dry_hpa, vapour_hpa, kelvin }, 1e3).at(freq_hz));
            }),
        "freq_hz"_a,
        "dry_hpa"_a,
        "vapour_hpa"_a,
        "kelvin"_a);
}

void bind_land(py::module& module)
{
    module.def(
        "free_space_db", py::vectorize(free_space_loss_db), "freq_hz"_a, "distance_m"_a);
    module.def("hata_db",
               py::vectorize([](double freq_hz,
                                double distance_m,
                                double tx_m,
                                double rx_m,
                                std::string area) {
                   return told(hata_loss(
                       freq_hz, distance_m, tx_m, rx_m, parse_surroundings(area)));
               }),
               "freq_hz"_a,
               "distance_m"_a,
               "tx_height_m"_a = 30,
               "rx_height_m"_a = 10,
               "area"_a = "suburban");
    const auto predict = [](const p1546_curves* curves,
                            double freq_hz,
                            double land_km,
                            double sea_km,
                            bool warm_sea,
                            double time,
                            double locations,
                            double mast_m,
                            double effective_m,
                            double receiver_m,
                            std::string area,
                            double rx_clutter_m,
                            double tx_clutter_m,
                            double h1_m,
                            double tx_clearance_deg,
                            double rx_clearance_deg,
                            double tx_ground_m,
                            double rx_ground_m) {
        return told(p1546_loss(*curves,
                               { freq_hz,
                                 land_km,
                                 sea_km,
                                 warm_sea,
                                 time,
                                 locations,
                                 mast_m,
                                 effective_m,
                                 receiver_m,
                                 parse_surroundings(area),
                                 rx_clutter_m,
                                 tx_clutter_m,
                                 h1_m,
                                 tx_clearance_deg,
                                 rx_clearance_deg,
                                 tx_ground_m,
                                 rx_ground_m }));
    };
    py::class_<p1546_curves>(
        module,
        "p1546",
        "P.1546-6, from the table of its curves. NaN leaves an input out.")
        .def(py::init(&read_p1546_curves), "path"_a)
        .def("loss_db",
             py::vectorize(predict),
             "freq_hz"_a,
             "land_km"_a,
             "sea_km"_a = 0,
             "warm_sea"_a = false,
             "time_percent"_a = 50,
             "location_percent"_a = 50,
             "tx_height_m"_a = 30,
             "effective_height_m"_a = missing,
             "rx_height_m"_a = 10,
             "area"_a = "suburban",
             "rx_clutter_m"_a = missing,
             "tx_clutter_m"_a = missing,
             "h1_m"_a = missing,
             "tx_clearance_deg"_a = missing,
             "rx_clearance_deg"_a = missing,
             "tx_ground_m"_a = 0,
             "rx_ground_m"_a = 0);
}

} // namespace

void bind_propagation(py::module& parent)
{
    py::module module =
        parent.def_submodule("propagation",
                             "ITU-R's models, over NumPy arrays. One that is "
                             "extrapolated gives a RuntimeWarning.");
    bind_gas(module);
    bind_land(module);
    module.def(
        "terrestrial_clutter_db",
        py::vectorize([](double freq_hz, double distance_m, double percent, int edition) {
            return told(terrestrial_clutter_loss(freq_hz, distance_m, percent, edition));
        }),
        "freq_hz"_a,
        "distance_m"_a,
        "percent"_a = 50,
        "edition"_a = 1);
    module.def("slant_clutter_db",
               py::vectorize([](double freq_hz, double elevation_deg, double percent) {
                   return told(slant_clutter_loss(freq_hz, elevation_deg, percent));
               }),
               "freq_hz"_a,
               "elevation_deg"_a,
               "percent"_a = 50);
    module.def(
        "building_entry_db",
        py::vectorize(
            [](double freq_hz, double elevation_deg, double percent, bool efficient) {
                return told(
                    building_entry_loss(freq_hz, elevation_deg, percent, efficient));
            }),
        "freq_hz"_a,
        "elevation_deg"_a = 0,
        "percent"_a = 50,
        "efficient"_a = false);
    module.def(
        "ra769_power_dbw",
        py::vectorize(
            [](double freq_hz, double bandwidth_hz, double system_k, double time_s) {
                return ra769_threshold(freq_hz, bandwidth_hz, system_k, time_s).power_dbw;
            }),
        "freq_hz"_a,
        "bandwidth_hz"_a,
        "system_k"_a,
        "time_s"_a = 2000);
    module.def(
        "ra769_flux_dbw_per_m2",
        py::vectorize(
            [](double freq_hz, double bandwidth_hz, double system_k, double time_s) {
                return ra769_threshold(freq_hz, bandwidth_hz, system_k, time_s)
                    .flux_dbw_per_m2;
            }),
        "freq_hz"_a,
        "bandwidth_hz"_a,
        "system_k"_a,
        "time_s"_a = 2000);
    py::class_<reference_pattern>(
        module, "pattern", "f699, f1245, rs1813, rs1813-peak or gaussian.")
        .def(py::init([](const std::string& kind,
                         double gain_dbi,
                         maybe size,
                         maybe beamwidth_deg,
                         bool falls_to_120,
                         maybe freq_hz) {
                 const reference_pattern made({ parse_pattern(kind),
                                                gain_dbi,
                                                or_missing(size),
                                                or_missing(beamwidth_deg),
                                                falls_to_120,
                                                or_missing(freq_hz) });
                 warn_if(made.extrapolated_at(or_missing(freq_hz)));
                 return made;
             }),
             "kind"_a,
             "gain_dbi"_a,
             "size_wavelengths"_a = py::none(),
             "beamwidth_deg"_a = py::none(),
             "falls_to_120"_a = false,
             "freq_hz"_a = py::none())
        .def("gain_dbi", py::vectorize(&reference_pattern::gain_dbi), "off_axis_deg"_a);
}

} // namespace gr::emscan::python
