// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/hardware/program.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>
#include <csignal>
#include <system_error>

namespace gr::emscan {
namespace {

/// Returns the child, or throws.
pid_t spawn(std::vector<std::string> words, int input)
{
    std::vector<char*> arguments;
    for (auto& word : words)
        arguments.push_back(word.data());
    arguments.push_back(nullptr);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    pid_t child = 0;
    const int error = posix_spawnp(
        &child, arguments[0], &actions, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(input);
    if (error != 0)
        throw std::runtime_error(fmt::format(
            "cannot run {}: {}", words[0], std::generic_category().message(error)));
    return child;
}

} // namespace

void run_program(const std::vector<std::string>& words,
                 const std::string& input,
                 double timeout_s,
                 const std::function<bool()>& should_stop)
{
    // A file in memory, unlike a pipe, cannot block us or raise SIGPIPE.
    const int file = memfd_create("input", MFD_CLOEXEC);
    if (file < 0 || pwrite(file, input.data(), input.size(), 0) !=
                        static_cast<ssize_t>(input.size())) {
        close(file);
        throw std::runtime_error("cannot hand its input to " + words.at(0));
    }
    const pid_t child = spawn(words, file);
    int status = 0;
    const deadline end(timeout_s);
    for (; waitpid(child, &status, WNOHANG) == 0; patience().pause(0.005))
        if (end.has_passed() || (should_stop && should_stop()))
            kill(-child, SIGKILL);
    if (!WIFEXITED(status))
        throw std::runtime_error(
            words[0] + (end.has_passed()
                            ? fmt::format(" did not end within {:g} s", timeout_s)
                            : " was killed"));
    if (WEXITSTATUS(status) != 0)
        throw std::runtime_error(
            fmt::format("{} ended with status {}", words[0], WEXITSTATUS(status)));
}

} // namespace gr::emscan
