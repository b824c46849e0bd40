// SPDX-License-Identifier: GPL-3.0-or-later
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels.cc"
#include <hwy/foreach_target.h>

#include "kernels.h"
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::emscan::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Each weight serves an I and a Q. Doubling it here, not in memory, spares the cache.
void apply_window(const float* HWY_RESTRICT samples,
                  const float* HWY_RESTRICT window,
                  float* HWY_RESTRICT out,
                  size_t size)
{
    size_t i = 0;
#if HWY_TARGET != HWY_SCALAR
    const hn::ScalableTag<float> d;
    const hn::RebindToSigned<decltype(d)> whole;
    const size_t lanes = hn::Lanes(d);
    const auto lower = hn::IndicesFromVec(d, hn::ShiftRight<1>(hn::Iota(whole, 0)));
    const auto upper = hn::IndicesFromVec(d, hn::ShiftRight<1>(hn::Iota(whole, lanes)));
    for (; i + lanes <= size; i += lanes) {
        const auto weights = hn::Load(d, window + i);
        const size_t at = 2 * i;
        hn::Store(
            hn::Mul(hn::LoadU(d, samples + at), hn::TableLookupLanes(weights, lower)),
            d,
            out + at);
        hn::Store(hn::Mul(hn::LoadU(d, samples + at + lanes),
                          hn::TableLookupLanes(weights, upper)),
                  d,
                  out + at + lanes);
    }
#endif
    for (i *= 2; i < 2 * size; ++i)
        out[i] = samples[i] * window[i / 2];
}

/// Handles whole vectors from bin `i` on, and advances `i` past them.
template <typename Tag>
HWY_INLINE float
accumulate_with(Tag d, const float* bins, totals into, size_t& i, size_t size)
{
    auto total = hn::Zero(d);
    for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
        hn::Vec<Tag> re;
        hn::Vec<Tag> im;
        hn::LoadInterleaved2(d, bins + 2 * i, re, im);
        const auto power = hn::MulAdd(re, re, hn::Mul(im, im));
        float* squares = into.sum_of_squares + i;
        hn::Store(hn::Add(power, hn::Load(d, into.sum + i)), d, into.sum + i);
        hn::Store(hn::MulAdd(power, power, hn::Load(d, squares)), d, squares);
        hn::Store(hn::Max(power, hn::Load(d, into.maximum + i)), d, into.maximum + i);
        total = hn::Add(total, power);
    }
    return hn::GetLane(hn::SumOfLanes(d, total));
}

float accumulate(const float* bins, const totals& into, size_t size)
{
    size_t i = 0;
    const float body = accumulate_with(hn::ScalableTag<float>(), bins, into, i, size);
    return body + accumulate_with(hn::CappedTag<float, 1>(), bins, into, i, size);
}

const char* instruction_set() { return hwy::TargetName(HWY_TARGET); }

} // namespace gr::emscan::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::emscan::kernels {

HWY_EXPORT(apply_window);
HWY_EXPORT(accumulate);
HWY_EXPORT(instruction_set);

void apply_window(const float* samples, const float* window, float* out, size_t size)
{
    HWY_DYNAMIC_DISPATCH(apply_window)(samples, window, out, size);
}

float accumulate(const float* bins, const totals& into, size_t size)
{
    return HWY_DYNAMIC_DISPATCH(accumulate)(bins, into, size);
}

const char* instruction_set() { return HWY_DYNAMIC_DISPATCH(instruction_set)(); }

} // namespace gr::emscan::kernels
#endif
