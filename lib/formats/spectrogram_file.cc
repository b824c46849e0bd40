// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/spectrogram_file.h>
#include <fmt/format.h>
#include <algorithm>
#include <map>

namespace gr::emscan {
namespace {

constexpr size_t header_bytes = 256;

struct record_header {
    waterfall_row row;
    size_t bins = 0;
    bool has_bytes = false;
    double mean = 0;
    double rms = 0;

    size_t data_bytes() const { return bins * (has_bytes ? 1 : sizeof(float)); }
};

record_header parse_header(std::string text)
{
    text.resize(std::min(text.size(), text.find('\0')));
    if (!starts_with(text, "HEADER"))
        throw input_error("there is no HEADER where a record should begin");
    std::map<std::string, std::string, std::less<>> values;
    for (const auto line : split(text, '\n')) {
        const size_t gap = std::min(line.size(), line.find(' '));
        const std::string_view rest = trim(line.substr(gap));
        values.emplace(line.substr(0, gap), rest.substr(0, rest.find(' ')));
    }
    const auto number = [&](const char* key, double low, double high) {
        if (values.count(key) == 0)
            throw input_error(fmt::format("its header has no {}", key));
        const double value = with_context(key, [&] { return parse_number(values[key]); });
        require_range(key, value, low, high);
        return value;
    };
    record_header header;
    const double width_hz = number("BW", 1, 1e10);
    header.bins = static_cast<size_t>(number("NCHAN", 1, 1 << 24));
    header.row.duration_s = number("LENGTH", 1e-3, 60);
    header.row.time =
        with_context("UTC_START", [&] { return parse_time(values["UTC_START"]); }) +
        to_ns(header.row.duration_s / 2);
    header.row.low_hz = number("FREQ", 0, 1e12) - width_hz / 2;
    header.row.bin_hz = width_hz / static_cast<double>(header.bins);
    header.has_bytes = values.count("NBITS") > 0 && number("NBITS", -32, 32) == 8;
    if (header.has_bytes) {
        header.mean = number("MEAN", -1e30, 1e30);
        header.rms = number("RMS", 0, 1e30);
    }
    return header;
}

/// Throws input_error if it is damaged or cut short.
record_header read_record(const input_file& file, uint64_t offset)
{
    record_header header = parse_header(file.read(offset, header_bytes));
    if (offset + header_bytes + header.data_bytes() > file.size())
        throw input_error("it is truncated");
    std::vector<float>& power = header.row.power;
    if (header.has_bytes) {
        // A byte spans six standard deviations.
        for (const char byte : file.read(offset + header_bytes, header.bins))
            power.push_back(static_cast<float>(
                header.mean + header.rms * 6 / 256 * static_cast<int8_t>(byte)));
    } else {
        power.resize(header.bins);
        file.read(offset + header_bytes, power.data(), header.data_bytes());
    }
    return header;
}

} // namespace

bool is_spectrogram(const std::string& path)
{
    const std::string head = input_file(path).read(0, 32);
    return starts_with(head, "HEADER") && head.find("UTC_START") != std::string::npos;
}

void read_spectrograms(const std::vector<std::string>& paths,
                       const spectrogram_outputs& outputs)
{
    std::multimap<utc_ns, std::string> by_time;
    for (const auto& path : paths)
        by_time.emplace(
            with_context(
                path,
                [&] {
                    return parse_header(input_file(path).read(0, header_bytes)).row.time;
                }),
            path);
    double done = 0;
    std::optional<waterfall_row> last;
    for (const auto& [start, path] : by_time) {
        const input_file file(path);
        size_t repeats = 0;
        for (uint64_t offset = 0, count = 0; offset < file.size(); ++count) {
            record_header header;
            try {
                header = read_record(file, offset);
            } catch (const input_error& error) {
                outputs.warning(
                    fmt::format("{}, record {}: {}; the records before it are used",
                                path,
                                count + 1,
                                error.what()));
                break;
            }
            offset += header_bytes + header.data_bytes();
            if (last && header.row.time <= last->time) {
                if (header.row.low_hz != last->low_hz)
                    throw input_error(path +
                                      " covers the time of another file on other "
                                      "frequencies; give one receiver's files at a time");
                ++repeats;
                continue;
            }
            with_context(path, [&] { outputs.row(header.row); });
            last = std::move(header.row);
        }
        if (repeats > 0)
            outputs.warning(
                fmt::format("{}: left out {} records whose time had been read already",
                            path,
                            repeats));
        outputs.progress(++done / static_cast<double>(paths.size()));
    }
    if (!last)
        throw input_error(paths.front() + " holds no whole record");
}

} // namespace gr::emscan
