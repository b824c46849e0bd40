// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "line_link.h"
#include <gnuradio/emscan/hardware/rotator_driver.h>

namespace gr::emscan {

/// The daemon answered, but with an error code.
class rotctld_refusal : public device_error
{
public:
    explicit rotctld_refusal(int code);
    /// Whether asking again cannot help: a bad angle, or a command that it lacks.
    bool is_final() const { return d_code == -1 || d_code == -4 || d_code == -11; }

private:
    int d_code;
};

/// Hamlib's rotctld protocol. It connects when it must, and drops the connection after
/// any failure but a refusal. Numbers never depend on the locale.
class rotctld_client
{
public:
    explicit rotctld_client(network_address address) : d_address(std::move(address)) {}

    /// Zero to 360 and zero to 90 if the daemon does not tell.
    rotator_limits limits(const patience& caller);
    direction position(const patience& caller);
    void set_position(const direction& target, const patience& caller);
    void stop(const patience& caller);

    bool is_connected() const { return d_link != nullptr; }

private:
    /// The lines of the reply, before its RPRT.
    std::vector<std::string> ask(const std::string& command, const patience& caller);

    network_address d_address;
    std::unique_ptr<line_link> d_link;
};

} // namespace gr::emscan
