// SPDX-License-Identifier: GPL-3.0-or-later
// The same averaged spectrum from stock blocks. Usage: stock_chain FILE.cf32 FFT_SIZE
#include <gnuradio/blocks/complex_to_mag_squared.h>
#include <gnuradio/blocks/file_source.h>
#include <gnuradio/blocks/integrate.h>
#include <gnuradio/blocks/nlog10_ff.h>
#include <gnuradio/blocks/null_sink.h>
#include <gnuradio/fft/fft_v.h>
#include <gnuradio/fft/window.h>
#include <gnuradio/top_block.h>

int main(int argc, char** argv)
{
    if (argc != 3)
        return 2;
    const auto size = static_cast<unsigned>(std::strtoul(argv[2], nullptr, 10));
    // Reading whole vectors and not shifting spare the chain two copies.
    const std::vector<gr::basic_block_sptr> chain{
        gr::blocks::file_source::make(sizeof(gr_complex) * size, argv[1]),
        gr::fft::fft_v<gr_complex, true>::make(
            static_cast<int>(size), gr::fft::window::hann(static_cast<int>(size))),
        gr::blocks::complex_to_mag_squared::make(size),
        gr::blocks::integrate_ff::make(1000, size),
        gr::blocks::nlog10_ff::make(10, size),
        gr::blocks::null_sink::make(sizeof(float) * size),
    };
    const auto graph = gr::make_top_block("stock");
    for (size_t i = 1; i < chain.size(); ++i)
        graph->connect(chain[i - 1], 0, chain[i], 0);
    graph->run();
}
