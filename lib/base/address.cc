// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/address.h>
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/base/units.h>

namespace gr::emscan {

network_address parse_address(std::string_view text)
{
    text = trim(text);
    const size_t colon = text.rfind(':');
    std::string_view host = text.substr(0, colon);
    const std::string_view port =
        colon == std::string_view::npos ? "" : text.substr(colon + 1);
    if (starts_with(host, "[") && ends_with(host, "]"))
        host = host.substr(1, host.size() - 2);
    if (host.empty() || host.find('/') != std::string_view::npos || port.empty() ||
        port.find_first_not_of("0123456789") != std::string_view::npos)
        throw input_error(in_quotes(text) +
                          " is not an address; write HOST:PORT, like 127.0.0.1:4533");
    require_range("the port", parse_number(port), 1, 65535);
    return { std::string(host), std::string(port) };
}

} // namespace gr::emscan
