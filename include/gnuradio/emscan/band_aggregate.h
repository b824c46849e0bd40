// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/alarms.h>
#include <gnuradio/emscan/survey/norms.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// The noise, mean and peak of each spectrum (Report ITU-R SM.2454), and its class.
///
/// In: `spectrum`. Out: `levels`, the same message with the aggregates added; `alarm`,
/// once for each level above its threshold.
class band_aggregate : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<band_aggregate>;

    /// With a band, only the bins in it count, and only they are passed on.
    static sptr make(const alarm_thresholds& thresholds = {},
                     const std::optional<frequency_band>& band = {});

    /// Thread-safe.
    virtual void set_thresholds(const alarm_thresholds& thresholds) = 0;
    /// Thread-safe.
    virtual void set_band(const std::optional<frequency_band>& band) = 0;
    /// From then on each violation of these norms also raises an alarm, and `levels` has
    /// the norm and the verdict. Null turns that off. Thread-safe.
    virtual void set_norms(std::shared_ptr<const norm_set> norms) = 0;
};

} // namespace gr::emscan
