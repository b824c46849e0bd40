// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/orbit/elements.h>
#include <array>
#include <memory>
#include <stdexcept>

namespace gr::emscan {

/// The values are the error codes of the published routine.
enum class orbit_fault {
    eccentricity = 1,
    mean_motion = 2,
    perturbed_eccentricity = 3,
    semilatus_rectum = 4,
    decayed = 6
};

/// The elements describe no orbit at that time, usually because the object has come down.
class orbit_error : public std::runtime_error
{
public:
    orbit_error(orbit_fault fault, utc_ns time);
    orbit_fault fault;
    utc_ns time;
};

using vector3 = std::array<double, 3>;

struct state_vector {
    vector3 position_m;
    vector3 velocity_mps;
};

/// SGP4 with its deep-space terms and WGS 72 constants, after Spacetrack Report No. 3 as
/// revised by Vallado et al. (AIAA 2006-6753). States are in the frame of the true
/// equator and mean equinox. The theory is good to about 1 km at the epoch, and loses a
/// few more each day in a low orbit. One object serves one thread at a time.
class sgp4
{
public:
    /// Throws input_error.
    explicit sgp4(element_set elements);
    ~sgp4();
    sgp4(sgp4&& other) noexcept;
    sgp4& operator=(sgp4&& other) noexcept;

    const element_set& elements() const { return d_elements; }

    /// Both throw orbit_error.
    state_vector at(utc_ns time) const;
    state_vector after_minutes(double minutes) const;

    /// Long after a decay the theory's polynomials can give an orbit again. This throws
    /// orbit_error if it fails anywhere on the way from the epoch to `time`.
    void require_survival(utc_ns time) const;

private:
    struct model;

    element_set d_elements;
    std::unique_ptr<model> d_model;
};

} // namespace gr::emscan
