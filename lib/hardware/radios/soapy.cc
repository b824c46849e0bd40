// SPDX-License-Identifier: GPL-3.0-or-later
#include "plugin.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/soapy/source.h>

namespace gr::emscan {
namespace {

class soapy_radio : public radio
{
public:
    explicit soapy_radio(const radio_settings& settings)
        : d_source(gr::soapy::source::make(settings.args, "fc32", 1))
    {
        d_source->set_sample_rate(0, settings.rate_hz);
        d_source->set_frequency(0, settings.center_hz);
        // Levels from different directions compare only at one gain.
        if (d_source->has_gain_mode(0))
            d_source->set_gain_mode(0, false);
        if (!std::isnan(settings.gain_db))
            d_source->set_gain(0, settings.gain_db);
        if (!std::isnan(settings.bandwidth_hz))
            d_source->set_bandwidth(0, settings.bandwidth_hz);
    }

    std::shared_ptr<gr::basic_block> source() const override { return d_source; }

    radio_state state() const override
    {
        return { d_source->get_driver_key() + " " + d_source->get_hardware_key(),
                 d_source->get_sample_rate(0),
                 d_source->get_frequency(0),
                 d_source->get_gain(0),
                 d_source->list_antennas(0),
                 true };
    }

    double tune(double center_hz) override
    {
        d_source->set_frequency(0, center_hz);
        return d_source->get_frequency(0);
    }

    void set_gain(double gain_db) override { d_source->set_gain(0, gain_db); }

    void select_port(const std::string& port) override { d_source->set_antenna(0, port); }

    void write_gpio(const std::string& bank,
                    const std::string& attribute,
                    uint32_t value,
                    uint32_t mask) override
    {
        const auto banks = d_source->list_gpio_banks();
        const std::string& name = banks[choose("GPIO bank", bank, banks)];
        if (attribute == "DDR")
            d_source->write_gpio_dir(name, value, mask);
        else if (attribute == "OUT")
            d_source->write_gpio(name, value, mask);
    }

private:
    gr::soapy::source::sptr d_source;
};

} // namespace
} // namespace gr::emscan

gr::emscan::radio* emscan_open_radio(const gr::emscan::radio_settings& settings)
{
    return new gr::emscan::soapy_radio(settings);
}
