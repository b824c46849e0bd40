// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include <gnuradio/emscan/band_aggregate.h>
#include <gnuradio/emscan/campaign_sink.h>
#include <gnuradio/emscan/formats/calibration_table.h>
#include <gnuradio/emscan/formats/transmitter_list.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <gnuradio/emscan/spectrum_calibrator.h>
#include <gnuradio/emscan/spectrum_estimator.h>
#include <gnuradio/emscan/spectrum_stitcher.h>
#include <variant>

namespace gr::emscan::python {
namespace {

/// A value in dB, or the name of a table.
using curve_source = std::variant<double, std::string>;

db_curve curve_of(const curve_source& source)
{
    if (const auto* path = std::get_if<std::string>(&source))
        return read_db_curve(*path);
    return std::get<double>(source);
}

void bind_estimator(py::module& module)
{
    block_class<spectrum_estimator>(
        module, "spectrum_estimator", "Gapless averaged spectra, with max-hold, in dBFS.")
        .def(py::init([](double rate_hz,
                         double center_hz,
                         size_t fft_size,
                         double rbw_hz,
                         const std::string& window,
                         double overlap,
                         uint64_t average,
                         bool on_command,
                         const std::string& band,
                         double retune_guard_s,
                         double clip_level,
                         const std::string& source) {
                 return spectrum_estimator::make(
                     { rate_hz,
                       center_hz,
                       { fft_size, rbw_hz, parse_window(window), overlap },
                       average,
                       on_command,
                       band_of(band),
                       retune_guard_s,
                       clip_level },
                     parse_stream_source(source));
             }),
             "rate_hz"_a,
             "center_hz"_a = 0,
             "fft_size"_a = 1024,
             "rbw_hz"_a = 0,
             "window"_a = "hann",
             "overlap"_a = 0.5,
             "average"_a = 100,
             "on_command"_a = false,
             "band"_a = "",
             "retune_guard_s"_a = 0,
             "clip_level"_a = 0,
             "source"_a = "tagged")
        .def("fft_size", &spectrum_estimator::fft_size)
        .def("set_tuning", &spectrum_estimator::set_tuning, "rate_hz"_a, "center_hz"_a)
        .def(
            "set_analysis",
            [](spectrum_estimator& self,
               size_t fft_size,
               double rbw_hz,
               const std::string& window,
               double overlap,
               uint64_t average,
               const std::string& band) {
                self.set_analysis({ fft_size, rbw_hz, parse_window(window), overlap },
                                  average,
                                  band_of(band));
            },
            "fft_size"_a = 1024,
            "rbw_hz"_a = 0,
            "window"_a = "hann",
            "overlap"_a = 0.5,
            "average"_a = 100,
            "band"_a = "");
}

std::shared_ptr<norm_set> make_norms(const std::string& transmitters,
                                     const std::string& site,
                                     const std::string& unit,
                                     double antenna_height_m,
                                     double gain_dbi,
                                     double beamwidth_deg,
                                     double side_lobe_db,
                                     double step_deg,
                                     maybe threshold_db,
                                     const std::string& mapping,
                                     const std::string& model,
                                     const std::string& area,
                                     const std::string& p1546_table,
                                     double protection_db,
                                     double margin_db)
{
    transmitter_list list = read_transmitters(transmitters, mapping);
    const norm_options options{ model.empty() ? land_model::usual
                                              : parse_land_model(model),
                                parse_surroundings(area),
                                p1546_table.empty() ? nullptr
                                                    : std::make_shared<p1546_curves>(
                                                          read_p1546_curves(p1546_table)),
                                50,
                                0,
                                protection_db,
                                margin_db };
    auto norms = std::make_shared<norm_set>(std::move(list.transmitters),
                                            options,
                                            norm_receiver{ parse_position(site),
                                                           antenna_height_m,
                                                           gain_dbi,
                                                           beamwidth_deg,
                                                           side_lobe_db,
                                                           step_deg,
                                                           or_missing(threshold_db),
                                                           parse_level_unit(unit) });
    for (const auto& warnings : { list.warnings, norms->warnings() })
        for (const auto& warning : warnings)
            py::module::import("warnings").attr("warn")(warning);
    return norms;
}

void bind_aggregate(py::module& module)
{
    py::class_<norm_set, std::shared_ptr<norm_set>>(
        module, "norms", "What a list of licensed transmitters lets a station hear.")
        .def(py::init(&make_norms),
             "transmitters"_a,
             "site"_a,
             "unit"_a = "dBm",
             "antenna_height_m"_a = 10,
             "gain_dbi"_a = 0,
             "beamwidth_deg"_a = 360,
             "side_lobe_db"_a = -15,
             "step_deg"_a = 10,
             "threshold_db"_a = py::none(),
             "mapping"_a = "",
             "model"_a = "",
             "area"_a = "suburban",
             "p1546_table"_a = "",
             "protection_db"_a = 0,
             "margin_db"_a = 3);
    block_class<band_aggregate>(
        module,
        "band_aggregate",
        "Noise, mean, peak, class and threshold alarms of each spectrum.")
        .def(py::init([](maybe peak_db,
                         maybe mean_db,
                         maybe noise_db,
                         const std::string& band,
                         const std::shared_ptr<norm_set>& norms) {
                 const auto block = band_aggregate::make(
                     { or_missing(peak_db), or_missing(mean_db), or_missing(noise_db) },
                     band_of(band));
                 block->set_norms(norms);
                 return block;
             }),
             "peak_threshold_db"_a = py::none(),
             "mean_threshold_db"_a = py::none(),
             "noise_threshold_db"_a = py::none(),
             "band"_a = "",
             "norms"_a = py::none())
        .def(
            "set_norms",
            [](band_aggregate& self, const std::shared_ptr<norm_set>& norms) {
                self.set_norms(norms);
            },
            "norms"_a)
        .def(
            "set_band",
            [](band_aggregate& self, const std::string& band) {
                self.set_band(band_of(band));
            },
            "band"_a)
        .def(
            "set_thresholds",
            [](band_aggregate& self, maybe peak_db, maybe mean_db, maybe noise_db) {
                self.set_thresholds(
                    { or_missing(peak_db), or_missing(mean_db), or_missing(noise_db) });
            },
            "peak_threshold_db"_a = py::none(),
            "mean_threshold_db"_a = py::none(),
            "noise_threshold_db"_a = py::none());
}

std::map<std::string, calibration>
chain_of(const curve_source& full_scale_dbm,
         maybe gain_db,
         const curve_source& amplifier_db,
         const curve_source& cable_loss_db,
         const std::optional<curve_source>& antenna_gain_dbi)
{
    const auto* path = std::get_if<std::string>(&full_scale_dbm);
    return { { "",
               { path ? full_scale_curve(*path, or_missing(gain_db))
                      : curve_of(full_scale_dbm),
                 curve_of(amplifier_db),
                 curve_of(cable_loss_db),
                 antenna_gain_dbi ? std::optional(curve_of(*antenna_gain_dbi))
                                  : std::nullopt } } };
}

void bind_calibrator(py::module& module)
{
    block_class<spectrum_calibrator>(module,
                                     "spectrum_calibrator",
                                     "Turns spectra in dBFS into dBm or dBuV/m. Each "
                                     "part of the chain is a number or a table's path.")
        .def(py::init([](const curve_source& full_scale_dbm,
                         const std::string& unit,
                         maybe gain_db,
                         const curve_source& amplifier_db,
                         const curve_source& cable_loss_db,
                         const std::optional<curve_source>& antenna_gain_dbi) {
                 return spectrum_calibrator::make(parse_level_unit(unit),
                                                  chain_of(full_scale_dbm,
                                                           gain_db,
                                                           amplifier_db,
                                                           cable_loss_db,
                                                           antenna_gain_dbi));
             }),
             "full_scale_dbm"_a,
             "unit"_a = "dBm",
             "gain_db"_a = py::none(),
             "amplifier_db"_a = 0.0,
             "cable_loss_db"_a = 0.0,
             "antenna_gain_dbi"_a = py::none())
        .def(
            "set_calibration",
            [](spectrum_calibrator& self,
               const curve_source& full_scale_dbm,
               const std::string& unit,
               maybe gain_db,
               const curve_source& amplifier_db,
               const curve_source& cable_loss_db,
               const std::optional<curve_source>& antenna_gain_dbi) {
                self.set_chains(parse_level_unit(unit),
                                chain_of(full_scale_dbm,
                                         gain_db,
                                         amplifier_db,
                                         cable_loss_db,
                                         antenna_gain_dbi));
            },
            "Takes all six of the block's arguments.");
}

void bind_sink(py::module& module)
{
    block_class<campaign_sink>(
        module, "campaign_sink", "Stores each measurement in a campaign file.")
        .def(py::init([](const std::string& path,
                         const std::string& site,
                         const std::string& position,
                         maybe antenna_height_m,
                         maybe beamwidth_deg,
                         bool simulated,
                         int64_t survey_id) {
                 survey_info info{ survey_id,
                                   site,
                                   position.empty()
                                       ? std::nullopt
                                       : std::optional(parse_position(position)),
                                   or_missing(antenna_height_m),
                                   or_missing(beamwidth_deg) };
                 info.simulated = simulated;
                 return campaign_sink::make(path, info);
             }),
             "path"_a,
             "site"_a = "",
             "position"_a = "",
             "antenna_height_m"_a = py::none(),
             "beamwidth_deg"_a = py::none(),
             "simulated"_a = false,
             "survey_id"_a = 0);
}

} // namespace

std::optional<frequency_band> band_of(const std::string& text)
{
    return text.empty() ? std::nullopt : std::optional(parse_band(text));
}

void bind_spectrum_blocks(py::module& module)
{
    bind_estimator(module);
    block_class<spectrum_stitcher>(
        module, "spectrum_stitcher", "Joins the hops of one scan step into one spectrum.")
        .def(py::init(&spectrum_stitcher::make));
    bind_calibrator(module);
    bind_aggregate(module);
    bind_sink(module);
}

} // namespace gr::emscan::python
