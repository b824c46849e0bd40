// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>
#include <vector>

namespace gr::emscan {

/// Calls `work(i)` for each i below `count`, in any order, on so many threads; zero means
/// one for each core. It throws what one of them threw.
template <typename Work>
void for_each_index(size_t count, size_t threads, const Work& work)
{
    std::atomic<size_t> next = 0;
    const auto run = [&] {
        for (size_t i = next++; i < count; i = next++)
            work(i);
    };
    std::vector<std::future<void>> others;
    while (
        others.size() + 1 <
        std::min(count,
                 threads > 0 ? threads : size_t{ std::thread::hardware_concurrency() }))
        others.push_back(std::async(std::launch::async, run));
    run();
    for (auto& each : others)
        each.get();
}

} // namespace gr::emscan
