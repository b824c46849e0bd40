// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include "doppler_report.h"
#include "drawing.h"
#include "pass_input.h"
#include <gnuradio/emscan/formats/curve_file.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/store/receptions.h>
#include <fmt/format.h>
#include <set>

namespace gr::emscan::app {
namespace {

constexpr size_t most_curves = 2000;

/// Parts what was heard wherever nothing came for a quarter of an orbit, if it is longer
/// than a pass can be.
std::vector<reception> split_reception(reception whole, double period_s)
{
    if (whole.when.length_s() < period_s / 2)
        return { std::move(whole) };
    std::vector<std::pair<time_span, std::function<void(reception&)>>> items;
    const std::vector<located_curve> curves = std::exchange(whole.curves, {});
    const std::vector<beacon_burst> bursts = std::exchange(whole.bursts, {});
    for (const auto& each : curves)
        items.emplace_back(
            time_span{ each.curve.points.front().time, each.curve.points.back().time },
            [&](reception& pass) { pass.curves.push_back(each); });
    for (const auto& each : bursts) {
        const utc_ns time = each.time_code ? each.arrival : each.time.value_or(0);
        items.emplace_back(time_span{ time, time },
                           [&](reception& pass) { pass.bursts.push_back(each); });
    }
    std::stable_sort(items.begin(), items.end(), [](const auto& a, const auto& b) {
        return a.first.start < b.first.start;
    });
    std::vector<reception> passes;
    for (const auto& [span, add_to] : items) {
        if (passes.empty() ||
            to_seconds(span.start - passes.back().when.end) > period_s / 4 ||
            to_seconds(span.start - passes.back().when.start) > period_s / 2)
            passes.emplace_back(whole).when = span;
        passes.back().when.end = std::max(passes.back().when.end, span.end);
        add_to(passes.back());
    }
    return passes;
}

class locate_command : public command
{
    void declare(flags& options) override
    {
        options.repeated("input",
                         "FILE",
                         d_inputs,
                         "Recordings, STRF spectrograms, or curves: tables of time and "
                         "freq_hz, or STRF .dat files");
        d_input.declare(options);
        options.insist("--elements");
        options.insist("--sat");
        d_input.declare_curves(options);
        d_input.declare_processor(options);
        options.toggle("--joint", d_is_joint, "Take all the curves as one emitter");
        options.number("--height",
                       "M",
                       d_options.locator.height_m,
                       -500,
                       20'000,
                       "The emitter's height (0)");
        options.number("--orbit-error",
                       "M",
                       d_options.locator.orbit_error_m,
                       0,
                       1e6,
                       "One sigma along the track (from the elements' age and drag)");
        options.repeated(
            "--reference",
            "ID@LAT,LON[@FREQ]",
            d_references,
            "A beacon at a known site, to correct the pass by; may be repeated");
        options.optional("--db", "FILE", d_campaign, "Store the passes in this campaign");
        options.optional(
            "--lut", "NAME", d_lut, "The station's name, for the solutions' LUT_ID");
        options.optional(
            "--out", "FILE", d_out, "Also write the solutions as .csv, .geojson or .kml");
        options.optional("--report",
                         "DIR",
                         d_report,
                         "Also write the last pass's report, with its map");
        declare_tiles(options, d_tiles);
    }

    void run() override
    {
        d_input.prepare();
        d_options.processor = d_input.settings.processor;
        for (const auto& text : d_references)
            d_options.references.push_back(
                with_context("--reference", [&] { return parse_reference(text); }));
        refuse_overwriting(d_out, d_inputs);
        refuse_overwriting(d_out, { d_campaign, d_input.orbit.path });
        std::optional<campaign> store;
        if (!d_campaign.empty())
            store.emplace(d_campaign, campaign::access::write);
        const bool has_recordings = read_inputs();
        solve_passes();
        if (!has_recordings && d_rows.empty())
            throw input_error("no curve could be solved");
        for (auto& pass : d_passes)
            if (store)
                pass.id = add_reception(*store, pass);
        const std::optional<doppler_solution> joint =
            d_is_joint ? solve_jointly() : std::nullopt;
        if (!d_out.empty())
            write_solutions(joint);
        const std::string page =
            d_report.empty() || d_passes.empty()
                ? ""
                : write_pass_report(d_passes.back(), d_report, d_tiles);
        if (wants_json)
            print_document(joint, page);
        else
            print_text(joint, page);
    }

    /// Returns whether any input was more than curves.
    bool read_inputs()
    {
        const double period_s = d_input.sets().front().period_s();
        const auto add = [&](reception heard) {
            for (auto& pass : split_reception(std::move(heard), period_s)) {
                pass.satellite =
                    nearest_sets(d_input.sets(),
                                 pass.when.start + (pass.when.end - pass.when.start) / 2)
                        .front();
                pass.lut = d_lut;
                d_curve_count += pass.curves.size();
                d_passes.push_back(std::move(pass));
            }
            if (d_curve_count > most_curves)
                throw input_error(fmt::format(
                    "there are more than {} curves; give fewer at a time", most_curves));
        };
        const auto spectrograms = take_spectrograms(d_inputs);
        bool has_recordings = !spectrograms.empty();
        if (has_recordings)
            add(d_input.read_spectrograms(spectrograms));
        for (const auto& path : d_inputs) {
            bool has_time = false;
            const bool is_iq = is_recording(path, d_input.hints);
            has_recordings = has_recordings || is_iq;
            add(is_iq ? d_input.read_recording(path, has_time)
                      : read_curve_file(path, period_s));
        }
        return has_recordings;
    }

