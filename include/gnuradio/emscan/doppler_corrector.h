// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::emscan {

/// Takes a Doppler shift out of a stream, with no step in phase.
///
/// In: IQ; `doppler`, from pass_tracker or any other source of `doppler_hz`. Out: IQ.
/// A message that names a `sample` applies from exactly there, and any other at once.
class doppler_corrector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<doppler_corrector>;

    /// The stream is held for up to `wait_s` for the messages that cover it, so that a
    /// recording played at full speed gives the same result every time. Throws
    /// input_error.
    static sptr make(double rate_hz, double wait_s = 2);
};

} // namespace gr::emscan
