// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/recording.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Plays a SigMF, WAV or raw recording once, as fast as it is taken.
///
/// Out: IQ scaled so that full scale is 1, with rx_rate, rx_freq and rx_time tags where
/// they are known; `report`, with a fault if the file cannot be read to its end.
class recording_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<recording_source>;

    /// Throws input_error.
    static sptr make(const recording& source);
};

} // namespace gr::emscan
