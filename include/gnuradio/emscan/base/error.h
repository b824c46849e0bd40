// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <stdexcept>
#include <string>

namespace gr::emscan {

/// The caller's argument, file or setting is wrong. The text names the cause and the
/// cure.
class input_error : public std::invalid_argument
{
public:
    using std::invalid_argument::invalid_argument;
};

/// Throws input_error unless low <= value <= high, which also refuses NaN.
void require_range(const std::string& name, double value, double low, double high);

/// Runs `action`, and puts `where` in front of any input_error that it throws.
template <typename Action>
auto with_context(const std::string& where, Action&& action)
{
    try {
        return action();
    } catch (const input_error& error) {
        throw input_error(where + ": " + error.what());
    }
}

} // namespace gr::emscan
