// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>

namespace gr::emscan {

/// Joins the hops of one scan step into one spectrum. Others pass straight through.
///
/// In: `spectrum`. Out: `stitched`. A step that lacks a hop is dropped with a warning.
class spectrum_stitcher : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<spectrum_stitcher>;

    static sptr make();
};

} // namespace gr::emscan
