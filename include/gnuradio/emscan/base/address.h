// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>
#include <string_view>

namespace gr::emscan {

struct network_address {
    std::string host;
    std::string port;
};

/// Reads "HOST:PORT" or "[IPV6]:PORT". Throws input_error.
network_address parse_address(std::string_view text);

} // namespace gr::emscan
