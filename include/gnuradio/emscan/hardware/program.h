// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/patience.h>
#include <vector>

namespace gr::emscan {

/// Runs a program, found on PATH, with no shell between. It gets `input` on its standard
/// input, and its output goes to our standard error. It is killed with its children after
/// `timeout_s`, or when `should_stop` says so. Throws std::runtime_error unless it ends
/// with status zero.
void run_program(const std::vector<std::string>& words,
                 const std::string& input,
                 double timeout_s,
                 const std::function<bool()>& should_stop = {});

} // namespace gr::emscan
