// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "orbit_input.h"

namespace gr::emscan::app {

void orbit_input::declare(flags& options)
{
    declare_elements(options);
    options.optional(
        "--site",
        "LAT,LON[,HEIGHT_M]",
        [this](const std::string& text) { site = parse_position(text); },
        "Where to look from");
    options.insist("--site");
    options.number("--dut1",
                   "S",
                   ut1_offset_s,
                   -1,
                   1,
                   "UT1 - UTC (from a table up to 2022, then 0)");
}

void orbit_input::declare_elements(flags& options)
{
    options.required("--elements", "FILE", path, "TLE or OMM elements");
    declare_checksums(options);
}

void orbit_input::declare_checksums(flags& options)
{
    options.toggle(
        "--ignore-checksums", ignores_checksums, "Take sets that were edited by hand");
}

elements_file orbit_input::read() const
{
    elements_file file = read_elements(path, !ignores_checksums);
    for (const auto& warning : file.warnings)
        warn(warning);
    return file;
}

} // namespace gr::emscan::app
