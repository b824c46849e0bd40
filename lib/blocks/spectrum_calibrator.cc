// SPDX-License-Identifier: GPL-3.0-or-later
#include "block_support.h"
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/spectrum_calibrator.h>

namespace gr::emscan {
namespace {

class spectrum_calibrator_impl : public spectrum_calibrator, guarded_block
{
public:
    spectrum_calibrator_impl(level_unit unit, std::map<std::string, calibration> chains)
        : gr::block("spectrum_calibrator", no_streams(), no_streams()),
          d_unit(unit),
          d_chains(std::move(chains))
    {
        for (const auto& named : d_chains)
            require_complete(named.second, unit);
        offer({ "calibrated", "report" });
        listen("spectrum", [this](const message::view& input) { convert(input); });
    }

    void set_chains(level_unit unit, std::map<std::string, calibration> chains) override
    {
        for (const auto& named : chains)
            require_complete(named.second, unit);
        defer("calibration",
              [=] { std::tie(d_unit, d_chains) = std::tie(unit, chains); });
    }

private:
    void convert(const message::view& input)
    {
        spectrum data = message::to_spectrum(input);
        const std::string antenna = input.text("antenna");
        const auto chain = d_chains.find(d_chains.count(antenna) > 0 ? antenna : "");
        try {
            if (chain == d_chains.end())
                throw input_error("there is none for the antenna " + in_quotes(antenna));
            calibrate(data, chain->second, d_unit);
        } catch (const input_error& error) {
            report_trouble("fault", std::string("calibration: ") + error.what());
            return;
        }
        send("calibrated", message::with_spectrum(input.dict(), data));
    }

    level_unit d_unit;
    std::map<std::string, calibration> d_chains;
};

} // namespace

spectrum_calibrator::sptr
spectrum_calibrator::make(level_unit unit, std::map<std::string, calibration> chains)
{
    return gnuradio::make_block_sptr<spectrum_calibrator_impl>(unit, std::move(chains));
}

} // namespace gr::emscan
