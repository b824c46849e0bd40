// SPDX-License-Identifier: GPL-3.0-or-later
#include "command.h"
#include "json_output.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/sigmf_writer.h>
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/hardware/host_clock.h>
#include <gnuradio/emscan/sim/band_renderer.h>
#include <gnuradio/emscan/sim/scene_renderer.h>
#include <fmt/format.h>

namespace gr::emscan::app {
namespace {

constexpr double band_rate_hz = 125e3;
constexpr double most_samples = 1e11;

class simulate_command : public command
{
    void declare(flags& options) override
    {
        options.required(
            "station", "STATION.toml", d_station, "The station, with its [scene]");
        options.required(
            "--out", "STEM", d_stem, "Writes STEM.sigmf-meta and STEM.sigmf-data");
        options.optional(
            "--start",
            "TIME",
            [this](const std::string& text) { d_start = parse_time(text); },
            "The first sample (the scene's start, or the next rise of its satellite)");
        options.number(
            "--seconds", "S", d_length_s, 1e-6, 1e6, "How long (the whole pass, or 1)");
        options.toggle(
            "--band",
            d_is_band,
            "The distress band as the satellite hears it, in place of the downlink");
        options.optional(
            "--format",
            "ci16|cf32",
            [this](const std::string& text) {
                d_as_floats = choose("format", text, { "ci16", "cf32" }) == 1;
            },
            "The samples' type (ci16)");
        options.whole("--seed", d_seed, 0, 1e15, "In place of the scene's");
    }

    void run() override
    {
        station_file file = read_station_file(d_station);
        scene& world = file.simulated.world;
        world.seed = d_seed.value_or(world.seed);
        const auto flying = std::find_if(world.emitters.rbegin(),
                                         world.emitters.rend(),
                                         [](const auto& each) { return each.satellite; });
        const emitter* followed = flying == world.emitters.rend() ? nullptr : &*flying;
        if (d_is_band && !(followed && followed->repeater))
            throw input_error("--band needs a [scene.repeater] in " + d_station);
        choose_span(file, followed);
        for (const char* suffix : { ".sigmf-meta", ".sigmf-data", ".sigmf" })
            if (ends_with(d_stem, suffix))
                d_stem.resize(d_stem.size() - std::string_view(suffix).size());

        const radio_settings& radio = file.setup.radio;
        d_rate_hz = d_is_band ? band_rate_hz : radio.rate_hz;
        d_center_hz = d_is_band                     ? distress_band.center_hz()
                      : std::isnan(radio.center_hz) ? file.setup.band.center_hz()
                                                    : radio.center_hz;
        require_range("the number of samples", d_rate_hz * d_length_s, 1, most_samples);
        if (d_is_band)
            write_band(*followed, world.seed);
        else
            write_scene(world, followed);
        print_result(followed);
    }

    void choose_span(const station_file& file, const emitter* followed)
    {
        const bool has_start = d_start.has_value();
        d_start = d_start.value_or(
            file.simulated.start.value_or(host_time() / to_ns(1) * to_ns(1)));
        if (followed && !(has_start && !std::isnan(d_length_s))) {
            const auto passes =
                find_passes({ followed->satellite.value(), file.simulated.world.site },
                            { *d_start, *d_start + to_ns(2 * 86400) },
                            file.setup.track.skyline)
                    .passes;
            if (passes.empty())
                throw input_error("the scene's satellite does not rise within two days; "
                                  "give --start and --seconds");
            d_start = has_start
                          ? d_start
                          : (passes.front().aos + to_ns(1) - 1) / to_ns(1) * to_ns(1);
            d_length_s = std::isnan(d_length_s)
                             ? std::floor(to_seconds(passes.front().los - *d_start))
                             : d_length_s;
        }
        d_length_s = std::isnan(d_length_s) ? 1 : d_length_s;
    }

