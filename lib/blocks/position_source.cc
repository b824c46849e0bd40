// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/hardware/gps_receiver.h>
#include <gnuradio/emscan/position_source.h>

namespace gr::emscan {
namespace {

using locator = std::function<geo_position(const patience&)>;

locator fixed_at(const geo_position& place)
{
    require_range("the latitude", place.lat_deg, -90, 90);
    require_range("the longitude", place.lon_deg, -180, 180);
    return [place](const patience&) { return place; };
}

class position_source_impl : public position_source, guarded_block
{
public:
    explicit position_source_impl(locator locate)
        : gr::block("position_source", no_streams(), no_streams()),
          d_locate(std::move(locate))
    {
        offer({ "report" });
        listen("command", [this](const message::view& command) {
            perform(device_kind::position,
                    command,
                    [&](device_report& report, const patience& caller) {
                        report.position = d_locate(caller);
                    });
        });
    }

    void set_position(const geo_position& fixed) override
    {
        defer("position", [this, locate = fixed_at(fixed)] { d_locate = locate; });
    }

private:
    locator d_locate;
};

} // namespace

position_source::sptr position_source::make(const geo_position& fixed)
{
    return gnuradio::make_block_sptr<position_source_impl>(fixed_at(fixed));
}

position_source::sptr position_source::make(const gps_settings& settings)
{
    const auto receiver = std::make_shared<gps_receiver>(settings);
    return gnuradio::make_block_sptr<position_source_impl>(
        [receiver](const patience& caller) { return receiver->position(caller); });
}

} // namespace gr::emscan
