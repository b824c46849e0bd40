// SPDX-License-Identifier: GPL-3.0-or-later
#include "plugin.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/uhd/usrp_source.h>

namespace gr::emscan {
namespace {

class uhd_radio : public radio
{
public:
    explicit uhd_radio(const radio_settings& settings)
        : d_source(gr::uhd::usrp_source::make(::uhd::device_addr_t(settings.args),
                                              ::uhd::stream_args_t("fc32")))
    {
        d_source->set_samp_rate(settings.rate_hz);
        d_source->set_center_freq(settings.center_hz, 0);
        if (!std::isnan(settings.gain_db))
            d_source->set_gain(settings.gain_db, 0);
        if (!std::isnan(settings.bandwidth_hz))
            d_source->set_bandwidth(settings.bandwidth_hz, 0);
    }

    std::shared_ptr<gr::basic_block> source() const override { return d_source; }

    radio_state state() const override
    {
        return { name(),
                 d_source->get_samp_rate(),
                 d_source->get_center_freq(0),
                 d_source->get_gain(0),
                 d_source->get_antennas(0),
                 true };
    }

    double tune(double center_hz) override
    {
        d_source->set_center_freq(center_hz, 0);
        return d_source->get_center_freq(0);
    }

    void set_gain(double gain_db) override { d_source->set_gain(gain_db, 0); }

    void select_port(const std::string& port) override { d_source->set_antenna(port, 0); }

    void write_gpio(const std::string& bank,
                    const std::string& attribute,
                    uint32_t value,
                    uint32_t mask) override
    {
        const auto banks = d_source->get_gpio_banks(0);
        d_source->set_gpio_attr(
            banks[choose("GPIO bank", bank, banks)], attribute, value, mask, 0);
    }

private:
    std::string name() const
    {
        try {
            const auto info = d_source->get_usrp_info(0);
            return info.get("mboard_id", "USRP") + " " + info.get("mboard_serial", "");
        } catch (const std::exception&) {
            return "UHD device"; // one without a serial number makes UHD throw
        }
    }
    gr::uhd::usrp_source::sptr d_source;
};

} // namespace
} // namespace gr::emscan

gr::emscan::radio* emscan_open_radio(const gr::emscan::radio_settings& settings)
{
    return new gr::emscan::uhd_radio(settings);
}
