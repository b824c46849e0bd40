// SPDX-License-Identifier: GPL-3.0-or-later
// A libFuzzer target for the parser that EMSCAN_PARSER names. Anything but input_error is
// a fault.
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/calibration_table.h>
#include <gnuradio/emscan/formats/curve_file.h>
#include <gnuradio/emscan/formats/elements_file.h>
#include <gnuradio/emscan/formats/level_table.h>
#include <gnuradio/emscan/formats/recording.h>
#include <gnuradio/emscan/formats/solution_table.h>
#include <gnuradio/emscan/formats/spectrogram_file.h>
#include <gnuradio/emscan/formats/spectrum_file.h>
#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/formats/study_file.h>
#include <gnuradio/emscan/formats/transmitter_list.h>
#include <gnuradio/emscan/sarsat/reception.h>
#include <gnuradio/emscan/spectrum/aggregates.h>
#include <gnuradio/emscan/spectrum/bands.h>
#include <algorithm>
#include <fstream>
#include <map>

using namespace gr::emscan;

namespace {

std::string saved(const std::string& name, const std::string& bytes)
{
    std::ofstream(name, std::ios::binary) << bytes;
    return name;
}

template <typename... Parsers>
void try_each(const std::string& input, const Parsers&... parsers)
{
    const auto attempt = [&](const auto& parser) {
        try {
            parser(input);
        } catch (const input_error&) {
            // A refusal is a right answer.
        }
    };
    (attempt(parsers), ...);
}

void play(const std::string& path)
{
    iq_reader reader(open_recording(path, {}));
    std::array<iq_sample, 256> samples;
    for (int i = 0; i < 50 && reader.read(samples.data(), samples.size()) > 0;)
        ++i;
}

void read_words(const std::string& text)
{
    try_each(
        text,
        parse_time,
        parse_frequency_hz,
        parse_position,
        parse_band,
        split_command,
        decode_beacon_hex,
        parse_processor,
        parse_reference,
        parse_tiles,
        [](const std::string& cell) { parse_coordinate_deg(cell, true); },
        [](std::string name) {
            name.resize(std::min<size_t>(name.size(), 200));
            std::replace_if(
                name.begin(),
                name.end(),
                [](char letter) { return letter == '/' || letter == 0; },
                '_');
            const std::string path = saved("iq" + name, "12345678");
            try_each(path, play);
            std::remove(path.c_str());
        });
}

void read_bits(const std::string& bytes)
{
    record_finder finder({}, [](const beacon_burst&) {});
    beacon_bits bits;
    for (size_t i = 0; i < 8 * bytes.size(); ++i) {
        const bool bit = (bytes[i / 8] >> (7 - i % 8) & 1) != 0;
        finder.push(bit, to_ns(1.7e9 + static_cast<double>(i) / 2400));
        bits.bit[1 + i % 144] = bit;
    }
    decode_beacon(bits);
    bits.protect();
    decode_beacon(bits);
}

using bytes = const std::string&;

const std::map<std::string, void (*)(bytes)> parsers{
    { "words", read_words },
    { "bits", read_bits },
    { "spectra",
      [](bytes data) {
          read_spectra(saved("in.csv", data), "", { [](const spectrum& sweep, bool) {
                           aggregate(sweep);
                       } });
      } },
    { "tables",
      [](bytes data) {
          try_each(
              saved("in.csv", data),
              read_db_curve,
              read_receiver_table,
              read_curves,
              read_horizon_mask,
              read_solutions,
              read_p1546_curves,
              [](bytes path) { read_level_table(path); },
              [](bytes path) { read_transmitters(path); });
      } },
    { "elements", [](bytes data) { read_elements(saved("in.tle", data), false); } },
    { "wav",
      [](bytes data) {
          try_each(
              saved("in.wav", data), play, [](bytes path) { audio_reader(path).read(); });
      } },
    { "sigmf",
      [](bytes data) {
          saved("in.sigmf-data", std::string(4096, 1));
          play(saved("in.sigmf-meta", data));
      } },
    { "spectrogram",
      [](bytes data) {
          read_spectrograms({ saved("in.bin", data) },
                            { [](const waterfall_row&) {}, [](bytes) {}, [](double) {} });
      } },
    { "toml",
      [](bytes data) {
          try_each(
              saved("in.toml", data),
              read_study_file,
              [](bytes path) { read_station_file(path); },
              [](bytes path) {
                  read_transmitters(
                      saved("list.csv",
                            "Call,Lat,Lon,Ch,HAAT,ERP\nA,612009,1493055,5,277,15\n"),
                      path);
              });
      } }
};

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    static const char* const name = std::getenv("EMSCAN_PARSER");
    try_each(std::string(data, data + size), parsers.at(name ? name : "words"));
    return 0;
}