    reception read_curve_file(const std::string& path, double period_s) const
    {
        if (d_input.settings.downlink)
            throw input_error("--downlink needs IQ, and " + path + " holds curves");
        curve_file file = read_curves(path);
        for (const auto& warning : file.warnings)
            warn(warning);
        reception heard{ 0, path, "", d_input.site, {}, 0, { INT64_MAX, 0 } };
        for (auto& whole : file.curves)
            for (auto& curve : split_passes(std::move(whole), period_s / 4)) {
                heard.when = { std::min(heard.when.start, curve.points.front().time),
                               std::max(heard.when.end, curve.points.back().time) };
                heard.curves.push_back({ std::move(curve) });
            }
        return heard;
    }

    void solve_passes()
    {
        std::set<utc_ns> old_epochs;
        progress meter("Locating");
        double done = 0;
        for (auto& pass : d_passes) {
            if (is_old(pass.satellite, pass.when.start) &&
                old_epochs.insert(pass.satellite.epoch).second)
                warn(age_warning(pass.satellite, pass.when.start));
            solve_reception(pass, d_options, [&](double share) {
                meter.update((done + share) / static_cast<double>(d_passes.size()));
            });
            ++done;
            size_t rising = 0;
            for (const auto& each : pass.curves) {
                const doppler_curve& curve = each.curve;
                rising +=
                    curve.points.back().freq_hz > curve.points.front().freq_hz ? 1 : 0;
                if (each.solution) {
                    d_rows.emplace_back(&pass, &each);
                } else {
                    warn(fmt::format("{}, from {}: {}",
                                     curve.source,
                                     to_second(curve.points.front().time),
                                     each.error));
                    d_errors.push_back(
                        { { "input", curve.source }, { "error", each.error } });
                }
            }
            if (2 * rising > pass.curves.size())
                warn(pass.source + ": the curves rise, and a pass's fall; " +
                     (d_input.settings.downlink ? "try it with --invert, or without"
                                                : "I and Q may be swapped"));
        }
    }

    /// Sidebands share their carrier's errors, and a beacon is not the interferer beside
    /// it.
    std::optional<doppler_solution> solve_jointly() const
    {
        const auto is_beacon = [](const auto& row) {
            return row.second->curve.kind == curve_kind::beacon;
        };
        const bool are_all_beacons = std::all_of(d_rows.begin(), d_rows.end(), is_beacon);
        pass_locator locator;
        size_t count = 0;
        for (const auto& row : d_rows)
            if (!row.second->curve.is_sideband() && is_beacon(row) == are_all_beacons) {
                locator.add(row.second->curve, row.first->satellite, row.second->options);
                ++count;
            }
        return count == 0 ? std::nullopt : std::optional(locator.joint());
    }

    void write_solutions(const std::optional<doppler_solution>& joint) const
    {
        std::vector<pass_solution> rows;
        // The table has a row for each pass, and a map is for the answer.
        if (joint && format_by_suffix(d_out) != export_format::csv)
            rows.push_back(solution_row(d_passes.back(), { {}, {}, joint }));
        else
            for (const auto& [pass, located] : d_rows)
                rows.push_back(solution_row(*pass, *located));
        for (size_t i = 0; i < rows.size(); ++i)
            rows[i].id = static_cast<int64_t>(i + 1);
        write_file(d_out, solutions_text(rows, format_by_suffix(d_out)));
    }

    void print_document(const std::optional<doppler_solution>& joint,
                        const std::string& page) const
    {
        json document{ { "solutions", json::array() },
                       { "errors", d_errors },
                       { "beacons", json::array() },
                       { "lost", json::array() },
                       { "corrections", json::array() } };
        for (const auto& [pass, located] : d_rows)
            document[joint ? "passes" : "solutions"].push_back(as_json(*pass, *located));
        if (joint)
            document["solutions"].push_back(as_json(*joint, "joint"));
        for (const auto& pass : d_passes) {
            for (const auto& burst : pass.bursts)
                document["beacons"].push_back(as_json(burst));
            for (const auto& burst : pass.lost)
                document["lost"].push_back(as_json(burst));
            if (const pass_correction& made = pass.correction; !made.reference.empty())
                document["corrections"].push_back({ { "input", pass.source },
                                                    { "reference", made.reference },
                                                    { "time_s", made.time_s },
                                                    { "freq_hz", made.freq_hz } });
        }
        if (!page.empty())
            document["report"] = page;
        print_json(document);
    }

    void print_text(const std::optional<doppler_solution>& joint,
                    const std::string& page) const
    {
        std::vector<std::pair<std::string, doppler_solution>> solutions;
        if (joint)
            solutions.emplace_back("joint", *joint);
        else
            for (const auto& row : d_rows)
                solutions.emplace_back(row.second->curve.source,
                                       row.second->solution.value());
        if (solutions.empty())
            print("No curve was found");
        else
            print_solutions(solutions);
        for (const auto& pass : d_passes)
            if (pass.throughput.expected > 0)
                print(fmt::format("{}: {} of {} bursts came through",
                                  pass.source,
                                  pass.throughput.received,
                                  pass.throughput.expected));
        if (!page.empty())
            print("Report: " + page);
    }

    std::vector<std::string> d_inputs;
    pass_input d_input;
    bool d_is_joint = false;
    solving_options d_options;
    std::vector<std::string> d_references;
    std::string d_campaign;
    std::string d_lut;
    std::string d_out;
    std::string d_report;
    std::string d_tiles = usual_tiles;

    std::vector<reception> d_passes;
    size_t d_curve_count = 0;
    std::vector<std::pair<const reception*, const located_curve*>>
        d_rows; ///< those that were solved
    json d_errors = json::array();
};

} // namespace

std::unique_ptr<command> make_locate() { return std::make_unique<locate_command>(); }

} // namespace gr::emscan::app
