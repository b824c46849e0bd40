// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include "pass_input.h"
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/solution_table.h>

namespace gr::emscan::app {
namespace {

class curves_command : public command
{
    void declare(flags& options) override
    {
        options.repeated("input", "FILE", d_inputs, "Recordings, or STRF spectrograms");
        d_input.declare(options);
        d_input.declare_curves(options);
        options.optional(
            "--out", "FILE", d_out, "Also write the points as a table that locate reads");
    }

    void run() override
    {
        d_input.settings.wants_beacons = false;
        d_input.prepare();
        refuse_overwriting(d_out, d_inputs);
        if (const auto spectrograms = take_spectrograms(d_inputs); !spectrograms.empty())
            add(d_input.read_spectrograms(spectrograms));
        for (const auto& path : d_inputs) {
            if (!is_recording(path, d_input.hints))
                throw input_error(path +
                                  " is neither a recording nor an STRF spectrogram");
            bool has_time = false;
            add(d_input.read_recording(path, has_time));
            if (!has_time)
                warn(path + ": nothing gives its time, so it is taken to begin in 1970; "
                            "give --start");
        }
        if (!d_out.empty())
            write_file(d_out, curves_csv(d_curves));
        if (wants_json)
            print_document();
        else
            print_text();
    }

    void add(reception heard)
    {
        const auto before = static_cast<int64_t>(d_curves.size());
        for (auto& each : heard.curves) {
            each.curve.id += before;
            each.curve.group += before;
            each.curve.source = heard.source;
            d_curves.push_back(std::move(each.curve));
        }
        d_others.steady_hz.insert(d_others.steady_hz.end(),
                                  heard.others.steady_hz.begin(),
                                  heard.others.steady_hz.end());
        d_others.products += heard.others.products;
    }

    void print_document() const
    {
        json document{ { "curves", json::array() },
                       { "steady_hz", d_others.steady_hz },
                       { "products", d_others.products } };
        for (const auto& curve : d_curves)
            document["curves"].push_back(as_json(curve));
        print_json(document);
    }

    void print_text() const
    {
        std::vector<std::vector<std::string>> rows{ { "curve",
                                                      "group",
                                                      "kind",
                                                      "start",
                                                      "seconds",
                                                      "points",
                                                      "from MHz",
                                                      "to MHz",
                                                      "dB-Hz" } };
        for (const auto& each : d_curves) {
            const curve_point& first = each.points.front();
            const curve_point& last = each.points.back();
            rows.push_back({ std::to_string(each.id),
                             std::to_string(each.group),
                             to_string(each.kind),
                             to_second(first.time),
                             fixed(to_seconds(last.time - first.time), 0),
                             std::to_string(each.points.size()),
                             fixed(first.freq_hz / 1e6, 6),
                             fixed(last.freq_hz / 1e6, 6),
                             fixed(each.snr_db(), 1) });
        }
        if (d_curves.empty())
            print("No curve was found");
        else
            print_table(rows);
        for (const double freq_hz : d_others.steady_hz)
            print("Left out, without Doppler: " + format_frequency(freq_hz, 9));
        if (d_others.products > 0)
            print("Left out, as products of stronger curves: " +
                  std::to_string(d_others.products));
    }

    std::vector<std::string> d_inputs;
    pass_input d_input;
    std::string d_out;
    std::vector<doppler_curve> d_curves;
    set_aside d_others;
};

} // namespace

std::unique_ptr<command> make_curves() { return std::make_unique<curves_command>(); }

} // namespace gr::emscan::app
