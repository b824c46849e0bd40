// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/averager.h>
#include <gnuradio/emscan/survey/scan_sequencer.h>
#include <memory>

namespace gr::emscan {

struct stream_settings {
    double rate_hz = 1;
    double center_hz = 0;
    averager_settings analysis;
    uint64_t frames = 100;   ///< in each spectrum; zero means all, until the stream ends
    bool on_command = false; ///< measure only the dwells that are asked for
    std::optional<frequency_band> band;
    double retune_guard_s = 0; ///< left out after a change of frequency, outside dwells
    double clip_level = 0; ///< I or Q this large counts as clipped; zero: do not count
};

/// What the tags on one sample say.
struct stream_mark {
    std::optional<utc_ns> time;
    double center_hz = missing;
    double rate_hz = missing;
};

/// The samples that a dwell still needs.
struct sample_demand {
    utc_ns from = 0;
    uint64_t samples = 0;
};

class stream_outputs
{
public:
    virtual ~stream_outputs() = default;
    /// `dwell` is null for a spectrum that nobody asked for.
    virtual void publish(const spectrum& result, const dwell_request* dwell) = 0;
    /// A spectrum that nobody asked for was left out, as the radio was tuned off the
    /// band.
    virtual void skip(const std::string& reason) = 0;
    virtual void report(const dwell_report& report) = 0;
    virtual void demand(const sample_demand& demand) = 0;
};

/// Cuts a stream into spectra: one after another, or as dwells that start once the radio
/// and the antenna have settled. All waiting is counted in samples. Not thread-safe.
class spectrum_stream
{
public:
    /// Throws input_error.
    spectrum_stream(const stream_settings& settings, stream_outputs& outputs);

    /// The number of the next sample.
    uint64_t position() const { return d_position; }
    utc_ns now() const { return d_clock.time_of(d_position) + d_offset_ns; }
    size_t fft_size() const { return d_averager->fft_size(); }
    bool is_idle() const { return d_settings.on_command && !d_dwell; }

    /// Takes note of tags on the next sample. Radios repeat their tags after an overflow,
    /// so a mark that changes nothing is a gap, unless its time shows that none was lost.
    void mark(const stream_mark& tags);
    /// Says that the sample `ahead` of the next one was taken at `time`.
    void align(utc_ns time, uint64_t ahead);

    /// Replaces any dwell under way. `stale` samples are on their way already, and were
    /// taken before the request. Throws input_error.
    void request(const dwell_request& dwell, uint64_t stale);
    void cancel();
    /// Drops the spectrum under way, and starts a dwell again. Throws input_error.
    void set_analysis(const averager_settings& analysis,
                      uint64_t frames,
                      const std::optional<frequency_band>& band);

    /// Takes samples up to the end of one spectrum at most, and returns how many.
    size_t push(const iq_sample* samples, size_t count);
    /// Publishes what has been averaged so far, unless it is part of a dwell.
    void flush();

private:
    uint64_t frame_limit() const;

    void complete();

    stream_settings d_settings;
    stream_outputs& d_outputs;
    std::unique_ptr<averager> d_averager;
    sample_clock d_clock;
    int64_t d_offset_ns = 0;
    bool d_has_time = false;
    uint64_t d_position = 0;
    uint64_t d_skip_until = 0;
    std::optional<dwell_request> d_dwell;
    std::optional<utc_ns> d_began; ///< set once the spectrum has its first sample
    uint64_t d_gaps = 0;
    uint64_t d_clipped = 0;
};

} // namespace gr::emscan
