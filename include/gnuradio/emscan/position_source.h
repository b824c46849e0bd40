// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/position.h>
#include <gnuradio/emscan/survey/devices.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// The station's position: fixed, or the latest fix from gpsd.
///
/// In: `command`, any dictionary. Out: `report`, with the position, or with an error if
/// no fresh fix came in time.
class position_source : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<position_source>;

    /// Both throw input_error.
    static sptr make(const geo_position& fixed);
    static sptr make(const gps_settings& settings);

    /// From then on, in place of gpsd too. Thread-safe. Throws input_error.
    virtual void set_position(const geo_position& fixed) = 0;
};

} // namespace gr::emscan
