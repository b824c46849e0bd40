// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/spectrum/fft.h>
#include <fftw3.h>
#include <mutex>
#include <stdexcept>

namespace gr::emscan {
namespace {

std::unique_lock<std::mutex> lock_planner()
{
    static std::mutex planner;
    // GNU Radio's own FFT blocks plan under a lock that is not ours.
    static std::once_flag once;
    std::call_once(once, fftwf_make_planner_thread_safe);
    return std::unique_lock(planner);
}

fftwf_complex* raw(iq_sample* samples)
{
    return reinterpret_cast<fftwf_complex*>(samples);
}

} // namespace

fft::fft(size_t size, kind which) : d_input(size), d_output(size)
{
    constexpr size_t largest_tuned = 1 << 16;
    const bool forward = which != kind::inverse;
    const unsigned effort =
        which == kind::forward && size <= largest_tuned ? FFTW_MEASURE : FFTW_ESTIMATE;
    const auto lock = lock_planner();
    d_plan = fftwf_plan_dft_1d(static_cast<int>(size),
                               raw(input()),
                               raw(d_output.data()),
                               forward ? FFTW_FORWARD : FFTW_BACKWARD,
                               effort | FFTW_DESTROY_INPUT);
    if (!d_plan)
        throw std::runtime_error("FFTW cannot plan " + std::to_string(size) + " points");
}

fft::~fft()
{
    const auto lock = lock_planner();
    fftwf_destroy_plan(d_plan);
}

void fft::execute() { fftwf_execute(d_plan); }

std::string export_fft_wisdom()
{
    const auto lock = lock_planner();
    std::string wisdom;
    fftwf_export_wisdom(
        [](char letter, void* text) {
            static_cast<std::string*>(text)->push_back(letter);
        },
        &wisdom);
    return wisdom;
}

void import_fft_wisdom(const std::string& wisdom)
{
    const auto lock = lock_planner();
    fftwf_import_wisdom_from_string(wisdom.c_str());
}

} // namespace gr::emscan
