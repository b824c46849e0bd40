// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/hardware/patience.h>
#include <string>
#include <vector>

namespace gr::emscan::app {

/// Keeps stdout for print(). GNU Radio and radio drivers write their logs there, which
/// from now on go to stderr.
void reserve_output();
/// A line of the result, on stdout.
void print(const std::string& line);
/// Throws if any of the result could not be written.
void finish_output();

/// A line for the operator, on stderr. Thread-safe, like warn().
void tell(const std::string& line);
void warn(const std::string& text);

/// A number with fixed decimals, or "-" if it is missing.
std::string fixed(double value, int decimals);

/// Prints rows under the first, as columns. Numbers align right.
void print_table(const std::vector<std::vector<std::string>>& rows);

/// Shows how far a long job has come. A job that takes under a second shows nothing.
class progress
{
public:
    explicit progress(std::string task) : d_task(std::move(task)) {}
    ~progress();
    void update(double share);

private:
    std::string d_task;
    deadline d_next{ 1 };
};

/// From here on, SIGINT, SIGTERM and SIGHUP only set a flag; a second SIGINT kills.
void catch_interrupts();
bool was_interrupted();
/// Stops on those signals, and warns on stderr.
patience operator_patience();

} // namespace gr::emscan::app
