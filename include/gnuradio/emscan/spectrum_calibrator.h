// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/calibration.h>
#include <gnuradio/block.h>
#include <map>

namespace gr::emscan {

/// Turns spectra in dBFS into dBm at the antenna's terminals, or into dBuV/m.
///
/// In: `spectrum`. Out: `calibrated`; `report`, with a fault for a spectrum that the
/// tables do not cover, which is dropped.
class spectrum_calibrator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<spectrum_calibrator>;

    /// `chains` goes by the antenna's name; the empty name serves all others.
    static sptr make(level_unit unit, std::map<std::string, calibration> chains);

    /// Thread-safe. Throws input_error.
    virtual void set_chains(level_unit unit,
                            std::map<std::string, calibration> chains) = 0;
};

} // namespace gr::emscan
