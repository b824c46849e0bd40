// SPDX-License-Identifier: GPL-3.0-or-later
#include "wisdom_cache.h"
#include <gnuradio/emscan/formats/file.h>
#include <gnuradio/emscan/spectrum/fft.h>
#include <algorithm>
#include <stdexcept>

namespace gr::emscan {
namespace {

std::string cache_folder()
{
    if (const char* cache = std::getenv("XDG_CACHE_HOME"); cache && *cache)
        return std::string(cache) + "/gr-emscan";
    if (const char* home = std::getenv("HOME"); home && *home)
        return std::string(home) + "/.cache/gr-emscan";
    throw std::runtime_error("there is no home folder");
}

std::string cache_path() { return cache_folder() + "/fftw-wisdom"; }

} // namespace

wisdom_cache::wisdom_cache()
{
    try {
        const input_file file(cache_path());
        import_fft_wisdom(file.read(0, std::min<uint64_t>(file.size(), 1 << 22)));
        d_known_bytes = export_fft_wisdom().size();
    } catch (const std::exception&) {
        d_known_bytes = 0;
    }
}

wisdom_cache::~wisdom_cache()
{
    try {
        if (const std::string wisdom = export_fft_wisdom();
            wisdom.size() > d_known_bytes) {
            make_folder(cache_folder());
            write_file(cache_path(), wisdom);
        }
    } catch (const std::exception&) {
        return;
    }
}

} // namespace gr::emscan
