// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/error.h>
#include <gtest/gtest.h>
#include <filesystem>
#include <fstream>

/// Passes if `action` throws an `Error` whose text holds `words`.
template <typename Error = gr::emscan::input_error, typename Action>
testing::AssertionResult refuses(const std::string& words, Action&& action)
{
    try {
        action();
    } catch (const Error& error) {
        if (std::string(error.what()).find(words) != std::string::npos)
            return testing::AssertionSuccess();
        return testing::AssertionFailure() << "it said: " << error.what();
    }
    return testing::AssertionFailure() << "it did not throw";
}

/// A folder that lasts for one test.
class scratch
{
public:
    scratch() : d_path(std::filesystem::temp_directory_path() / "emscan-XXXXXX")
    {
        if (!mkdtemp(d_path.data()))
            throw std::runtime_error("cannot make " + d_path);
    }
    ~scratch()
    {
        std::error_code ignored;
        std::filesystem::remove_all(d_path, ignored);
    }
    scratch(const scratch&) = delete;
    scratch& operator=(const scratch&) = delete;

    std::string path(const std::string& name) const { return d_path + "/" + name; }
    std::string write(const std::string& name, const std::string& bytes) const
    {
        std::ofstream(path(name), std::ios::binary) << bytes;
        return path(name);
    }

private:
    std::string d_path;
};
