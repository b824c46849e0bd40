// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gr::emscan {

/// A regular file, open for reading.
class input_file
{
public:
    /// Throws input_error naming the file and the cause.
    explicit input_file(std::string path);
    ~input_file();
    input_file(const input_file&) = delete;
    input_file& operator=(const input_file&) = delete;

    const std::string& path() const { return d_path; }
    uint64_t size() const { return d_size; }

    /// Returns fewer than `count` bytes only at the end. Throws std::runtime_error.
    size_t read(uint64_t offset, void* out, size_t count) const;
    std::string read(uint64_t offset, size_t count) const;

private:
    std::string d_path;
    int d_descriptor;
    uint64_t d_size = 0;
};

/// Replaces a file in one step, so that a crash leaves the old one or the new one.
/// Throws input_error if it cannot be made there, and std::runtime_error if writing
/// fails.
void write_file(const std::string& path, std::string_view content);

/// Throws input_error if `output` is one of the `inputs`, under whatever name.
void refuse_overwriting(const std::string& output,
                        const std::vector<std::string>& inputs);

/// Makes a folder and its parents. Throws input_error.
void make_folder(const std::string& path);

/// `name` as the file `referrer` means it: relative to that file's folder.
std::string path_beside(const std::string& referrer, const std::string& name);

} // namespace gr::emscan
