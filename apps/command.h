// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/error.h>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace CLI {
class App;
}

namespace gr::emscan::app {

/// The flags of one command. It keeps CLI11, which is slow to compile, in one file.
class flags
{
public:
    explicit flags(CLI::App& parser) : d_parser(parser) {}

    /// A name without dashes is a positional argument.
    void required(const std::string& name,
                  const std::string& kind,
                  std::string& target,
                  const std::string& help);
    void toggle(const std::string& name, bool& target, const std::string& help);
    /// `take` gets each value's text. What it throws is reported under the flag's name.
    void optional(const std::string& name,
                  const std::string& kind,
                  const std::function<void(const std::string&)>& take,
                  const std::string& help);
    void repeated(const std::string& name,
                  const std::string& kind,
                  std::vector<std::string>& target,
                  const std::string& help);

    void optional(const std::string& name,
                  const std::string& kind,
                  std::string& target,
                  const std::string& help);
    void number(const std::string& name,
                const std::string& kind,
                double& target,
                double low,
                double high,
                const std::string& help);
    void frequency(const std::string& name,
                   double& target_hz,
                   double low_hz,
                   const std::string& help);
    template <typename Whole>
    void whole(const std::string& name,
               Whole& target,
               double low,
               double high,
               const std::string& help)
    {
        optional(
            name,
            "N",
            [&target, low, high](const std::string& text) {
                target = parse_whole(text, low, high);
            },
            help);
    }
    /// Lets a positional argument be left out.
    void relax(const std::string& name);
    /// Makes an optional flag required.
    void insist(const std::string& name);
    void exclusive(const std::string& one, const std::string& other);

    static int64_t parse_whole(const std::string& text, double low, double high);

private:
    CLI::App& d_parser;
};

/// Throws input_error for bad input (exit status 2), and anything else for a failure (1).
class command
{
public:
    virtual ~command() = default;
    virtual void declare(flags& options) = 0;
    virtual void run() = 0;

    bool wants_json = false;
};

std::unique_ptr<command> make_analyze();
std::unique_ptr<command> make_beacons();
std::unique_ptr<command> make_calibrate();
std::unique_ptr<command> make_check();
std::unique_ptr<command> make_curves();
std::unique_ptr<command> make_demo();
std::unique_ptr<command> make_elements();
std::unique_ptr<command> make_export();
std::unique_ptr<command> make_feedback();
std::unique_ptr<command> make_import();
std::unique_ptr<command> make_itu_report();
std::unique_ptr<command> make_locate();
std::unique_ptr<command> make_look();
std::unique_ptr<command> make_loss();
std::unique_ptr<command> make_merge();
std::unique_ptr<command> make_passes();
std::unique_ptr<command> make_report();
std::unique_ptr<command> make_simulate();
std::unique_ptr<command> make_sites();
std::unique_ptr<command> make_spectrum();
std::unique_ptr<command> make_study();
std::unique_ptr<command> make_survey();
std::unique_ptr<command> make_track();

} // namespace gr::emscan::app
