// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "command.h"
#include <gnuradio/emscan/formats/elements_file.h>

namespace gr::emscan::app {

/// The flags of the commands that read elements and look from a site.
struct orbit_input {
    std::string path;
    bool ignores_checksums = false;
    geo_position site;
    double ut1_offset_s = missing;

    void declare(flags& options);
    void declare_elements(flags& options);
    void declare_checksums(flags& options);
    /// Warns of the sets that were left out.
    elements_file read() const;
    satellite_view view_of(const element_set& elements) const
    {
        return { elements, site, ut1_offset_s };
    }
};

} // namespace gr::emscan::app
