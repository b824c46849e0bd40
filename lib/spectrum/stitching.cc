// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/spectrum/stitching.h>
#include <algorithm>
#include <numeric>

namespace gr::emscan {
namespace {

/// A radio tunes in steps of its own, so a piece may sit a fraction of a bin off the
/// grid.
void place(const std::vector<float>& piece, long first_bin, std::vector<float>& whole)
{
    if (!whole.empty() && !piece.empty())
        std::copy(piece.begin(), piece.end(), whole.begin() + first_bin);
}

} // namespace

spectrum stitch(const std::vector<spectrum>& pieces)
{
    if (pieces.empty())
        throw input_error("there are no spectra to stitch");
    const spectrum& front = pieces.front();
    const auto offset_of = [&](const spectrum& piece) {
        return std::lround((piece.low_hz - front.low_hz) / front.bin_hz);
    };
    long first = 0;
    long end = 0;
    for (const auto& piece : pieces) {
        if (!piece.axis_hz.empty() || piece.unit != front.unit ||
            !(std::abs(piece.bin_hz / front.bin_hz - 1) < 1e-9))
            throw input_error("spectra to stitch must share one bin width and unit");
        first = std::min(first, offset_of(piece));
        end = std::max(end, offset_of(piece) + static_cast<long>(piece.size()));
    }
    require_range(
        "the number of stitched bins", static_cast<double>(end - first), 1, 8e6);

    spectrum whole = front;
    whole.low_hz += front.bin_hz * static_cast<double>(first);
    whole.average.assign(static_cast<size_t>(end - first), static_cast<float>(missing));
    if (!whole.max_hold.empty())
        whole.max_hold = whole.average;
    whole.gaps = whole.bad_frames = whole.clipped_samples = 0;
    double strongest_unsteady = -1;
    for (const auto& piece : pieces) {
        place(piece.average, offset_of(piece) - first, whole.average);
        place(piece.max_hold, offset_of(piece) - first, whole.max_hold);
        whole.gaps += piece.gaps;
        whole.bad_frames += piece.bad_frames;
        whole.clipped_samples += piece.clipped_samples;
        if (piece.time && whole.time)
            whole.duration_s =
                std::max(whole.duration_s,
                         to_seconds(*piece.time - *whole.time) + piece.duration_s);

        const double power =
            std::accumulate(piece.average.begin(), piece.average.end(), 0.0);
        if (piece.structure > time_structure::steady && power > strongest_unsteady) {
            strongest_unsteady = power;
            whole.structure = piece.structure;
            whole.unsteady_band = piece.unsteady_band;
        }
    }
    return whole;
}

} // namespace gr::emscan
