// SPDX-License-Identifier: GPL-3.0-or-later
#include "drift_search.h"
#include <volk/volk.h>
#include <algorithm>
#include <cmath>

namespace gr::emscan {
namespace {

// Noise passes this a few times in a window of 16,000 bins. Lines must then persist.
constexpr double detection_sigmas = 5.2;
// So that a chunk's sums stay in the cache.
constexpr size_t chunk_bins = 640;
constexpr size_t most_candidates = 20'000;

} // namespace

void residual_window::fill(const power_window& window)
{
    d_window = &window;
    const auto frames = static_cast<double>(window.frames());
    d_limit =
        std::max(window.limit(frames / 1.06, detection_sigmas), 1 + window.least_excess);
    const auto clip =
        static_cast<float>(std::max(window.limit(1, 4.5), 1 + 3 * (d_limit - 1)));
    d_level.resize(window.frames() * window.bins);
    for (size_t i = 0; i < d_level.size(); ++i)
        d_level[i] = std::min(window.level[i], clip);
}

float residual_window::cell(size_t frame, double bin) const
{
    const double place = bin + 0.5;
    return place >= 0 && place < static_cast<double>(d_window->bins)
               ? d_level[frame * d_window->bins + static_cast<size_t>(place)]
               : 1;
}

double residual_window::erase(const line_path& path, double least_reach)
{
    const power_window& window = *d_window;
    const auto frames = static_cast<double>(window.frames());
    const double quiet = std::max(window.limit(frames, 2), 1 + window.least_excess / 2);
    const auto reach_towards = [&](double side) {
        double reach = least_reach;
        // A skirt only falls: a rise is the next line.
        for (double lowest = INFINITY; reach < least_reach + 64; ++reach) {
            double mean = 0;
            for (size_t frame = 0; frame < window.frames(); ++frame)
                mean += cell(frame, path.at(window.age(frame)) + side * (reach + 0.5)) /
                        frames;
            if (mean < quiet || mean > lowest * (1 + 2 * (quiet - 1)))
                break;
            lowest = std::min(lowest, mean);
        }
        return reach;
    };
    const double below = reach_towards(-1);
    const double above = reach_towards(1);
    const auto edge = [&](double bin) {
        return static_cast<size_t>(
            std::clamp(std::ceil(bin), 0.0, static_cast<double>(window.bins)));
    };
    for (size_t frame = 0; frame < window.frames(); ++frame) {
        const double middle = path.at(window.age(frame));
        float* cells = &d_level[frame * window.bins];
        std::fill(cells + edge(middle - below), cells + edge(middle + above), 1.0F);
    }
    return std::max(below, above);
}

/// Taylor's tree: sums along all N slopes from 0 to 1 in N log N steps for each bin. A
/// shear of whole bins for each frame brings the other slopes into that range.
void residual_window::search_chunk(int64_t first,
                                   int shear,
                                   std::vector<std::pair<float, line_path>>& found) const
{
    const power_window& window = *d_window;
    const size_t count = window.capacity;
    const size_t width = chunk_bins + count;
    const auto bins = static_cast<int64_t>(window.bins);
    d_sums.assign(count * width, 1);
    d_spare.resize(count * width);
    for (size_t frame = 0; frame < window.frames(); ++frame) {
        const int64_t start = first + shear * static_cast<int64_t>(frame);
        const int64_t low = std::clamp<int64_t>(start, 0, bins);
        const int64_t high =
            std::clamp<int64_t>(start + static_cast<int64_t>(width), 0, bins);
        if (low < high)
            std::copy_n(&d_level[frame * window.bins + low],
                        high - low,
                        &d_sums[frame * width + (low - start)]);
    }
    for (size_t span = 2; span <= count; span *= 2, d_sums.swap(d_spare))
        for (size_t base = 0; base < count; base += span)
            for (size_t drift = 0; drift < span; ++drift)
                volk_32f_x2_add_32f(
                    &d_spare[(base + drift) * width],
                    &d_sums[(base + drift / 2) * width],
                    &d_sums[(base + (span + drift) / 2) * width + (drift + 1) / 2],
                    static_cast<unsigned>(width - span));

    float* best = d_spare.data();
    std::copy_n(d_sums.data(), chunk_bins, best);
    for (size_t drift = 1; drift < count; ++drift)
        volk_32f_x2_max_32f(best, best, &d_sums[drift * width], chunk_bins);
    const auto frames = static_cast<double>(window.frames());
    const double least = static_cast<double>(count) + frames * (d_limit - 1);
    for (size_t i = 0; i < chunk_bins; ++i)
        for (size_t drift = 0; best[i] > least && drift < count; ++drift)
            if (d_sums[drift * width + i] == best[i]) {
                const double slope =
                    shear + static_cast<double>(drift) / static_cast<double>(count - 1);
                const auto start = static_cast<double>(first + static_cast<int64_t>(i));
                found.emplace_back(best[i],
                                   line_path{ start + slope * (frames - 1) / 2, slope });
                break;
            }
}

std::vector<line_path> residual_window::search(double max_slope) const
{
    std::vector<std::pair<float, line_path>> found;
    const auto shears = static_cast<int>(std::ceil(max_slope));
    for (int shear = -shears; shear < shears; ++shear)
        for (size_t first = 0; first < d_window->bins; first += chunk_bins)
            search_chunk(static_cast<int64_t>(first), shear, found);
    std::stable_sort(found.begin(), found.end(), [](const auto& a, const auto& b) {
        return a.first > b.first;
    });
    std::vector<line_path> paths;
    for (size_t i = 0; i < std::min(found.size(), most_candidates); ++i)
        paths.push_back(found[i].second);
    return paths;
}

bool residual_window::holds(const line_path& path) const
{
    const power_window& window = *d_window;
    const size_t frames = window.frames();
    const size_t moment = std::min(frames / 2, std::max<size_t>(2, window.capacity / 8));
    std::vector<double> sums{ 0 };
    double loudest = 0;
    for (size_t frame = 0; frame < frames; ++frame) {
        sums.push_back(sums.back() + cell(frame, path.at(window.age(frame))));
        if (frame + 1 >= moment)
            loudest = std::max(loudest, sums.back() - sums[frame + 1 - moment]);
    }
    // The tree's lines are not quite straight, so this sum may fall short of its own.
    const auto rest = static_cast<double>(frames - moment);
    return sums.back() / static_cast<double>(frames) - 1 > 0.8 * (d_limit - 1) &&
           (sums.back() - loudest) / rest - 1 > 0.6 * (d_limit - 1);
}

} // namespace gr::emscan
