// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "json_output.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/transmitter_list.h>
#include <gnuradio/emscan/propagation/clutter.h>
#include <gnuradio/emscan/propagation/gas.h>
#include <gnuradio/emscan/propagation/ra769.h>
#include <gnuradio/emscan/propagation/reference_patterns.h>
#include <fmt/format.h>
#include <map>
#include <set>

namespace gr::emscan::app {
namespace {

struct number_flag {
    const char* name;
    const char* kind;
    const char* help;
};

constexpr std::array<number_flag, 22> number_flags{ {
    { "--distance", "KM", "The path's length" },
    { "--tx-height", "M", "hata, p1546: the transmitter over the ground (30)" },
    { "--rx-height", "M", "hata, p1546: the receiver over the ground (10)" },
    { "--sea", "KM", "p1546: how much of the path is sea (0)" },
    { "--effective-height",
      "M",
      "p1546: the transmitter over the ground 3 to 15 km out" },
    { "--time", "PERCENT", "p1546: the share of the time (50)" },
    { "--tx-clutter", "M", "p1546: the height of what is round the transmitter" },
    { "--rx-clutter", "M", "p1546: and round the receiver (by --area)" },
    { "--percent", "PERCENT", "p1546, clutter, building: the share of locations (50)" },
    { "--elevation",
      "DEG",
      "gas, clutter: of a path to space; building: at the wall (0)" },
    { "--height", "M", "gas: the path's lower end over the sea (0)" },
    { "--top", "M", "gas: its upper end (space)" },
    { "--humidity", "G_PER_M3", "gas: at sea level (7.5); with --pressure, on the path" },
    { "--pressure", "HPA", "gas: of the dry air on a level path, in place of --height" },
    { "--temperature",
      "K",
      "gas: with --pressure (288.15); ra769: of the antenna and the receiver together" },
    { "--edition", "N", "clutter: 0 or 1 (1)" },
    { "--gain", "DBI", "A pattern's gain on its axis" },
    { "--angle", "DEG", "A pattern's angle from its axis" },
    { "--diameter", "M", "A dish's (from its gain)" },
    { "--beamwidth", "DEG", "gaussian (from its gain)" },
    { "--seconds", "S", "ra769: the integration time (2000)" },
    { "--floor-from", "DEG", "f699, f1245: 48, or 120 for the later form (48)" },
} };

class loss_command : public command
{
    void declare(flags& options) override
    {
        options.required("model",
                         "MODEL",
                         d_model,
                         "free-space, hata, p1546, gas, clutter, building; the patterns "
                         "f699, f1245, rs1813, rs1813-peak, gaussian; or ra769");
        options.frequency("--freq", d_freq_hz, 1, "The frequency");
        options.insist("--freq");
        for (const auto& flag : number_flags)
            options.optional(
                flag.name,
                flag.kind,
                [this, flag](const std::string& text) {
                    d_given[flag.name] = parse_number(text);
                },
                flag.help);
        options.frequency(
            "--bandwidth", d_bandwidth_hz, 1e-3, "ra769: the observation's");
        options.optional(
            "--area",
            "NAME",
            [this](const std::string& text) { d_area = parse_surroundings(text); },
            "hata, p1546: rural, suburban (default), urban, dense-urban or sea");
        options.optional("--p1546-table", "FILE", d_table, "P.1546's curves");
        options.toggle("--warm-sea", d_is_warm, "p1546: in place of cold");
        options.toggle("--efficient",
                       d_is_efficient,
                       "building: thermally efficient, in place of traditional");
    }

    /// A flag's value. Without a default it is required.
    double take(const std::string& name, std::optional<double> usual = {})
    {
        d_used.insert(name);
        if (d_given.count(name) == 0 && !usual)
            throw input_error(d_model + " needs " + name);
        return d_given.count(name) > 0 ? d_given[name] : *usual;
    }

    void run() override
    {
        const std::vector<std::string> models{ "free-space", "hata",        "p1546",
                                               "gas",        "clutter",     "building",
                                               "ra769",      "f699",        "f1245",
                                               "rs1813",     "rs1813-peak", "gaussian" };
        const std::map<std::string, std::string> others{ { "p525", "free-space" },
                                                         { "free", "free-space" },
                                                         { "p676", "gas" },
                                                         { "p2108", "clutter" },
                                                         { "p2109", "building" } };
        d_model = to_lower(d_model);
        d_model.erase(std::remove(d_model.begin(), d_model.end(), '.'), d_model.end());
        const size_t which = choose(
            "model", others.count(d_model) > 0 ? others.at(d_model) : d_model, models);
        d_model = models[which];
        d_result = { { "model", d_model }, { "freq_hz", d_freq_hz } };
        const char* doubt = d_model == "ra769" ? find_threshold()
                            : which > 6        ? find_gain()
                                               : find_loss();
        for (const auto& flag : d_given)
            if (d_used.count(flag.first) == 0)
                throw input_error(flag.first + " has no meaning for this use of " +
                                  d_model);
        d_result["extrapolated"] = doubt ? json(doubt) : json();
        if (doubt)
            warn(std::string(doubt) + "; this is extrapolated");
        if (wants_json)
            print_json(d_result);
        else
            for (const auto& [name, value] : d_result.items())
                if (value.is_number() && name != "freq_hz")
                    print(fmt::format("{} {:.6g}", name, value.get<double>()));
    }

