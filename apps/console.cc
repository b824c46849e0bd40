// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include <gnuradio/emscan/base/units.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <gnuradio/logger.h>
#include <unistd.h>
#include <algorithm>
#include <atomic>
#include <csignal>
#include <mutex>
#include <system_error>

namespace gr::emscan::app {
namespace {

std::mutex terminal;
FILE* results = stdout;
bool is_progress_shown = false;
std::atomic<bool> interrupt_seen = false;

void erase_progress()
{
    if (is_progress_shown)
        std::fputs("\r\033[K", stderr);
    is_progress_shown = false;
}

size_t width_of(const std::string& text)
{
    return static_cast<size_t>(std::count_if(
        text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
}

} // namespace

void reserve_output()
{
    gr::logging::singleton().set_default_level(gr::log_level::warn);
    FILE* copy = fdopen(fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3), "w");
    if (copy && dup2(STDERR_FILENO, STDOUT_FILENO) >= 0)
        results = copy;
}

void print(const std::string& line)
{
    const std::lock_guard lock(terminal);
    erase_progress();
    std::fwrite(line.data(), 1, line.size(), results);
    std::fputc('\n', results);
}

void finish_output()
{
    if (std::fflush(results) != 0 || std::ferror(results))
        throw std::runtime_error("cannot write the result to the standard output");
}

void tell(const std::string& line)
{
    const std::lock_guard lock(terminal);
    erase_progress();
    std::fflush(results);
    std::fputs((line + "\n").c_str(), stderr);
}

void warn(const std::string& text) { tell("warning: " + text); }

std::string fixed(double value, int decimals)
{
    return std::isfinite(value) ? fmt::format("{:.{}f}", value, decimals) : "-";
}

void print_table(const std::vector<std::vector<std::string>>& rows)
{
    std::vector<size_t> widths(rows.front().size());
    std::vector<bool> is_numeric(widths.size(), true);
    for (const auto& row : rows)
        for (size_t column = 0; column < row.size(); ++column) {
            const std::string& cell = row[column];
            widths[column] = std::max(widths[column], width_of(cell));
            if (&row != &rows.front() && !cell.empty() && cell != "-" &&
                !try_number(cell))
                is_numeric[column] = false;
        }
    for (const auto& row : rows) {
        std::string line;
        for (size_t column = 0; column < row.size(); ++column) {
            const std::string padding(widths[column] - width_of(row[column]), ' ');
            line += (is_numeric[column] ? padding + row[column] : row[column] + padding) +
                    "  ";
        }
        print(line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

progress::~progress()
{
    const std::lock_guard lock(terminal);
    erase_progress();
}

void progress::update(double share)
{
    if (!d_next.has_passed())
        return;
    const bool is_terminal = isatty(STDERR_FILENO) != 0;
    d_next = deadline(is_terminal ? 0.2 : 5);
    const std::lock_guard lock(terminal);
    erase_progress();
    std::fputs(fmt::format("{}: {:.0f} %{}", d_task, 100 * share, is_terminal ? "" : "\n")
                   .c_str(),
               stderr);
    is_progress_shown = is_terminal;
}

void catch_interrupts()
{
    struct sigaction action = {};
    action.sa_handler = [](int) { interrupt_seen = true; };
    action.sa_flags = SA_RESTART;
    sigaction(SIGTERM, &action, nullptr);
    // Under nohup a hang-up is ignored, and must stay so.
    if (struct sigaction hangup = {};
        sigaction(SIGHUP, nullptr, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaction(SIGHUP, &action, nullptr);
    action.sa_flags |= static_cast<int>(SA_RESETHAND);
    sigaction(SIGINT, &action, nullptr);
    // A closed pipe must not end a survey with the rotator still turning.
    std::signal(SIGPIPE, SIG_IGN);
}

bool was_interrupted() { return interrupt_seen; }

patience operator_patience() { return { was_interrupted, warn }; }

} // namespace gr::emscan::app
