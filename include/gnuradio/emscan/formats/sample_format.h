// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/fft.h>
#include <string_view>

namespace gr::emscan {

/// How complex samples are stored: I then Q, each `bytes` long.
struct sample_format {
    enum class number { floating, signed_integer, unsigned_integer };
    number type = number::floating;
    size_t bytes = 4;
    bool big_endian = false;
    /// Unsigned samples rest midway between two codes, as at 127.5; those of WAV at 128.
    bool rests_on_a_code = false;

    size_t sample_bytes() const { return 2 * bytes; }
    /// Whether the bytes are already iq_samples.
    bool is_native() const;
};

/// Any complex SigMF datatype, such as "ci16_le". Without a suffix it is little-endian,
/// and "cs16" means "ci16". Throws input_error.
sample_format parse_sample_format(std::string_view name);

/// Converts `count` samples that start `stride` bytes apart. Integers are divided by
/// 2^(bits - 1), so that full scale is 1.
void convert_samples(const sample_format& format,
                     const char* in,
                     size_t stride,
                     size_t count,
                     iq_sample* out);

} // namespace gr::emscan
