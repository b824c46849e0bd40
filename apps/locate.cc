// SPDX-License-Identifier: GPL-3.0-or-later
#include "json_output.h"
#include "orbit_input.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/doppler/locator.h>
#include <gnuradio/emscan/formats/curve_file.h>
#include <fmt/format.h>
#include <set>

namespace gr::emscan::app {
namespace {

constexpr size_t most_curves = 2000;

struct named_solution {
    std::string input;
    doppler_solution found;

    std::string quality() const
    {
        return found.cautions.empty() ? "good" : found.cautions.front();
    }
};

json time_json(const std::optional<utc_ns>& time)
{
    return time ? json(to_millisecond(*time)) : json();
}

/// SM.2258's bias, which has a meaning only near the distress band.
double bias_hz(double freq_hz)
{
    return std::abs(freq_hz - 406.05e6) < 1e6 ? freq_hz - 406.025e6 : missing;
}

json as_json(const named_solution& solution)
{
    const doppler_solution& found = solution.found;
    json candidates = json::array();
    for (const auto& each : found.candidates)
        candidates.push_back({ { "lat_deg", each.place.lat_deg },
                               { "lon_deg", each.place.lon_deg },
                               { "probability", each.probability },
                               { "ellipse95",
                                 { { "major_km", each.ellipse95.major_km },
                                   { "minor_km", each.ellipse95.minor_km },
                                   { "azimuth_deg", each.ellipse95.azimuth_deg } } },
                               { "tca", time_json(each.tca) },
                               { "cross_track_deg", each.cross_track_deg },
                               { "freq_hz", each.freq_hz },
                               { "bias_hz", bias_hz(each.freq_hz) },
                               { "drift_hz_per_s", each.drift_hz_per_s } });
    return { { "input", solution.input },
             { "freq_hz", found.candidates.front().freq_hz },
             { "tca", time_json(found.candidates.front().tca) },
             { "quality", solution.quality() },
             { "cautions", found.cautions },
             { "points", found.points },
             { "outliers", found.outliers },
             { "residual_hz", found.residual_hz },
             { "candidates", candidates } };
}

void print_solutions(const std::vector<named_solution>& solutions)
{
    std::vector<std::vector<std::string>> rows{ { "input",
                                                  "latitude",
                                                  "longitude",
                                                  "probability",
                                                  "95 % ellipse km",
                                                  "along",
                                                  "MHz",
                                                  "closest approach",
                                                  "quality" } };
    for (const auto& solution : solutions)
        for (const auto& each : solution.found.candidates) {
            const bool is_first = &each == &solution.found.candidates.front();
            rows.push_back({ is_first ? solution.input : "  or",
                             fixed(each.place.lat_deg, 4),
                             fixed(each.place.lon_deg, 4),
                             fixed(each.probability, 2),
                             fmt::format("{:.1f} x {:.1f}",
                                         each.ellipse95.major_km,
                                         each.ellipse95.minor_km),
                             fixed(each.ellipse95.azimuth_deg, 0),
                             fixed(each.freq_hz / 1e6, 6),
                             each.tca ? to_second(*each.tca) : "-",
                             is_first ? solution.quality() : "" });
        }
    print_table(rows);
}

class locate_command : public command
{
    void declare(flags& options) override
    {
        options.repeated("input",
                         "FILE",
                         d_inputs,
                         "Curves: tables of time and freq_hz, or STRF .dat files");
        d_orbit.declare_elements(options);
        options.required("--sat", "ID", d_id, "A catalogue number or a name");
        options.toggle("--joint", d_is_joint, "Take all the curves as one emitter");
        options.number("--height",
                       "M",
                       d_options.height_m,
                       -500,
                       20'000,
                       "The emitter's height (0)");
        options.number("--orbit-error",
                       "M",
                       d_options.orbit_error_m,
                       0,
                       1e6,
                       "One sigma along the track (from the elements' age and drag)");
    }

    void run() override
    {
        d_sets = d_orbit.read().sets;
        const std::vector<doppler_curve> curves = read_passes();
        doppler_locator locator(d_options);
        std::vector<named_solution> solutions;
        json errors = json::array();
        std::set<utc_ns> old_epochs;
        progress meter("Locating");
        for (const auto& curve : curves) {
            const element_set elements = elements_at(curve.middle());
            if (is_old(elements, curve.middle()) &&
                old_epochs.insert(elements.epoch).second)
                warn(age_warning(elements, curve.middle()));
            try {
                solutions.push_back({ curve.source, locator.add(curve, elements) });
            } catch (const std::exception& error) {
                warn(fmt::format("{}, from {}: {}",
                                 curve.source,
                                 to_second(curve.points.front().time),
                                 error.what()));
                errors.push_back(
                    { { "input", curve.source }, { "error", error.what() } });
            }
            meter.update(static_cast<double>(solutions.size() + errors.size()) /
                         static_cast<double>(curves.size()));
        }
        if (solutions.empty())
            throw input_error("no curve could be solved");

        json document{ { "solutions", json::array() }, { "errors", errors } };
        if (d_is_joint) {
            for (const auto& each : solutions)
                document["passes"].push_back(as_json(each));
            solutions = { { "joint", locator.joint() } };
        }
        for (const auto& each : solutions)
            document["solutions"].push_back(as_json(each));
        if (wants_json)
            print_json(document);
        else
            print_solutions(solutions);
    }

    element_set elements_at(utc_ns time) const
    {
        return with_context(d_orbit.path,
                            [&] { return find_satellite(d_sets, d_id, time); });
    }

    std::vector<doppler_curve> read_passes() const
    {
        const double gap_s = elements_at(0).period_s() / 4;
        std::vector<doppler_curve> passes;
        for (const auto& path : d_inputs) {
            curve_file file = read_curves(path);
            for (const auto& warning : file.warnings)
                warn(warning);
            for (auto& whole : file.curves)
                for (auto& pass : split_passes(std::move(whole), gap_s))
                    passes.push_back(std::move(pass));
            if (passes.size() > most_curves)
                throw input_error(fmt::format(
                    "there are more than {} curves; give fewer at a time", most_curves));
        }
        return passes;
    }

    std::vector<std::string> d_inputs;
    orbit_input d_orbit;
    std::string d_id;
    bool d_is_joint = false;
    locator_options d_options;
    std::vector<element_set> d_sets;
};

} // namespace

std::unique_ptr<command> make_locate() { return std::make_unique<locate_command>(); }

} // namespace gr::emscan::app
