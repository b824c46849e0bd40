// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/formats/file.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>
#include <algorithm>
#include <filesystem>
#include <system_error>

namespace fs = std::filesystem;

namespace gr::emscan {
namespace {

std::string last_error() { return std::generic_category().message(errno); }

} // namespace

input_file::input_file(std::string path)
    // Without O_NONBLOCK, opening a pipe waits for a writer for ever.
    : d_path(std::move(path)),
      d_descriptor(open(d_path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK))
{
    if (d_descriptor < 0)
        throw input_error(fmt::format("cannot open {}: {}", d_path, last_error()));
    struct stat status = {};
    if (fstat(d_descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(d_descriptor);
        throw input_error(
            d_path + (S_ISDIR(status.st_mode)
                          ? " is a folder, not a file"
                          : " is a pipe or a device; save its data to a file first"));
    }
    d_size = static_cast<uint64_t>(status.st_size);
}

input_file::~input_file() { close(d_descriptor); }

size_t input_file::read(uint64_t offset, void* out, size_t count) const
{
    size_t done = 0;
    while (done < count) {
        const ssize_t got = pread(d_descriptor,
                                  static_cast<char*>(out) + done,
                                  count - done,
                                  static_cast<off_t>(offset + done));
        if (got == 0)
            break;
        if (got > 0)
            done += static_cast<size_t>(got);
        else if (errno != EINTR)
            throw std::runtime_error(
                fmt::format("cannot read {}: {}", d_path, last_error()));
    }
    return done;
}

std::string input_file::read(uint64_t offset, size_t count) const
{
    std::string bytes(count, '\0');
    bytes.resize(read(offset, bytes.data(), count));
    return bytes;
}

void write_file(const std::string& path, std::string_view content)
{
    // A link or a device such as /dev/stdout is written through, never replaced.
    std::error_code ignored;
    const auto status = fs::symlink_status(path, ignored);
    const bool in_place = fs::exists(status) && !fs::is_regular_file(status);
    const std::string draft = in_place ? path : fmt::format("{}.{}.part", path, getpid());
    FILE* file = std::fopen(draft.c_str(), "wbe");
    if (!file)
        throw input_error(fmt::format("cannot write {}: {}", path, last_error()));
    const bool written =
        std::fwrite(content.data(), 1, content.size(), file) == content.size();
    if (std::fclose(file) != 0 || !written ||
        (!in_place && std::rename(draft.c_str(), path.c_str()) != 0)) {
        const std::string cause = last_error();
        if (!in_place)
            fs::remove(draft, ignored);
        throw std::runtime_error(fmt::format("cannot write {}: {}", path, cause));
    }
}

void refuse_overwriting(const std::string& output, const std::vector<std::string>& inputs)
{
    for (const auto& input : inputs)
        if (std::error_code absent;
            !output.empty() && (output == input || fs::equivalent(output, input, absent)))
            throw input_error("the output would overwrite " + input);
}

void make_folder(const std::string& path)
{
    std::error_code error;
    fs::create_directories(path, error);
    if (error)
        throw input_error(
            fmt::format("cannot make the folder {}: {}", path, error.message()));
}

std::string path_beside(const std::string& referrer, const std::string& name)
{
    std::error_code ignored;
    const fs::path folder = fs::path(referrer).parent_path();
    if (fs::exists(folder / name, ignored))
        return folder / name;
    // Tables are often typed on Windows.
    std::string forward = name;
    std::replace(forward.begin(), forward.end(), '\\', '/');
    return folder / forward;
}

} // namespace gr::emscan
