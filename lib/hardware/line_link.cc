// SPDX-License-Identifier: GPL-3.0-or-later
#include "line_link.h"
#include <boost/asio/connect.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/serial_port.hpp>
#include <boost/asio/write.hpp>
#include <fmt/format.h>
#include <array>
#include <optional>

namespace gr::emscan {
namespace {

namespace asio = boost::asio;
using boost::system::error_code;

template <typename Stream>
class asio_link : public line_link
{
public:
    explicit asio_link(std::string name) : d_name(std::move(name)) {}

    void write(const std::string& text, double timeout_s, const patience& caller) override
    {
        d_outgoing = text;
        asio::async_write(d_stream,
                          asio::buffer(d_outgoing),
                          [this](error_code error, size_t) { d_outcome = error; });
        await(deadline(timeout_s), caller);
    }

    std::string read_line(double timeout_s, const patience& caller) override
    {
        for (const deadline end(timeout_s);; await(end, caller)) {
            d_incoming.erase(0, d_incoming.find_first_not_of("\r\n"));
            if (const size_t length = d_incoming.find_first_of("\r\n");
                length != std::string::npos) {
                std::string line = d_incoming.substr(0, length);
                d_incoming.erase(0, length);
                return line;
            }
            if (d_incoming.size() > 4096)
                throw device_error(d_name + " sends something other than lines of text");
            d_stream.async_read_some(asio::buffer(d_chunk),
                                     [this](error_code error, size_t bytes) {
                                         d_incoming.append(d_chunk.data(), bytes);
                                         d_outcome = error;
                                     });
        }
    }

    void
    connect(const network_address& address, const deadline& end, const patience& caller)
    {
        error_code error;
        const auto places = asio::ip::tcp::resolver(d_io).resolve(
            address.host, address.port, asio::ip::tcp::resolver::numeric_service, error);
        check(error);
        asio::async_connect(d_stream, places, [this](error_code outcome, const auto&) {
            d_outcome = outcome;
        });
        await(end, caller);
        d_stream.set_option(asio::ip::tcp::no_delay(true), error);
    }

    void open(int baud)
    {
        error_code error;
        d_stream.open(d_name, error);
        check(error);
        d_stream.set_option(asio::serial_port::baud_rate(static_cast<unsigned>(baud)),
                            error);
        check(error);
    }

private:
    void check(const error_code& error) const
    {
        if (error)
            throw device_error(fmt::format("{}: {}",
                                           d_name,
                                           error == asio::error::eof
                                               ? "the connection was closed"
                                               : error.message()));
    }

    void await(const deadline& end, const patience& caller)
    {
        d_io.restart();
        while (!d_outcome) {
            caller.check();
            if (end.has_passed())
                throw device_error(d_name + ": no answer in time");
            d_io.run_one_for(std::chrono::milliseconds(20));
        }
        check(std::exchange(d_outcome, std::nullopt).value_or(error_code()));
    }

    std::string d_name;
    std::string d_outgoing;
    std::string d_incoming;
    std::array<char, 512> d_chunk{};
    std::optional<error_code> d_outcome;
    asio::io_context d_io;
    Stream d_stream{ d_io };
};

} // namespace

std::unique_ptr<line_link> line_link::connect(const network_address& address,
                                              double timeout_s,
                                              const patience& caller)
{
    auto link = std::make_unique<asio_link<asio::ip::tcp::socket>>(address.host + ":" +
                                                                   address.port);
    link->connect(address, deadline(timeout_s), caller);
    return link;
}

std::unique_ptr<line_link> line_link::open_serial(const std::string& device, int baud)
{
    auto link = std::make_unique<asio_link<asio::serial_port>>(device);
    link->open(baud);
    return link;
}

} // namespace gr::emscan
