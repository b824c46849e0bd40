// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/doppler_corrector.h>
#include <gnuradio/emscan/spectrum/frequency_shifter.h>
#include <algorithm>

namespace gr::emscan {
namespace {

class doppler_corrector_impl : public doppler_corrector, guarded_block
{
public:
    doppler_corrector_impl(double rate_hz, double wait_s)
        : gr::block("doppler_corrector", one_iq_stream(), one_iq_stream()),
          d_shifter(rate_hz),
          d_wait_s(wait_s)
    {
        require_range("wait_s", wait_s, 0, 600);
        listen("doppler", [this](const message::view& input) {
            const frequency_ramp ramp{ input.value_or("sample", d_shifter.position()),
                                       input.value_or("doppler_hz", missing),
                                       input.value_or("rate_hz_per_s", 0.0) };
            const auto known_until = input.value_or<uint64_t>("until_sample", UINT64_MAX);
            d_shifter.add(ramp);
            d_known_until = known_until;
            d_patience.reset();
        });
    }

    int general_work(int room,
                     gr_vector_int& available,
                     gr_vector_const_void_star& in,
                     gr_vector_void_star& out) override
    {
        auto count = static_cast<uint64_t>(std::min(room, available[0]));
        if (d_known_until > d_shifter.position()) {
            count = std::min(count, d_known_until - d_shifter.position());
        } else {
            if (!d_patience)
                d_patience.emplace(d_wait_s);
            if (!d_patience->has_passed()) {
                idle_briefly();
                return 0;
            }
        }
        d_shifter.apply(
            static_cast<const iq_sample*>(in[0]), static_cast<iq_sample*>(out[0]), count);
        consume_each(static_cast<int>(count));
        return static_cast<int>(count);
    }

private:
    frequency_shifter d_shifter;
    double d_wait_s;
    uint64_t d_known_until = 0;
    std::optional<deadline> d_patience;
};

} // namespace

doppler_corrector::sptr doppler_corrector::make(double rate_hz, double wait_s)
{
    return gnuradio::make_block_sptr<doppler_corrector_impl>(rate_hz, wait_s);
}

} // namespace gr::emscan
