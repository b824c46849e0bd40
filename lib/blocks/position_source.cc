// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/hardware/gps_receiver.h>
#include <gnuradio/emscan/position_source.h>

namespace gr::emscan {
namespace {

class position_source_impl : public position_source, guarded_block
{
public:
    explicit position_source_impl(std::function<geo_position(const patience&)> locate)
        : gr::block("position_source", no_streams(), no_streams())
    {
        offer({ "report" });
        listen("command",
               [this, locate = std::move(locate)](const message::view& command) {
                   perform(device_kind::position,
                           command,
                           [&](device_report& report, const patience& caller) {
                               report.position = locate(caller);
                           });
               });
    }
};

} // namespace

position_source::sptr position_source::make(const geo_position& fixed)
{
    require_range("the latitude", fixed.lat_deg, -90, 90);
    require_range("the longitude", fixed.lon_deg, -180, 180);
    return gnuradio::make_block_sptr<position_source_impl>(
        [fixed](const patience&) { return fixed; });
}

position_source::sptr position_source::make(const gps_settings& settings)
{
    const auto receiver = std::make_shared<gps_receiver>(settings);
    return gnuradio::make_block_sptr<position_source_impl>(
        [receiver](const patience& caller) { return receiver->position(caller); });
}

} // namespace gr::emscan
