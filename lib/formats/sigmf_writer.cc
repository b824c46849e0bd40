// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/formats/sigmf_writer.h>
#include <nlohmann/json.hpp>
#include <volk/volk.h>
#include <filesystem>

namespace gr::emscan {

sigmf_writer::sigmf_writer(std::string stem,
                           double rate_hz,
                           bool as_floats,
                           std::string description)
    : d_stem(std::move(stem)),
      d_rate_hz(rate_hz),
      d_as_floats(as_floats),
      d_description(std::move(description))
{
    require_range("the sample rate in Hz", rate_hz, 1, 1e10);
    const std::string path = d_stem + ".sigmf-data";
    if (std::error_code absent; std::filesystem::file_size(path, absent) > 0 && !absent)
        throw input_error(path + " exists already, and is not overwritten");
    d_data.open(path, std::ios::binary);
    if (!d_data)
        throw input_error("cannot write " + path + ": " +
                          std::generic_category().message(errno));
}

void sigmf_writer::begin_capture(double center_hz, std::optional<utc_ns> time)
{
    if (!d_captures.empty() && d_captures.back().first_sample == d_samples)
        d_captures.pop_back();
    if (d_captures.size() == 100'000)
        throw std::runtime_error(d_stem +
                                 " has broken off 100000 times, which is the limit");
    d_captures.push_back({ d_samples, center_hz, time });
    // A radio that overflows all the time must not cost a rewrite for each.
    if (d_captures.size() <= 100 || d_captures.size() % 100 == 0)
        write_metadata();
}

void sigmf_writer::write(const iq_sample* samples, size_t count)
{
    const void* bytes = samples;
    if (!d_as_floats) {
        d_integers.resize(2 * count);
        volk_32f_s32f_convert_16i(d_integers.data(),
                                  reinterpret_cast<const float*>(samples),
                                  32768,
                                  static_cast<unsigned>(2 * count));
        bytes = d_integers.data();
    }
    if (!d_data.write(static_cast<const char*>(bytes),
                      static_cast<std::streamsize>(count * (d_as_floats ? 8 : 4))))
        throw std::runtime_error("cannot write " + d_stem + ".sigmf-data: " +
                                 std::generic_category().message(errno));
    d_samples += count;
}

void sigmf_writer::flush()
{
    if (!d_data.flush())
        throw std::runtime_error("cannot write the end of " + d_stem + ".sigmf-data");
    write_metadata();
}

void sigmf_writer::write_metadata()
{
    using json = nlohmann::ordered_json;
    json meta = { { "global",
                    { { "core:datatype", d_as_floats ? "cf32_le" : "ci16_le" },
                      { "core:version", "1.0.0" },
                      { "core:sample_rate", d_rate_hz },
                      { "core:recorder", "gr-emscan" },
                      { "core:description", d_description } } },
                  { "captures", json::array() },
                  { "annotations", json::array() } };
    for (const auto& capture : d_captures) {
        json item = { { "core:sample_start", capture.first_sample },
                      { "core:frequency", capture.center_hz } };
        if (capture.time)
            item["core:datetime"] = format_time(*capture.time);
        meta["captures"].push_back(item);
    }
    write_file(d_stem + ".sigmf-meta",
               meta.dump(2, ' ', false, json::error_handler_t::replace) + "\n");
}

} // namespace gr::emscan
