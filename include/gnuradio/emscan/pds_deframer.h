// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/processed_data.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Reads the satellite's processed data stream (sarsat/processed_data.h).
///
/// In: soft bits as floats, with rx_time tags. Out: `beacon`, once for each record.
class pds_deframer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<pds_deframer>;
    static sptr make(const processor_constants& constants = {});
    /// Thread-safe.
    virtual deframer_counts counts() const = 0;
};

} // namespace gr::emscan
