// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <complex>
#include <cstdlib>
#include <memory>
#include <string>

struct fftwf_plan_s;

namespace gr::emscan {

using iq_sample = std::complex<float>;

/// Zeroed memory on a cache-line boundary.
template <typename T>
class aligned_array
{
public:
    explicit aligned_array(size_t size)
        : d_data(
              static_cast<T*>(std::aligned_alloc(64, (size * sizeof(T) / 64 + 1) * 64)))
    {
        if (!d_data)
            throw std::bad_alloc();
        std::uninitialized_fill_n(d_data.get(), size, T{});
    }
    T* data() const { return d_data.get(); }

private:
    struct release {
        void operator()(T* memory) const { std::free(memory); }
    };
    std::unique_ptr<T, release> d_data;
};

/// An unscaled, out-of-place FFTW transform. Different objects may run in parallel.
class fft
{
public:
    enum class kind {
        forward, ///< tuned by measurement, which takes up to a second unless it is known
        inverse, ///< not tuned, so that it rounds the same way in every run
        repeatable, ///< forward, and not tuned either
    };

    fft(size_t size, kind which);
    ~fft();
    fft(const fft&) = delete;
    fft& operator=(const fft&) = delete;

    /// execute() may overwrite the input.
    iq_sample* input() const { return d_input.data(); }
    const iq_sample* output() const { return d_output.data(); }
    void execute();

private:
    aligned_array<iq_sample> d_input;
    aligned_array<iq_sample> d_output;
    fftwf_plan_s* d_plan;
};

/// What tuning has found so far, as text to keep between runs.
std::string export_fft_wisdom();
/// Damaged text is ignored.
void import_fft_wisdom(const std::string& wisdom);

} // namespace gr::emscan