    model_loss gas_loss()
    {
        const double humidity = take("--humidity", usual_humidity_g_per_m3);
        if (d_given.count("--elevation") > 0)
            return gas_path({ take("--elevation"),
                              take("--height", 0),
                              take("--top", 100e3),
                              humidity })
                .at(d_freq_hz);
        if (d_given.count("--distance") == 0)
            throw input_error("gas needs --elevation for a path to space, or --distance "
                              "for a level one");
        if (d_given.count("--pressure") == 0)
            return gas_path(reference_air(take("--height", 0), humidity),
                            1e3 * take("--distance"))
                .at(d_freq_hz);
        const double kelvin = take("--temperature", 288.15);
        return gas_path({ take("--pressure"), humidity * kelvin / 216.7, kelvin },
                        1e3 * take("--distance"))
            .at(d_freq_hz);
    }

    model_loss land_loss()
    {
        const double km = take("--distance");
        require_range("--distance", km, 1e-9, 1e15);
        if (d_model == "free-space")
            return { free_space_loss_db(d_freq_hz, 1e3 * km) };
        if (d_model == "hata")
            return hata_loss(d_freq_hz,
                             1e3 * km,
                             take("--tx-height", 30),
                             take("--rx-height", 10),
                             d_area);
        if (d_table.empty())
            throw input_error("p1546 needs the ITU's curves in --p1546-table; "
                              "docs/propagation.md gives the layout");
        const double sea_km = take("--sea", 0);
        const model_loss found = p1546_loss(read_p1546_curves(d_table),
                                            { d_freq_hz,
                                              km - sea_km,
                                              sea_km,
                                              d_is_warm,
                                              take("--time", 50),
                                              take("--percent", 50),
                                              take("--tx-height", 30),
                                              take("--effective-height", missing),
                                              take("--rx-height", 10),
                                              d_area,
                                              take("--rx-clutter", missing),
                                              take("--tx-clutter", missing) });
        d_result["field_1kw_dbuv_per_m"] =
            p1546_field_dbuv_per_m(found.loss_db, d_freq_hz);
        return found;
    }

    const char* find_loss()
    {
        model_loss found;
        if (d_model == "gas")
            found = gas_loss();
        else if (d_model == "building")
            found = building_entry_loss(
                d_freq_hz, take("--elevation", 0), take("--percent", 50), d_is_efficient);
        else if (d_model != "clutter")
            found = land_loss();
        else if (const auto edition = static_cast<int>(
                     flags::parse_whole(std::to_string(take("--edition", 1)), 0, 1));
                 d_given.count("--elevation") > 0)
            found =
                slant_clutter_loss(d_freq_hz, take("--elevation"), take("--percent", 50));
        else
            found = terrestrial_clutter_loss(
                d_freq_hz, 1e3 * take("--distance"), take("--percent", 50), edition);
        d_result["loss_db"] = found.loss_db;
        return found.extrapolated;
    }

    const char* find_gain()
    {
        const double floor_deg = take("--floor-from", 48);
        if (floor_deg != 48 && floor_deg != 120)
            throw input_error("--floor-from is 48 or 120");
        const reference_pattern pattern(
            { parse_pattern(d_model),
              take("--gain"),
              take("--diameter", missing) * d_freq_hz / speed_of_light_mps,
              take("--beamwidth", missing),
              floor_deg == 120,
              d_freq_hz });
        require_range("--angle", take("--angle"), -180, 180);
        d_result["gain_dbi"] = pattern.gain_dbi(take("--angle"));
        d_result["loss_db"] = take("--gain") - pattern.gain_dbi(take("--angle"));
        return pattern.extrapolated_at(d_freq_hz);
    }

    const char* find_threshold()
    {
        if (std::isnan(d_bandwidth_hz))
            throw input_error("ra769 needs --bandwidth");
        const harm_threshold found = ra769_threshold(
            d_freq_hz, d_bandwidth_hz, take("--temperature"), take("--seconds", 2000));
        d_result.update({ { "fluctuation_k", found.fluctuation_k },
                          { "power_dbw", found.power_dbw },
                          { "flux_dbw_per_m2", found.flux_dbw_per_m2 },
                          { "flux_dbw_per_m2_hz", found.flux_dbw_per_m2_hz } });
        return nullptr;
    }

    std::string d_model;
    double d_freq_hz = missing;
    double d_bandwidth_hz = missing;
    surroundings d_area = surroundings::suburban;
    std::string d_table;
    bool d_is_warm = false;
    bool d_is_efficient = false;
    std::map<std::string, double> d_given;
    std::set<std::string> d_used;
    json d_result;
};

} // namespace

std::unique_ptr<command> make_loss() { return std::make_unique<loss_command>(); }

} // namespace gr::emscan::app
