// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/spectrum/stitching.h>
#include <gnuradio/emscan/spectrum_stitcher.h>

namespace gr::emscan {
namespace {

class spectrum_stitcher_impl : public spectrum_stitcher, guarded_block
{
public:
    spectrum_stitcher_impl() : gr::block("spectrum_stitcher", no_streams(), no_streams())
    {
        offer({ "stitched" });
        listen("spectrum", [this](const message::view& input) { add(input); });
    }

private:
    void add(const message::view& input)
    {
        const auto hop = input.value_or<size_t>("hop", 0);
        const auto hops = input.value_or<size_t>("hops", 1);
        require_range("hops", static_cast<double>(hops), 1, 4000);
        spectrum piece = message::to_spectrum(input);
        if (hop == 0)
            d_pieces.clear();
        if (hop != d_pieces.size())
            throw input_error("an earlier hop of this step is missing");
        d_pieces.push_back(std::move(piece));
        if (d_pieces.size() < hops)
            return;
        // The last hop's message has the whole step's count of repeats.
        const auto whole = message::builder(input.dict())("hop", 0)("hops", 1).dict();
        send("stitched",
             message::with_spectrum(whole, stitch(std::exchange(d_pieces, {}))));
    }

    std::vector<spectrum> d_pieces;
};

} // namespace

spectrum_stitcher::sptr spectrum_stitcher::make()
{
    return gnuradio::make_block_sptr<spectrum_stitcher_impl>();
}

} // namespace gr::emscan
