// SPDX-License-Identifier: GPL-3.0-or-later
#include "json_output.h"
#include "orbit_input.h"
#include <gnuradio/emscan/hardware/host_clock.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan::app {
namespace {

class passes_command : public command
{
    void declare(flags& options) override
    {
        d_input.declare(options);
        options.repeated(
            "--sat", "ID", d_ids, "A catalogue number or a name; may be repeated (all)");
        options.optional(
            "--from",
            "TIME",
            [this](const std::string& text) { d_start = parse_time(text); },
            "The start (now)");
        options.number(
            "--hours", "H", d_hours, 1e-4, 24 * 366, "How long to search (24)");
        options.number("--min-elevation",
                       "DEG",
                       d_min_elevation_deg,
                       -90,
                       90,
                       "Rise and set at this elevation (0)");
        options.optional(
            "--mask",
            "TABLE",
            [this](const std::string& path) { d_mask = read_horizon_mask(path); },
            "The horizon, as azimuth and elevation");
    }

    void run() override
    {
        choose_satellites();
        require_range("the satellites times the days to search",
                      static_cast<double>(d_satellites.size()) * d_hours / 24,
                      0,
                      500'000);
        search();
        std::stable_sort(
            d_found.begin(), d_found.end(), [](const auto& a, const auto& b) {
                return a.second.aos < b.second.aos;
            });
        if (wants_json)
            print_document();
        else
            print_text();
    }

    void choose_satellites()
    {
        const elements_file file = d_input.read();
        for (const auto& id : d_ids)
            d_satellites.push_back(with_context(
                d_input.path, [&] { return find_satellite(file.sets, id, d_start); }));
        d_satellites = nearest_sets(d_ids.empty() ? file.sets : d_satellites, d_start);
        const auto is_stale = [&](const element_set& each) {
            return is_old(each, d_start);
        };
        if (const auto first =
                std::find_if(d_satellites.begin(), d_satellites.end(), is_stale);
            first != d_satellites.end()) {
            const auto more = std::count_if(first + 1, d_satellites.end(), is_stale);
            warn(age_warning(*first, d_start) +
                 (more > 0 ? fmt::format(". So are those of {} more", more) : ""));
        }
    }

    void search()
    {
        const horizon skyline(d_min_elevation_deg, d_mask);
        progress meter("Searching");
        for (const auto& each : d_satellites) {
            const pass_list list =
                find_passes(d_input.view_of(each),
                            { d_start, d_start + to_ns(3600 * d_hours) },
                            skyline);
            for (const pass& one : list.passes)
                d_found.emplace_back(&each, one);
            if (!list.error.empty()) {
                d_errors.push_back({ { "sat", each.number },
                                     { "name", each.name },
                                     { "error", list.error } });
                if (d_errors.size() <= 10)
                    warn(each.label() + ": " + list.error);
            } else if (list.passes.empty()) {
                d_never_up.push_back(each.number);
            }
            meter.update(static_cast<double>(&each - d_satellites.data()) /
                         static_cast<double>(d_satellites.size()));
        }
        if (d_errors.size() > 10)
            warn(fmt::format("the orbits of {} satellites fail in all", d_errors.size()));
    }

    /// A pass to a line: a catalogue has a hundred thousand of them.
    void print_document() const
    {
        const auto text = [](const json& value) {
            return value.dump(-1, ' ', false, json::error_handler_t::replace);
        };
        print("{\"passes\": [");
        for (const auto& [satellite, one] : d_found)
            print(fmt::format(
                R"(  {{"sat": {}, "name": {}, "aos": "{}", "tca": "{}", "los": "{}", "max_elevation_deg": {:.4f}, "aos_azimuth_deg": {:.3f}, )"
                R"("los_azimuth_deg": {:.3f}, "up_at_start": {}, "up_at_end": {}}}{})",
                satellite->number,
                text(satellite->name),
                to_millisecond(one.aos),
                to_millisecond(one.tca),
                to_millisecond(one.los),
                one.max_elevation_deg,
                one.aos_azimuth_deg,
                one.los_azimuth_deg,
                one.up_at_start,
                one.up_at_end,
                &one == &d_found.back().second ? "" : ","));
        print(fmt::format(R"(], "satellites": {}, "never_up": {}, "errors": {}}})",
                          d_satellites.size(),
                          text(d_never_up),
                          text(d_errors)));
    }

    void print_text() const
    {
        std::vector<std::vector<std::string>> rows{ { "sat",
                                                      "name",
                                                      "rise",
                                                      "azimuth",
                                                      "highest",
                                                      "elevation",
                                                      "set",
                                                      "azimuth",
                                                      "" } };
        for (const auto& [satellite, one] : d_found) {
            const char* remark = one.up_at_start
                                     ? (one.up_at_end ? "always up" : "up already")
                                     : (one.up_at_end ? "still up" : "");
            rows.push_back({ std::to_string(satellite->number),
                             satellite->name,
                             to_second(one.aos),
                             fixed(one.aos_azimuth_deg, 0),
                             to_second(one.tca).substr(11, 8),
                             fixed(one.max_elevation_deg, 1),
                             to_second(one.los).substr(11, 8),
                             fixed(one.los_azimuth_deg, 0),
                             remark });
        }
        if (!d_found.empty())
            print_table(rows);
        if (d_found.empty() || !d_never_up.empty())
            print(fmt::format("No pass in these {:g} hours for {} of {} satellites.",
                              d_hours,
                              d_found.empty() ? d_satellites.size() : d_never_up.size(),
                              d_satellites.size()));
    }

    orbit_input d_input;
    std::vector<std::string> d_ids;
    utc_ns d_start = host_time() / 1'000'000'000 * 1'000'000'000;
    double d_hours = 24;
    double d_min_elevation_deg = 0;
    std::vector<direction> d_mask;
    std::vector<element_set> d_satellites;
    std::vector<std::pair<const element_set*, pass>> d_found;
    json d_never_up = json::array();
    json d_errors = json::array();
};

} // namespace

std::unique_ptr<command> make_passes() { return std::make_unique<passes_command>(); }

} // namespace gr::emscan::app
