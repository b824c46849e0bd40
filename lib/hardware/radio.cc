// SPDX-License-Identifier: GPL-3.0-or-later
#include "radios/plugin.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <dlfcn.h>
#include <fmt/format.h>

namespace gr::emscan {

std::unique_ptr<radio> open_radio(const radio_settings& settings)
{
    const std::vector<std::string> drivers{ "uhd", "soapy", "zmq" };
    const std::string& driver = drivers[choose("radio driver", settings.driver, drivers)];
    require_range("the sample rate in Hz", settings.rate_hz, 1, 1e10);
    require_range("the centre frequency in Hz", settings.center_hz, -1e12, 1e12);
    if (driver != "zmq" &&
        settings.args.find(driver == "uhd" ? "type=" : "driver=") == std::string::npos)
        throw input_error(
            "args must name the device, like type=b200 for uhd or driver=rtlsdr for "
            "soapy; without that, every driver searches, some across the network");

    // Loaded on demand: UHD alone takes longer to load than most commands take to run.
    const std::string library = fmt::format("libgnuradio-emscan-{}.so", driver);
    void* plugin = dlopen(library.c_str(), RTLD_NOW | RTLD_NODELETE);
    void* entry = plugin ? dlsym(plugin, "emscan_open_radio") : nullptr;
    if (!entry)
        throw device_error(
            fmt::format("this build has no {} support: {}", driver, dlerror()));
    try {
        return std::unique_ptr<radio>(
            reinterpret_cast<decltype(&emscan_open_radio)>(entry)(settings));
    } catch (const std::exception& error) {
        throw device_error(
            fmt::format("cannot open the {} radio {}: {}",
                        driver,
                        in_quotes(driver == "zmq" ? settings.address : settings.args),
                        trim(error.what())));
    }
}

} // namespace gr::emscan
