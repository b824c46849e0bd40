// SPDX-License-Identifier: GPL-3.0-or-later
// The estimator's kernel beside FFTW alone, without overlap.
#include <gnuradio/emscan/spectrum/averager.h>
#include <benchmark/benchmark.h>
#include <fftw3.h>
#include <random>

using namespace gr::emscan;

namespace {

// As many samples as the file source hands over in one call.
constexpr size_t chunk = 1 << 16;

void fill_with_noise(iq_sample* samples, size_t count)
{
    std::mt19937 random(1);
    std::normal_distribution<float> normal(0, 0.1F);
    for (size_t i = 0; i < count; ++i)
        samples[i] = { normal(random), normal(random) };
}

/// FFTW at its best: one frame that never leaves the cache.
void fftw_alone(benchmark::State& state)
{
    const auto size = static_cast<size_t>(state.range(0));
    const aligned_array<iq_sample> in(size);
    const aligned_array<iq_sample> out(size);
    fftwf_plan plan = fftwf_plan_dft_1d(static_cast<int>(size),
                                        reinterpret_cast<fftwf_complex*>(in.data()),
                                        reinterpret_cast<fftwf_complex*>(out.data()),
                                        FFTW_FORWARD,
                                        FFTW_MEASURE);
    fill_with_noise(in.data(), size);
    while (state.KeepRunning())
        for (size_t done = 0; done < chunk; done += size)
            fftwf_execute(plan);
    state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(chunk));
    fftwf_destroy_plan(plan);
}

/// All that the block does with a sample: window, FFT, sums, max-hold and kurtosis.
void estimator_kernel(benchmark::State& state)
{
    averager welch({ static_cast<size_t>(state.range(0)), 0, window_kind::hann, 0 }, 1e6);
    const aligned_array<iq_sample> samples(chunk);
    fill_with_noise(samples.data(), chunk);
    while (state.KeepRunning())
        welch.push(samples.data(), chunk, UINT64_MAX);
    benchmark::DoNotOptimize(welch.take(0));
    state.SetItemsProcessed(state.iterations() * static_cast<int64_t>(chunk));
    state.SetLabel(accumulator_instruction_set());
}

} // namespace

BENCHMARK(fftw_alone)->Arg(1024)->Arg(4096)->Arg(16384);
BENCHMARK(estimator_kernel)->Arg(1024)->Arg(4096)->Arg(16384);
BENCHMARK_MAIN();
