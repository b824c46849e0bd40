// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/beacon_decoder.h>
#include <gnuradio/emscan/curve_extractor.h>
#include <gnuradio/emscan/doppler_locator.h>
#include <gnuradio/emscan/pds_deframer.h>
#include <gnuradio/emscan/sarsat_demod.h>
#include <gnuradio/emscan/site_monitor.h>

namespace gr::emscan::python {
namespace {

void bind_demodulator(py::module& module)
{
    const auto make = [](double rate_hz,
                         double center_hz,
                         const std::string& repeater,
                         maybe translation_hz,
                         bool inverted,
                         double search_hz,
                         const std::string& elements,
                         const std::string& sat,
                         const std::string& site,
                         const std::string& start,
                         bool live) {
        downlink_settings settings{ parse_repeater(repeater), search_hz };
        settings.plan.is_inverted = inverted;
        if (translation_hz)
            settings.plan.translate_by(*translation_hz);
        if (elements.empty() != site.empty())
            throw input_error("elements, sat and site go together");
        if (!elements.empty())
            settings.path = { sets_of(sets_in(elements), sat), parse_position(site) };
        return sarsat_demod::make({ rate_hz, center_hz, time_of(start), live }, settings);
    };
    block_class<sarsat_demod>(
        module,
        "sarsat_demod",
        "The 406 MHz band and the processed data, from a 1544.5 MHz downlink.")
        .def(py::init(make),
             "rate_hz"_a,
             "center_hz"_a = sarsat_carrier_hz,
             "repeater"_a = "sarr1",
             "translation_hz"_a = py::none(),
             "inverted"_a = false,
             "search_hz"_a = downlink_settings().search_hz,
             "elements"_a = "",
             "sat"_a = "",
             "site"_a = "",
             "start"_a = "",
             "live"_a = false)
        .def("set_center_hz", &sarsat_demod::set_center_hz, "center_hz"_a);
}

void bind_listeners(py::module& module)
{
    block_class<curve_extractor>(
        module, "curve_extractor", "Finds and follows Doppler curves.")
        .def(py::init([](double rate_hz,
                         double center_hz,
                         const std::string& band,
                         maybe max_slope_hz_per_s,
                         const std::string& start,
                         bool live) {
                 return curve_extractor::make(
                     { rate_hz, center_hz, time_of(start), live },
                     { or_missing(max_slope_hz_per_s), band_of(band) });
             }),
             "rate_hz"_a = 125e3,
             "center_hz"_a = distress_band.center_hz(),
             "band"_a = "",
             "max_slope_hz_per_s"_a = py::none(),
             "start"_a = "",
             "live"_a = false)
        .def("set_center_hz", &curve_extractor::set_center_hz, "center_hz"_a);
    block_class<beacon_decoder>(
        module, "beacon_decoder", "Finds and decodes 406 MHz distress beacons.")
        .def(
            py::init([](double rate_hz,
                        double center_hz,
                        const std::string& start,
                        bool live) {
                return beacon_decoder::make({ rate_hz, center_hz, time_of(start), live });
            }),
            "rate_hz"_a = 125e3,
            "center_hz"_a = distress_band.center_hz(),
            "start"_a = "",
            "live"_a = false)
        .def("set_center_hz", &beacon_decoder::set_center_hz, "center_hz"_a);
    block_class<pds_deframer>(
        module, "pds_deframer", "Beacons' records from a satellite's processed data.")
        .def(py::init([](const std::string& processor) {
                 return pds_deframer::make(parse_processor(processor));
             }),
             "processor"_a = "sarp3")
        .def("counts", [](const pds_deframer& block) {
            const deframer_counts counts = block.counts();
            return py::dict("frames"_a = counts.frames,
                            "records"_a = counts.records,
                            "duplicates"_a = counts.duplicates,
                            "unread"_a = counts.unread);
        });
}

void bind_locator(py::module& module)
{
    const auto make = [](const std::string& elements,
                         const std::string& sat,
                         double height_m,
                         maybe orbit_error_m,
                         const std::vector<std::string>& references,
                         const std::string& processor,
                         const std::string& lut,
                         const std::string& site,
                         bool simulated) {
        solving_options options{ { height_m, or_missing(orbit_error_m) },
                                 parse_processor(processor) };
        for (const auto& text : references)
            options.references.push_back(parse_reference(text));
        reception blank{ 0,
                         "flowgraph",
                         lut,
                         site.empty() ? std::nullopt
                                      : std::optional(parse_position(site)) };
        blank.simulated = simulated;
        return doppler_locator::make(sets_in(elements), sat, options, blank);
    };
    block_class<doppler_locator>(
        module, "doppler_locator", "Locates the curves and the beacons of each pass.")
        .def(py::init(make),
             "elements"_a,
             "sat"_a,
             "height_m"_a = 0,
             "orbit_error_m"_a = py::none(),
             "references"_a = std::vector<std::string>(),
             "processor"_a = "sarp3",
             "lut"_a = "",
             "site"_a = "",
             "simulated"_a = false)
        .def(
            "set_satellite",
            [](doppler_locator& self,
               const std::string& elements,
               const std::string& sat) { self.set_satellite(sets_in(elements), sat); },
            "elements"_a,
            "sat"_a)
        .def(
            "set_errors",
            [](doppler_locator& self, double height_m, maybe orbit_error_m) {
                self.set_errors(height_m, or_missing(orbit_error_m));
            },
            "height_m"_a,
            "orbit_error_m"_a);
}

void bind_monitor(py::module& module)
{
    const site_rules usual;
    block_class<site_monitor>(
        module,
        "site_monitor",
        "Groups solutions into interference sites, and raises alerts.")
        .def(py::init([](const std::string& path,
                         double radius_km,
                         double span_hz,
                         int64_t alert_passes,
                         double alert_radius_km,
                         const std::string& spool,
                         const std::string& command) {
                 return site_monitor::make(
                     path,
                     { radius_km, span_hz, alert_passes, alert_radius_km },
                     { spool,
                       command.empty() ? std::vector<std::string>()
                                       : split_command(command) });
             }),
             "path"_a,
             "radius_km"_a = usual.radius_km,
             "span_hz"_a = usual.span_hz,
             "alert_passes"_a = usual.alert_passes,
             "alert_radius_km"_a = usual.alert_radius_km,
             "spool"_a = "",
             "command"_a = "")
        .def("set_alert_rule", &site_monitor::set_alert_rule, "passes"_a, "radius_km"_a);
}

} // namespace

void bind_doppler_blocks(py::module& module)
{
    bind_demodulator(module);
    bind_listeners(module);
    bind_locator(module);
    bind_monitor(module);
}

} // namespace gr::emscan::python
