// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording_parts.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <fmt/format.h>
#include <algorithm>

namespace gr::emscan {
namespace {

constexpr size_t most_chunks = 2'000'000;

/// A little-endian field, or zero where the chunk is too short to hold it.
uint64_t field(std::string_view chunk, size_t offset, size_t bytes)
{
    uint64_t value = 0;
    for (size_t i = bytes; i-- > 0 && offset + bytes <= chunk.size();)
        value = value << 8 | static_cast<unsigned char>(chunk[offset + i]);
    return value;
}

bool is_chunk_name(std::string_view name)
{
    return name.size() == 4 && std::isalpha(static_cast<unsigned char>(name[0])) &&
           std::all_of(name.begin(), name.end(), [](unsigned char c) {
               return std::isalnum(c) || c == ' ' || c == '_';
           });
}

/// Sound may have any number of channels, which is then noted in `channels`.
void read_format(std::string_view chunk, recording& target, size_t* channels)
{
    constexpr uint64_t pcm = 1;
    constexpr uint64_t floating = 3;
    constexpr uint64_t extensible = 0xFFFE;
    const uint64_t code = field(chunk, field(chunk, 0, 2) == extensible ? 24 : 0, 2);
    const uint64_t bits = field(chunk, 14, 2);
    if (channels)
        require_range("the number of channels",
                      static_cast<double>(*channels = field(chunk, 2, 2)),
                      1,
                      8);
    else if (field(chunk, 2, 2) != 2)
        throw input_error(
            fmt::format("IQ needs 2 channels, and this WAV has {}", field(chunk, 2, 2)));
    if (!(code == pcm && bits % 8 == 0 && bits >= 8 && bits <= 32) &&
        !(code == floating && (bits == 32 || bits == 64)))
        throw input_error(fmt::format(
            "WAV coding {} with {} bits is neither plain PCM nor floating point",
            code,
            bits));
    using number = sample_format::number;
    target.format = { code == floating ? number::floating
                      : bits == 8      ? number::unsigned_integer
                                       : number::signed_integer,
                      bits / 8,
                      false,
                      true };
    target.rate_hz = static_cast<double>(field(chunk, 4, 4));
}

/// Two Windows SYSTEMTIMEs, for the start and the stop, and then the centre in Hz.
void read_auxi(std::string_view chunk, recording::capture& capture)
{
    const auto part = [&](size_t index) {
        return static_cast<int>(field(chunk, 2 * index, 2));
    };
    // SDR Console puts XML under the same name.
    if (chunk.size() < 36 || chunk[0] == '<' || starts_with(chunk, "\xFF\xFE"))
        return;
    if (const uint64_t center_hz = field(chunk, 32, 4); center_hz > 0)
        capture.center_hz = static_cast<double>(center_hz);
    try {
        capture.time = to_utc({ part(0), part(1), part(3), part(4), part(5), part(6) }) +
                       to_ns(part(7) / 1e3);
    } catch (const input_error&) {
        capture.time.reset(); // some writers leave it zero
    }
}

/// Walks the chunks and believes no size that the file does not bear out.
class chunk_walker
{
public:
    explicit chunk_walker(const input_file& file, size_t* channels = nullptr)
        : d_file(file), d_channels(channels)
    {
        d_result.data_path = file.path();
    }

