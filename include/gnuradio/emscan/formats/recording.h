// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/base/units.h>
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/formats/sample_format.h>
#include <vector>

namespace gr::emscan {

/// What the user says of a recording. It overrides the metadata and the file's name.
struct recording_hints {
    std::string format;
    double rate_hz = missing;
    double center_hz = missing;
    std::optional<utc_ns> start;
    size_t channel = 0;
};

/// A file of IQ samples, described but not yet read.
struct recording {
    /// From this sample on, the radio had this tuning.
    struct capture {
        uint64_t first_sample = 0;
        double center_hz = missing;
        std::optional<utc_ns> time;
    };
    /// A stretch of the file that holds nothing but samples.
    struct extent {
        uint64_t offset = 0;
        uint64_t samples = 0;
    };

    std::string data_path;
    sample_format format;
    size_t channels = 1;
    size_t channel = 0;
    double rate_hz = missing;
    std::vector<capture> captures{ 1 };
    std::vector<extent> extents;
    std::vector<std::string> warnings; ///< of truncation, and of an unknown centre

    uint64_t samples() const;
    size_t stride() const { return channels * format.sample_bytes(); }
};

/// Whether the file is IQ rather than a text file of levels. Throws input_error.
bool is_recording(const std::string& path, const recording_hints& hints);

/// Describes a SigMF, WAV, RF64 or raw recording. Throws input_error naming what is wrong
/// or which hint is needed. A recording that was cut short gives a warning.
recording open_recording(const std::string& path, const recording_hints& hints);

/// A WAV file of sound, with any number of channels.
class audio_reader
{
public:
    /// Throws input_error.
    explicit audio_reader(const std::string& path);
    /// Its captures, rate and warnings hold. The rest describes pairs of values.
    const recording& source() const { return d_source; }
    size_t channels() const { return d_channels; }
    /// The next stretch of each channel, which is empty at the end. Throws
    /// std::runtime_error.
    std::vector<std::vector<float>> read();

private:
    size_t d_channels = 0;
    recording d_source;
    std::shared_ptr<class iq_reader> d_reader;
    size_t d_next_channel = 0;
};

/// Reads a recording from start to end.
class iq_reader
{
public:
    explicit iq_reader(recording source);

    /// Returns zero at the end. Throws std::runtime_error if the file fails or shrinks.
    size_t read(iq_sample* out, size_t count);

private:
    recording d_source;
    input_file d_file;
    size_t d_extent = 0;
    uint64_t d_done_in_extent = 0;
    std::vector<char> d_bytes;
};

} // namespace gr::emscan
