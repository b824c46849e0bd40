// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/devices.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Selects an antenna by its port: a port of the radio, a pattern of GPIO pins such as
/// "0x2", or a line of text for a relay.
///
/// In: `command`. Out: `report`; `radio`, for the command port of radio_source or of a
/// stock UHD or Soapy source; `selected`, for that of scene_source.
class antenna_switch : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<antenna_switch>;

    /// Throws input_error.
    static sptr make(const switch_settings& settings = {});
};

/// The pins that a GPIO port names, in decimal, 0x or 0b. Throws input_error if it is no
/// number or sets a pin outside the mask.
uint32_t parse_gpio_pins(const std::string& port, uint32_t mask);

} // namespace gr::emscan
