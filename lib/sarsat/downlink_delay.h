// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/sarsat/downlink.h>
#include <gnuradio/emscan/spectrum/framing.h>
#include <optional>

namespace gr::emscan {

/// Resamples the band from the station's time to the satellite's, and takes out the phase
/// that the delay gave its subcarrier.
class delay_remover
{
public:
    /// The input lies `offset_hz` above where it belongs. It tells `next` of its own
    /// origin.
    delay_remover(const stream_origin& input,
                  const std::optional<downlink_path>& path,
                  double subcarrier_hz,
                  double offset_hz,
                  bool inverts,
                  iq_consumer& next);

    void push(const iq_sample* samples, size_t count);

private:
    /// Of what the satellite sent this long after the output's start.
    double delay_s(double sent_s);

    double d_rate_hz;
    std::optional<satellite_view> d_path;
    double d_subcarrier_hz;
    double d_offset_hz;
    bool d_inverts;
    iq_consumer& d_next;
    utc_ns d_start;
    double d_first_delay_s = 0;
    int64_t d_knot = -2;
    std::array<double, 2> d_knot_delays_s{};
    std::vector<iq_sample> d_input;
    int64_t d_input_first; ///< the number of its first sample
    std::vector<iq_sample> d_output;
    uint64_t d_made = 0;
};

} // namespace gr::emscan
