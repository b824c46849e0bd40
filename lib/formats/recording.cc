// SPDX-License-Identifier: GPL-3.0-or-later
#include "recording_parts.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <algorithm>
#include <numeric>

namespace gr::emscan {
namespace {

recording open_raw(const input_file& file, const std::string& format)
{
    if (format.empty())
        throw input_error(file.path() + ": nothing says how its samples are stored; give "
                                        "--format cf32, ci16, ci8 or cu8");
    recording result;
    result.data_path = file.path();
    result.format = parse_sample_format(format);
    add_extent(result, 0, file.size());
    return result;
}

/// The user's word comes first, then the metadata, then the name.
void apply_hints(recording& target,
                 const recording_hints& given,
                 const recording_hints& named)
{
    if (!std::isnan(given.rate_hz) || std::isnan(target.rate_hz))
        target.rate_hz = std::isnan(given.rate_hz) ? named.rate_hz : given.rate_hz;

    // Later captures keep their distance from the first, in frequency and in time.
    const recording::capture first = target.captures.front();
    const double center_hz = std::isnan(given.center_hz) && std::isnan(first.center_hz)
                                 ? named.center_hz
                                 : given.center_hz;
    const auto start = given.start || first.time ? given.start : named.start;
    for (auto& each : target.captures) {
        if (!std::isnan(center_hz))
            each.center_hz =
                center_hz +
                (std::isnan(first.center_hz) ? 0 : each.center_hz - first.center_hz);
        if (start && each.time && first.time)
            each.time = *each.time + (*start - *first.time);
    }
    if (start)
        target.captures.front().time = start;
}

} // namespace

uint64_t recording::samples() const
{
    return std::accumulate(
        extents.begin(),
        extents.end(),
        uint64_t{ 0 },
        [](uint64_t sum, const extent& each) { return sum + each.samples; });
}

void add_extent(recording& target, uint64_t offset, uint64_t bytes)
{
    if (bytes >= target.stride())
        target.extents.push_back({ offset, bytes / target.stride() });
    if (bytes % target.stride() != 0 && target.warnings.empty())
        target.warnings.push_back(
            fmt::format("{} is truncated, or its format is wrong: it ends {} bytes into "
                        "a sample of {} bytes. The whole samples are used",
                        target.data_path,
                        bytes % target.stride(),
                        target.stride()));
}

bool is_recording(const std::string& path, const recording_hints& hints)
{
    if (!sigmf_meta_path(path).empty() || is_wav(input_file(path)))
        return true;
    const std::string lower = to_lower(path);
    if (ends_with(lower, ".csv") || ends_with(lower, ".cef") ||
        ends_with(lower, ".txt") || ends_with(lower, ".xlsx"))
        return false;
    return !hints.format.empty() || !hints_from_name(path).format.empty() ||
           !is_text_file(path);
}

recording open_recording(const std::string& path, const recording_hints& hints)
{
    const recording_hints named = hints_from_name(path);
    recording result;
    if (const std::string meta = sigmf_meta_path(path); !meta.empty()) {
        result = open_sigmf(meta, hints);
    } else {
        const input_file file(path);
        if (ends_with(path, ".sigmf"))
            throw input_error(path + " is a SigMF archive; unpack it with tar xf, and "
                                     "name the .sigmf-meta file");
        result = is_wav(file)
                     ? open_wav(file)
                     : open_raw(file, hints.format.empty() ? named.format : hints.format);
    }
    apply_hints(result, hints, named);

    if (result.samples() == 0)
        throw input_error(result.data_path +
                          " is empty or truncated: it holds no whole sample");
    if (std::isnan(result.rate_hz))
        throw input_error(path + ": nothing gives its sample rate; give --rate, and "
                                 "--center for the frequency");
    require_range(path + ": the sample rate in Hz", result.rate_hz, 1, 1e10);
    require_range(path + ": the channel",
                  static_cast<double>(hints.channel),
                  0,
                  static_cast<double>(result.channels - 1));
    result.channel = hints.channel;
    if (std::isnan(result.captures.front().center_hz))
        result.warnings.push_back(path +
                                  ": nothing gives its centre frequency, so frequencies "
                                  "are offsets from the centre; give --center");
    return result;
}

iq_reader::iq_reader(recording source)
    : d_source(std::move(source)), d_file(d_source.data_path)
{
}

size_t iq_reader::read(iq_sample* out, size_t count)
{
    const size_t stride = d_source.stride();
    // Native samples go straight to their place. Others pass through the cache.
    const bool is_direct = d_source.format.is_native() && d_source.channels == 1;
    const size_t most = is_direct ? count : std::max<size_t>(1, 32768 / stride);
    size_t done = 0;
    while (done < count && d_extent < d_source.extents.size()) {
        const auto& extent = d_source.extents[d_extent];
        const auto part = static_cast<size_t>(std::min<uint64_t>(
            { count - done, extent.samples - d_done_in_extent, most }));
        d_bytes.resize(is_direct ? 0 : part * stride);
        void* target = is_direct ? static_cast<void*>(out + done) : d_bytes.data();
        if (d_file.read(extent.offset + d_done_in_extent * stride,
                        target,
                        part * stride) != part * stride)
            throw std::runtime_error(d_file.path() +
                                     " was truncated while it was being read");
        if (!is_direct)
            convert_samples(d_source.format,
                            d_bytes.data() +
                                d_source.channel * d_source.format.sample_bytes(),
                            stride,
                            part,
                            out + done);
        done += part;
        d_done_in_extent += part;
        if (d_done_in_extent == extent.samples) {
            ++d_extent;
            d_done_in_extent = 0;
        }
    }
    return done;
}

} // namespace gr::emscan
