// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/recording.h>
#include <fstream>

namespace gr::emscan {

/// Writes STEM.sigmf-data and STEM.sigmf-meta. The metadata is whole from the first
/// capture on, so a crash leaves a recording that can be read.
class sigmf_writer
{
public:
    /// As cf32_le, or ci16_le at half the size. Throws input_error, also if the recording
    /// exists already.
    sigmf_writer(std::string stem,
                 double rate_hz,
                 bool as_floats,
                 std::string description);

    /// The next sample is at this time and frequency. All these throw std::runtime_error.
    void begin_capture(double center_hz, std::optional<utc_ns> time);
    void write(const iq_sample* samples, size_t count);
    void flush();

private:
    void write_metadata();

    std::string d_stem;
    double d_rate_hz;
    bool d_as_floats;
    std::string d_description;
    std::ofstream d_data;
    std::vector<recording::capture> d_captures;
    std::vector<int16_t> d_integers;
    uint64_t d_samples = 0;
};

} // namespace gr::emscan
