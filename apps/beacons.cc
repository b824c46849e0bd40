// SPDX-License-Identifier: GPL-3.0-or-later
#include "doppler_output.h"
#include "pass_input.h"
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

/// A burst that both channels hold is kept once.
std::vector<beacon_burst> read_audio(const std::string& path,
                                     std::optional<utc_ns>& start)
{
    audio_reader reader(path);
    for (const auto& warning : reader.source().warnings)
        warn(warning);
    start = start ? start : reader.source().captures.front().time;
    std::vector<beacon_burst> bursts;
    const auto take = [&](const beacon_burst& burst) {
        const auto twin =
            std::find_if(bursts.rbegin(), bursts.rend(), [&](const auto& other) {
                return std::abs(other.time.value_or(0) - burst.time.value_or(0)) <
                       to_ns(0.1);
            });
        if (twin == bursts.rend())
            bursts.push_back(burst);
        else if (twin->message.is_damaged || (twin->message.second_field == "damaged" &&
                                              burst.message.second_field == "ok"))
            *twin = burst;
    };
    std::vector<audio_burst_finder> finders(
        reader.channels(), with_context(path, [&] {
            return audio_burst_finder(reader.source().rate_hz, start.value_or(0), take);
        }));
    for (auto channels = reader.read(); !channels.empty(); channels = reader.read())
        for (size_t i = 0; i < finders.size(); ++i)
            finders[i].push(channels[i].data(), channels[i].size());
    for (auto& finder : finders)
        finder.finish();
    return bursts;
}

class beacons_command : public command
{
    void declare(flags& options) override
    {
        options.repeated(
            "input", "FILE", d_inputs, "Recordings of IQ, or of sound with --audio");
        options.relax("input");
        options.repeated(
            "--hex",
            "HEX",
            d_hexes,
            "A message or an ID of 15, 22, 28, 30 or 36 digits; may be repeated");
        options.toggle(
            "--audio", d_is_audio, "The input is a WAV file from an FM receiver");
        d_input.declare(options);
        d_input.declare_processor(options);
        options.exclusive("--audio", "--downlink");
    }

    void run() override
    {
        if (d_inputs.empty() && d_hexes.empty())
            throw input_error("give a recording, or a message with --hex");
        d_input.settings.wants_curves = false;
        d_input.prepare();
        for (const auto& text : d_hexes) {
            d_found.push_back(
                { { with_context("--hex", [&] { return decode_beacon_hex(text); }) },
                  false });
            if (d_found.back().burst.message.is_damaged)
                warn(text + " has more errors than its code can correct");
        }
        for (const auto& path : d_inputs)
            read(path);
        if (!wants_json) {
            print_text();
            return;
        }
        json list = json::array();
        for (const auto& each : d_found)
            list.push_back(as_json(each.burst, each.has_time));
        print_json({ { "beacons", list } });
    }

    void read(const std::string& path)
    {
        std::vector<beacon_burst> bursts;
        bool has_time = false;
        if (d_is_audio) {
            std::optional<utc_ns> start = d_input.hints.start;
            bursts = read_audio(path, start);
            has_time = start.has_value();
        } else {
            try {
                bursts = d_input.read_recording(path, has_time).bursts;
            } catch (const input_error& error) {
                const bool is_sound =
                    std::string_view(error.what()).find("IQ needs 2 channels") !=
                    std::string_view::npos;
                throw input_error(
                    error.what() +
                    std::string(is_sound ? "; for a receiver's sound, give --audio"
                                         : ""));
            }
            settle_record_times(bursts, d_input.settings.processor);
        }
        for (auto& burst : bursts)
            d_found.push_back({ std::move(burst), has_time });
    }

    void print_text() const
    {
        if (d_found.empty()) {
            print("No beacon was found");
            return;
        }
        std::vector<std::vector<std::string>> rows{ { "time",
                                                      "Hz",
                                                      "dB-Hz",
                                                      "ID",
                                                      "country",
                                                      "latitude",
                                                      "longitude",
                                                      "protocol",
                                                      "details" } };
        bool may_be_real = false;
        for (const auto& [burst, has_time] : d_found) {
            const beacon_message& message = burst.message;
            const geo_position place =
                message.position.value_or(geo_position{ missing, missing });
            std::string details = message.is_self_test.value_or(false) ? "self-test"
                                  : message.is_damaged                 ? message.hex
                                                                       : "";
            for (const auto& [name, value] : message.details)
                details +=
                    fmt::format("{}{} {}", details.empty() ? "" : ", ", name, value);
            rows.push_back({ !burst.time ? "-"
                             : has_time
                                 ? to_millisecond(*burst.time)
                                 : fmt::format("{:.3f} s", to_seconds(*burst.time)),
                             fixed(burst.freq_hz, 1),
                             fixed(burst.cn0_dbhz, 1),
                             message.is_damaged ? "damaged" : message.hex_id,
                             message.country ? std::to_string(*message.country) : "-",
                             fixed(place.lat_deg, 4),
                             fixed(place.lon_deg, 4),
                             message.protocol,
                             details });
            may_be_real = may_be_real ||
                          (burst.time && !message.is_damaged && !message.is_test_coded &&
                           !message.is_self_test.value_or(false) &&
                           message.protocol != "orbitography");
        }
        print_table(rows);
        if (may_be_real)
            print("\nA beacon here is not marked as a test. If it is on the air now, "
                  "tell the rescue authorities.");
    }

    struct found_burst {
        beacon_burst burst;
        bool has_time;
    };

    std::vector<std::string> d_inputs;
    std::vector<std::string> d_hexes;
    bool d_is_audio = false;
    pass_input d_input;
    std::vector<found_burst> d_found;
};

} // namespace

std::unique_ptr<command> make_beacons() { return std::make_unique<beacons_command>(); }

} // namespace gr::emscan::app