    /// `render(block, samples)` fills one block.
    template <typename Render>
    void write(size_t block_size, Render&& render)
    {
        sigmf_writer writer(d_stem, d_rate_hz, d_as_floats, "Simulated by gr-emscan");
        writer.begin_capture(d_center_hz, d_start);
        progress meter(d_stem);
        std::vector<iq_sample> samples(block_size);
        const auto total = static_cast<uint64_t>(std::llround(d_rate_hz * d_length_s));
        float loudest = 0;
        for (uint64_t first = 0; first < total; first += block_size) {
            render(first / block_size, samples);
            for (size_t i = 0; i < block_size; i += 16)
                loudest = std::max(loudest, std::abs(samples[i].real()));
            writer.write(samples.data(), std::min<uint64_t>(block_size, total - first));
            meter.update(static_cast<double>(first) / static_cast<double>(total));
        }
        writer.flush();
        if (!d_as_floats && (loudest > 1 || loudest < 3e-4))
            warn(fmt::format("the scene is too {} for 16 bits; change "
                             "scene.full_scale_dbm, or give --format cf32",
                             loudest > 1 ? "loud" : "faint"));
    }

    void write_band(const emitter& source, uint64_t seed)
    {
        band_renderer band(source, d_rate_hz, d_start.value(), seed);
        double power = 1;
        for (const auto& each : source.repeater.value().transmitters)
            power += from_db(each.cn0_dbhz) / d_rate_hz;
        const auto scale = static_cast<float>(0.1 / std::sqrt(power));
        write(band_renderer::block_size,
              [&](uint64_t block, std::vector<iq_sample>& samples) {
                  band.render(static_cast<int64_t>(block), samples.data());
                  for (auto& sample : samples)
                      sample *= scale;
              });
    }

    /// The antenna follows the satellite, if there is one.
    void write_scene(const scene& world, const emitter* followed)
    {
        scene_renderer renderer(world, d_rate_hz, d_center_hz, d_start.value());
        std::optional<satellite_view> view;
        if (followed)
            view.emplace(followed->satellite.value(), world.site);
        write(1 << 15, [&](uint64_t block, std::vector<iq_sample>& samples) {
            if (const utc_ns time = renderer.clock().time_of(block * samples.size());
                view) {
                const direction way = view->at(time).towards;
                renderer.move({ way, way, time, time });
            }
            renderer.render(block * samples.size(), samples.size(), samples.data());
        });
    }

    void print_result(const emitter* followed) const
    {
        const std::string path = d_stem + ".sigmf-meta";
        if (!wants_json) {
            print(fmt::format("Wrote {}: {:g} s from {}, at {}",
                              path,
                              d_length_s,
                              format_time(d_start.value()),
                              format_frequency(d_center_hz)));
            return;
        }
        json truth = json::array();
        if (followed && followed->repeater)
            for (const auto& each : followed->repeater->transmitters) {
                const geo_position place =
                    each.position.value_or(geo_position{ missing, missing });
                truth.push_back({ { "name", each.name },
                                  { "kind", to_string(each.kind) },
                                  { "lat_deg", place.lat_deg },
                                  { "lon_deg", place.lon_deg },
                                  { "freq_hz", each.freq_hz },
                                  { "cn0_dbhz", each.cn0_dbhz } });
            }
        print_json({ { "recording", path },
                     { "start", format_time(d_start.value()) },
                     { "seconds", d_length_s },
                     { "rate_hz", d_rate_hz },
                     { "center_hz", d_center_hz },
                     { "truth", truth } });
    }

    std::string d_station;
    std::string d_stem;
    std::optional<utc_ns> d_start;
    std::optional<uint64_t> d_seed;
    double d_length_s = missing;
    double d_rate_hz = 0;
    double d_center_hz = 0;
    bool d_is_band = false;
    bool d_as_floats = false;
};

} // namespace

std::unique_ptr<command> make_simulate() { return std::make_unique<simulate_command>(); }

} // namespace gr::emscan::app
