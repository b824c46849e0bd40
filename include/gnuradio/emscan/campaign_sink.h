// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/measurement.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Stores each measurement in a campaign file, in a transaction of its own.
///
/// In: `levels`, from band_aggregate; `pass`, from doppler_locator. Out: `stored`, the
/// same message once it is on the disk; `report`, with a fault if it could not be
/// written.
class campaign_sink : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<campaign_sink>;

    /// Adds to the survey `info.id`. If that is zero, the first measurement starts a new
    /// survey. Throws input_error if the file cannot be opened or made.
    static sptr make(const std::string& path, const survey_info& info = {});
};

} // namespace gr::emscan
