// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/spectrum/spectrum.h>
#include <functional>

namespace gr::emscan {

/// What a reader of spectrum files tells its caller.
struct spectrum_listener {
    /// `is_partial`: the sweep lacks rows that its neighbours have.
    std::function<void(spectrum sweep, bool is_partial)> on_sweep;
    std::function<void(const std::string&)> on_warning = [](const std::string&) {};
    std::function<void(double share)> on_progress = [](double) {};
};

/// Reads another tool's file of levels, recognised by its content (docs/files.md):
/// rtl_power, hackrf_sweep and soapy_power logs, Keysight and R&S traces, SM.1809 CEF,
/// and any table of frequency and level. `trace` picks a level column by name or by
/// number from 1; empty means the first. Logs of any length are read a sweep at a time.
/// Returns the format's name. Throws input_error.
std::string read_spectra(const std::string& path,
                         const std::string& trace,
                         const spectrum_listener& listener);

} // namespace gr::emscan
