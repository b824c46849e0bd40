// SPDX-License-Identifier: GPL-3.0-or-later
#include "line_link.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/time.h>
#include <gnuradio/emscan/hardware/gps_receiver.h>
#include <fmt/format.h>
#include <gps.h>
#include <poll.h>
#include <sys/socket.h>
#include <utility>

namespace gr::emscan {
namespace {

/// A connection that libgps owns.
class gpsd_session
{
public:
    gpsd_session(const network_address& address, const patience& caller)
    {
        // libgps would wait minutes for a host that is down.
        line_link::connect(address, 3, caller);
        if (gps_open(address.host.c_str(), address.port.c_str(), &d_data) != 0)
            throw device_error(
                fmt::format("{}:{}: {}", address.host, address.port, gps_errstr(errno)));
        // Sent by hand, because gps_stream() can raise SIGPIPE.
        constexpr std::string_view watch = "?WATCH={\"enable\":true,\"json\":true};\n";
        send(d_data.gps_fd, watch.data(), watch.size(), MSG_NOSIGNAL);
    }
    ~gpsd_session() { gps_close(&d_data); }
    gpsd_session(const gpsd_session&) = delete;
    gpsd_session& operator=(const gpsd_session&) = delete;

    /// The next position report, if one comes within 50 ms.
    const gps_fix_t* next()
    {
        if (!gps_waiting(&d_data, 50'000))
            return nullptr;
        d_data.set = 0;
        if (gps_read(&d_data, nullptr, 0) < 0)
            throw device_error(
                "gpsd closed the connection, or sent something that is not a report");
        return (d_data.set & MODE_SET) != 0 ? &d_data.fix : nullptr;
    }

private:
    gps_data_t d_data{};
};

} // namespace

gps_receiver::gps_receiver(gps_settings settings) : d_settings(std::move(settings))
{
    parse_address(d_settings.address);
    require_range("max_age_s", d_settings.max_age_s, 0.1, 86400);
    require_range("fix_timeout_s", d_settings.fix_timeout_s, 0.1, 86400);
    d_thread = std::thread([this] { run(); });
}

gps_receiver::~gps_receiver()
{
    {
        const std::lock_guard lock(d_mutex);
        d_stopping = true;
    }
    d_thread.join();
}

void gps_receiver::run()
{
    const patience self{ [this] {
        const std::lock_guard lock(d_mutex);
        return d_stopping;
    } };
    for (double wait_s = 0;; wait_s = 0.5) {
        try {
            self.pause(wait_s);
            listen(self);
        } catch (const interrupted&) {
            return;
        } catch (const std::exception& error) {
            const std::lock_guard lock(d_mutex);
            d_trouble = std::string(error.what()) + "; is gpsd running there?";
        }
    }
}

void gps_receiver::listen(const patience& self)
{
    const auto session =
        std::make_unique<gpsd_session>(parse_address(d_settings.address), self);
    {
        const std::lock_guard lock(d_mutex);
        d_trouble = "gpsd is running, but reports no position; is a receiver attached?";
    }
    utc_ns last_stamp = 0;
    // A link that died without a word is given up, and made again.
    for (deadline silence(30); !silence.has_passed(); self.check()) {
        const gps_fix_t* fix = session->next();
        if (!fix)
            continue;
        silence = deadline(30);
        const utc_ns stamp = fix->time.tv_sec * 1'000'000'000 + fix->time.tv_nsec;
        const std::lock_guard lock(d_mutex);
        if (fix->mode < MODE_2D) {
            d_trouble = "the receiver has no fix; can its antenna see the sky?";
        } else if (std::abs(fix->latitude) <= 90 && std::abs(fix->longitude) <= 180) {
            d_fix = { fix->latitude,
                      fix->longitude,
                      fix->mode == MODE_3D ? fix->altHAE : missing };
            if (stamp == 0 || stamp != last_stamp)
                d_fix_expiry = deadline(d_settings.max_age_s);
            last_stamp = stamp;
            d_trouble =
                fmt::format("the last fix is older than {:g} s", d_settings.max_age_s);
        }
    }
}

geo_position gps_receiver::position(const patience& caller)
{
    const deadline end(d_settings.fix_timeout_s);
    const deadline grace(3);
    for (bool has_warned = false;; caller.pause(0.02)) {
        std::unique_lock lock(d_mutex);
        if (!d_fix_expiry.has_passed())
            return d_fix;
        const std::string trouble =
            d_trouble.empty() ? "gpsd does not answer" : d_trouble;
        lock.unlock();
        if (end.has_passed())
            throw device_error(trouble);
        if (grace.has_passed() && !std::exchange(has_warned, true))
            caller.warn("waiting for a fix: " + trouble);
    }
}

} // namespace gr::emscan
