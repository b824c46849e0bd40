// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <gnuradio/emscan/sarsat/beacon_message.h>
#include <gnuradio/emscan/spectrum/framing.h>
#include <memory>

namespace gr::emscan {

/// One burst of a beacon, as it was heard or as the satellite's processor recorded it.
struct beacon_burst {
    beacon_message message;
    std::optional<utc_ns> time; ///< at which `freq_hz` holds: the burst's middle
    double freq_hz = missing;
    double cn0_dbhz = missing;
    double bit_rate_hz = missing;

    /// The rest is set only for a record of the processed data stream.
    std::optional<int64_t> time_code;
    utc_ns arrival = 0; ///< of the record's end, at the station
    bool is_live = false;
    double level_dbm = missing;
    /// One sigma, where the processor's clock had to be guessed from the station's.
    double time_error_s = 0;
};

using burst_handler = std::function<void(const beacon_burst&)>;

/// Finds, demodulates and decodes first-generation bursts in IQ of 8 kS/s to 20 MS/s.
/// Where the stream holds 406.0 to 406.1 MHz it searches that, with 20 kHz to spare, and
/// otherwise all. A burst comes out under a second after its end.
class burst_finder : public iq_consumer
{
public:
    explicit burst_finder(burst_handler take);
    ~burst_finder() override;

    void restart(const stream_origin& origin) override;
    void push(const iq_sample* samples, size_t count) override;
    void finish() override;

private:
    class run;
    burst_handler d_take;
    std::unique_ptr<run> d_run;
};

/// The same for the audio of an FM receiver, which gives no frequency and no C/N0.
class audio_burst_finder
{
public:
    /// 8 to 400 kS/s. Throws input_error.
    audio_burst_finder(double rate_hz, utc_ns start, burst_handler take);
    void push(const float* samples, size_t count);
    void finish();

private:
    void scan();

    double d_rate_hz;
    utc_ns d_start;
    burst_handler d_take;
    std::vector<float> d_samples;
    uint64_t d_dropped = 0;
    double d_busy_until = 0; ///< the end of the last burst, in samples
};

} // namespace gr::emscan
