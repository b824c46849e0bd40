// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/doppler/waterfall.h>
#include <functional>

namespace gr::emscan {

/// Whether a file begins as STRF's spectrograms do. Throws input_error if it cannot be
/// read.
bool is_spectrogram(const std::string& path);

struct spectrogram_outputs {
    std::function<void(const waterfall_row&)> row;
    std::function<void(const std::string&)> warning;
    std::function<void(double)> progress; ///< the share that has been read
};

/// Reads STRF's .bin files, of floats or of bytes, in the order of their headers' times.
/// A file that is cut short or damaged gives its rows up to there, and a warning. Throws
/// input_error.
void read_spectrograms(const std::vector<std::string>& paths,
                       const spectrogram_outputs& outputs);

} // namespace gr::emscan
