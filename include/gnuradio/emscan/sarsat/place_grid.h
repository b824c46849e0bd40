// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/position.h>
#include <array>
#include <cstdint>

namespace gr::emscan {

/// Cubes through the Earth, for finding what is near a place, poles and date line
/// included.
class place_grid
{
public:
    explicit place_grid(double size_km) : d_size_km(size_km) {}
    int64_t cell_of(const geo_position& place) const;
    /// The cell and its 26 neighbours, which hold all within `size_km` of it.
    static std::array<int64_t, 27> around(int64_t cell);

private:
    double d_size_km;
};

} // namespace gr::emscan
