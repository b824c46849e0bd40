// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/doppler/curve.h>
#include <gnuradio/emscan/doppler/waterfall.h>
#include <gnuradio/emscan/spectrum/framing.h>
#include <functional>
#include <memory>
#include <optional>

namespace gr::emscan {

struct curve_search {
    /// The steepest curve. If missing, 5e-7 of the frequency, which covers any low orbit.
    double max_slope_hz_per_s = missing;
    std::optional<frequency_band> band; ///< all that is sampled, if not given
};

/// Lines that were followed, but are no emitter's curve.
struct set_aside {
    std::vector<double> steady_hz; ///< without Doppler: made on board or in the receiver
    size_t products = 0;           ///< third-order products of much stronger curves
};

struct curve_outputs {
    /// The curves of one pass together, in order of id.
    std::function<void(std::vector<doppler_curve>, const set_aside&)> curves;
    /// About one a second, of at most 2048 columns. It may be empty.
    std::function<void(const waterfall_row&)> row;
};

/// Finds and follows Doppler curves in a stream of IQ, or of a spectrogram's rows. See
/// docs/locating.md for the method. Curves come out once none has moved for 200 s, after
/// an hour at the latest, and on finish(). The result does not depend on how the stream
/// is cut.
class curve_finder : public iq_consumer
{
public:
    /// Throws input_error.
    curve_finder(const curve_search& search, curve_outputs outputs);
    ~curve_finder() override;

    void restart(const stream_origin& origin) override;
    void push(const iq_sample* samples, size_t count) override;
    /// In place of IQ. Throws input_error.
    void push_row(const waterfall_row& row);
    void finish() override;

private:
    class state;
    std::unique_ptr<state> d_state;
};

} // namespace gr::emscan