    recording walk()
    {
        uint64_t offset = 12;
        for (size_t count = 0; offset + 8 <= d_file.size(); ++count) {
            if (count == most_chunks)
                throw input_error(fmt::format(
                    "it has more than {} chunks, which is the limit", most_chunks));
            const std::string head = d_file.read(offset, 8);
            const std::string name = head.substr(0, 4);
            uint64_t bytes = field(head, 4, 4);
            offset += 8;
            if (name == "data")
                bytes = take_data(offset, bytes);
            else if (!is_chunk_name(name))
                break;
            else if (name == "fmt ")
                take_format(d_file.read(offset, std::min<uint64_t>(bytes, 40)));
            else if (name == "ds64")
                d_long_size = field(d_file.read(offset, 16), 8, 8);
            else if (name == "auxi" && bytes >= 36)
                read_auxi(d_file.read(offset, 36), d_result.captures.front());
            offset += bytes + bytes % 2;
        }
        if (offset + 8 < d_file.size() && !d_result.extents.empty())
            d_result.warnings.push_back(
                fmt::format("{} is damaged at byte {}; the samples before that are used",
                            d_file.path(),
                            offset - 8));
        if (std::isnan(d_result.rate_hz))
            throw input_error("it is truncated or damaged: there is no fmt chunk");
        return d_result;
    }

private:
    void take_format(const std::string& chunk)
    {
        if (!d_result.extents.empty() && chunk != d_format_chunk)
            throw input_error("its rate or sample format changes part way through");
        read_format(chunk, d_result, d_channels);
        d_format_chunk = chunk;
    }

    uint64_t take_data(uint64_t offset, uint64_t claimed)
    {
        if (std::isnan(d_result.rate_hz))
            throw input_error("its data chunk comes before any fmt chunk");
        if (claimed == UINT32_MAX && d_long_size > 0)
            claimed = d_long_size;
        const uint64_t left = d_file.size() - offset;
        uint64_t bytes = std::min(claimed, left);
        if (claimed > left && claimed != UINT32_MAX)
            d_result.warnings.push_back(
                fmt::format("{} is truncated: its header promises {} samples, and it "
                            "holds {}. The samples that are there are used",
                            d_file.path(),
                            claimed / d_result.stride(),
                            left / d_result.stride()));
        // The size wraps at 4 GiB, and a recorder that is killed leaves it at zero.
        if (d_result.extents.empty() && left > bytes + 8 &&
            !is_chunk_at(offset + bytes + bytes % 2)) {
            bytes = left;
            d_result.warnings.push_back(
                d_file.path() +
                " holds more samples than its header says; all of them are used");
        }
        add_extent(
            d_result, offset, d_channels ? bytes - bytes % d_result.stride() : bytes);
        return bytes;
    }

    bool is_chunk_at(uint64_t offset) const
    {
        const std::string head = d_file.read(offset, 8);
        return is_chunk_name(head.substr(0, 4)) &&
               offset + 8 + field(head, 4, 4) <= d_file.size();
    }

    const input_file& d_file;
    size_t* d_channels;
    recording d_result;
    std::string d_format_chunk;
    uint64_t d_long_size = 0;
};

} // namespace

bool is_wav(const input_file& file)
{
    const std::string head = file.read(0, 12);
    return (starts_with(head, "RIFF") || starts_with(head, "RF64") ||
            starts_with(head, "BW64")) &&
           ends_with(head, "WAVE");
}

audio_reader::audio_reader(const std::string& path)
{
    const input_file file(path);
    if (!is_wav(file))
        throw input_error(path + " is not a WAV file; convert it, for one with sox");
    d_source = with_context(path, [&] { return chunk_walker(file, &d_channels).walk(); });
    if (d_source.samples() == 0)
        throw input_error(path + " is empty or truncated: it holds no sound");
    if (!d_source.captures.front().time)
        d_source.captures.front().time = hints_from_name(path).start;
    d_reader = std::make_shared<iq_reader>(d_source);
}

std::vector<std::vector<float>> audio_reader::read()
{
    std::vector<iq_sample> pairs(1 << 15);
    pairs.resize(d_reader->read(pairs.data(), pairs.size()));
    std::vector<std::vector<float>> channels(pairs.empty() ? 0 : d_channels);
    for (const iq_sample& pair : pairs)
        for (const float value : { pair.real(), pair.imag() }) {
            channels[d_next_channel].push_back(value);
            d_next_channel = (d_next_channel + 1) % d_channels;
        }
    return channels;
}

recording open_wav(const input_file& file)
{
    return with_context(file.path(), [&] { return chunk_walker(file).walk(); });
}

} // namespace gr::emscan
