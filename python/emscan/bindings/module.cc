// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

PYBIND11_MODULE(emscan_python, module)
{
    using namespace gr::emscan::python;
    py::module::import("gnuradio.gr"); // it registers the base classes
    bind_spectrum_blocks(module);
    bind_scan_blocks(module);
    bind_sources(module);
    bind_satellite_blocks(module);
    bind_doppler_blocks(module);
    bind_propagation(module);
    bind_mailbox(module);
}
