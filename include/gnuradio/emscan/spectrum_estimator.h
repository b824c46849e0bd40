// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/survey/spectrum_stream.h>
#include <gnuradio/block.h>

namespace gr::emscan {

/// Where the samples come from, which decides how time is kept.
enum class stream_source {
    tagged,    ///< time comes from rx_time tags, if there are any
    live,      ///< time comes from the computer's clock; a radio's own starts at zero
    recording, ///< as tagged, but between dwells the stream waits and is not thrown away
};

/// "tagged", "live" or "recording".
stream_source parse_stream_source(std::string_view name);

/// Gapless averaged spectra, with max-hold, in dBFS.
///
/// In: IQ with optional rx_time, rx_freq and rx_rate tags; `command`, for dwells.
/// Out: `spectrum`; `report`, for scan_controller; `demand`, for scene_source.
/// It holds the stream back rather than let its messages pile up.
class spectrum_estimator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<spectrum_estimator>;

    /// Throws input_error.
    static sptr make(const stream_settings& settings,
                     stream_source source = stream_source::tagged);

    /// At the rate given to make(), and after the last set_analysis().
    virtual size_t fft_size() const = 0;

    /// The setters are thread-safe, and throw input_error. This one acts as a tag would.
    virtual void set_tuning(double rate_hz, double center_hz) = 0;
    /// It drops the spectrum under way, and starts a dwell again.
    virtual void set_analysis(const averager_settings& analysis,
                              uint64_t frames,
                              const std::optional<frequency_band>& band) = 0;
};

} // namespace gr::emscan
