// SPDX-License-Identifier: GPL-3.0-or-later
#include "json_output.h"
#include "orbit_input.h"
#include <gnuradio/emscan/hardware/host_clock.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

class look_command : public command
{
    void declare(flags& options) override
    {
        d_input.declare(options);
        options.required("--sat", "ID", d_id, "A catalogue number or a name");
        options.optional(
            "--at",
            "TIME",
            [this](const std::string& text) { d_time = parse_time(text); },
            "When (now)");
        options.frequency(
            "--freq", d_freq_hz, 0, "Also give this frequency's Doppler shift");
    }

    void run() override
    {
        const elements_file file = d_input.read();
        const element_set elements = with_context(
            d_input.path, [&] { return find_satellite(file.sets, d_id, d_time); });
        if (is_old(elements, d_time))
            warn(age_warning(elements, d_time));
        const satellite_view view = d_input.view_of(elements);
        look_angle look;
        try {
            view.orbit().require_survival(d_time);
            look = view.at(d_time);
        } catch (const orbit_error& error) {
            throw std::runtime_error(elements.label() + ": " + error.what());
        }
        if (wants_json) {
            print_json({ { "sat", elements.number },
                         { "name", elements.name },
                         { "time", format_time(d_time) },
                         { "epoch", format_time(elements.epoch) },
                         { "azimuth_deg", look.towards.azimuth_deg },
                         { "elevation_deg", look.towards.elevation_deg },
                         { "range_m", look.range_m },
                         { "range_rate_mps", look.range_rate_mps },
                         { "doppler_hz", look.doppler_hz(d_freq_hz) } });
            return;
        }
        print(fmt::format("{} at {}", elements.label(), to_millisecond(d_time)));
        print_table(
            { { "azimuth", "elevation", "range km", "range rate m/s", "Doppler Hz" },
              { fixed(look.towards.azimuth_deg, 3),
                fixed(look.towards.elevation_deg, 3),
                fixed(look.range_m / 1e3, 3),
                fixed(look.range_rate_mps, 2),
                fixed(look.doppler_hz(d_freq_hz), 1) } });
    }

    orbit_input d_input;
    std::string d_id;
    utc_ns d_time = host_time();
    double d_freq_hz = missing;
};

} // namespace

std::unique_ptr<command> make_look() { return std::make_unique<look_command>(); }

} // namespace gr::emscan::app
