// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/orbit/look.h>
#include <gnuradio/emscan/sarsat/repeater.h>
#include <gnuradio/emscan/spectrum/framing.h>
#include <functional>
#include <memory>
#include <optional>

namespace gr::emscan {

struct downlink_path {
    std::vector<element_set> sets; ///< of one satellite; the nearest in time is used
    geo_position station;
};

struct downlink_settings {
    repeater_plan plan;
    /// How far from 1544.5 MHz to look: Doppler, the carrier's error and the receiver's.
    double search_hz = 100e3;
    /// The satellite from the station. Without it the downlink's delay and its Doppler
    /// scaling stay in, which moves a place by about a kilometre.
    std::optional<downlink_path> path;
};

struct carrier_state {
    utc_ns time = 0;
    bool is_locked = false;
    double freq_hz = missing;
    double cn0_dbhz = missing;
};

/// What a demodulator feeds. Any of them may be empty.
struct downlink_outputs {
    /// About 125 kS/s round 406.05 MHz, in radians, on the satellite's time and
    /// frequency.
    iq_consumer* band = nullptr;
    /// Soft bits of the processed data stream, of either polarity, with their time.
    std::function<void(float, utc_ns)> bit;
    /// Once a second, and when lock is won or lost.
    std::function<void(const carrier_state&)> carrier;
};

/// Demodulates the 1544.5 MHz downlink. It finds the carrier afresh in each 48 ms, so a
/// fade or a step costs no more than that. It needs 100 kS/s to 20 MS/s, with the carrier
/// and one sideband inside. A centre frequency of zero is taken as the carrier's.
class downlink_demodulator : public iq_consumer
{
public:
    /// Throws input_error.
    downlink_demodulator(downlink_settings settings, downlink_outputs outputs);
    ~downlink_demodulator() override;

    void restart(const stream_origin& origin) override;
    /// Throws orbit_error.
    void push(const iq_sample* samples, size_t count) override;
    void finish() override;

private:
    class run;
    downlink_settings d_settings;
    downlink_outputs d_outputs;
    std::unique_ptr<run> d_run;
};

} // namespace gr::emscan
