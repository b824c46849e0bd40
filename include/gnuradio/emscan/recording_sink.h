// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/time.h>
#include <gnuradio/block.h>
#include <optional>

namespace gr::emscan {

struct recording_settings {
    std::string stem; ///< the path without .sigmf-data
    double rate_hz = 0;
    double center_hz = 0;
    bool as_floats = false;      ///< cf32_le, not ci16_le
    bool is_live = false;        ///< take the time from the computer, not from tags
    std::optional<utc_ns> start; ///< earlier samples are left out
    std::string description;
};

/// Records IQ as SigMF, with a new capture wherever the stream is tagged.
///
/// In: IQ. Out: `report`, with a warning if writing fails; the flowgraph then goes on.
class recording_sink : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<recording_sink>;

    /// Throws input_error, also if the recording exists.
    static sptr make(const recording_settings& settings);

    /// As an rx_freq tag would. Thread-safe. Throws input_error.
    virtual void set_center_hz(double center_hz) = 0;
};

} // namespace gr::emscan
