// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::emscan {

/// Keeps FFTW's tuning in $XDG_CACHE_HOME/gr-emscan between runs: it is loaded on
/// construction, and saved on destruction if it grew. An unusable cache only costs time.
class wisdom_cache
{
public:
    wisdom_cache();
    ~wisdom_cache();
    wisdom_cache(const wisdom_cache&) = delete;
    wisdom_cache& operator=(const wisdom_cache&) = delete;

private:
    unsigned long d_known_bytes = 0;
};

} // namespace gr::emscan
