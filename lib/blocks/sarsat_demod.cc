// SPDX-License-Identifier: GPL-3.0-or-later
#include "iq_block.h"
#include <gnuradio/emscan/sarsat_demod.h>
#include <gnuradio/block_detail.h>
#include <deque>

namespace gr::emscan {
namespace {

constexpr int most_per_call = 1 << 17;

/// Items with their tags, on their way to an output.
template <typename Item>
struct outlet {
    std::vector<Item> items;
    size_t sent = 0;
    uint64_t total = 0;
    std::deque<gr::tag_t> tags;

    void tag(const char* key, const pmt::pmt_t& value)
    {
        gr::tag_t& added = tags.emplace_back();
        added.offset = total + (items.size() - sent);
        added.key = pmt::intern(key);
        added.value = value;
    }
};

class sarsat_demod_impl : public sarsat_demod, iq_block, iq_consumer
{
public:
    sarsat_demod_impl(const stream_timing& timing, const downlink_settings& settings)
        : gr::block("sarsat_demod",
                    one_iq_stream(),
                    gr::io_signature::make2(1, 2, sizeof(gr_complex), sizeof(float))),
          iq_block(timing),
          d_demodulator(settings,
                        { this,
                          [this](float bit, utc_ns time) { take_bit(bit, time); },
                          [this](const carrier_state& state) { tell(state); } })
    {
        offer({ "carrier" });
        set_min_output_buffer(1 << 16);
    }

    void forecast(int room, gr_vector_int& required) override
    {
        iq_block::forecast(room, required);
        required[0] = is_empty() ? required[0] : 1;
    }

    int general_work(int room,
                     gr_vector_int& available,
                     gr_vector_const_void_star& in,
                     gr_vector_void_star& out) override
    {
        d_wants_bits = out.size() > 1;
        if (is_empty())
            d_has_ended = feed(std::min(available[0], most_per_call), in[0]);
        pour(d_band, 0, room, out[0]);
        if (d_wants_bits)
            pour(d_bits, 1, room, out[1]);
        // Counts that were given to produce() stand, whatever is returned.
        return d_has_ended && is_empty() ? WORK_DONE : WORK_CALLED_PRODUCE;
    }

    void set_center_hz(double center_hz) override { retune(center_hz); }

private:
    iq_consumer& consumer() override { return d_demodulator; }
    bool is_empty() const { return d_band.items.empty() && d_bits.items.empty(); }

    void restart(const stream_origin& origin) override
    {
        d_band.tag("rx_rate", pmt::from_double(origin.rate_hz));
        d_band.tag("rx_freq", pmt::from_double(origin.center_hz));
        d_band.tag("rx_time", message::time_tag(origin.start));
    }
    void push(const iq_sample* samples, size_t count) override
    {
        d_band.items.insert(d_band.items.end(), samples, samples + count);
    }
    void finish() override {}

    void take_bit(float bit, utc_ns time)
    {
        if (!d_wants_bits)
            return;
        if (std::abs(time - d_bits_tagged) > to_ns(0.25))
            d_bits.tag("rx_time", message::time_tag(d_bits_tagged = time));
        d_bits.items.push_back(bit);
    }

    void tell(const carrier_state& state)
    {
        send("carrier",
             message::builder()("time_ns", state.time)("locked", state.is_locked)(
                 "freq_hz", state.freq_hz)("cn0_dbhz", state.cn0_dbhz)
                 .dict());
    }

    template <typename Item>
    void pour(outlet<Item>& from, int port, int room, void* out)
    {
        const size_t count = std::min<size_t>(room, from.items.size() - from.sent);
        std::copy_n(from.items.data() + from.sent, count, static_cast<Item*>(out));
        for (; !from.tags.empty() && from.tags.front().offset < from.total + count;
             from.tags.pop_front())
            add_item_tag(port,
                         nitems_written(port) + from.tags.front().offset - from.total,
                         from.tags.front().key,
                         from.tags.front().value);
        from.total += count;
        from.sent += count;
        if (from.sent == from.items.size()) {
            from.items.clear();
            from.sent = 0;
        }
        produce(port, static_cast<int>(count));
    }

    downlink_demodulator d_demodulator;
    outlet<iq_sample> d_band;
    outlet<float> d_bits;
    utc_ns d_bits_tagged = 0;
    bool d_wants_bits = false;
    bool d_has_ended = false;
};

} // namespace

sarsat_demod::sptr sarsat_demod::make(const stream_timing& timing,
                                      const downlink_settings& settings)
{
    return gnuradio::make_block_sptr<sarsat_demod_impl>(timing, settings);
}

} // namespace gr::emscan
