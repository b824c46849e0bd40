// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/units.h>
#include <gnuradio/emscan/orbit/elements.h>
#include <gnuradio/block.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::emscan::python {

namespace py = pybind11;
using namespace py::literals;

/// A block's Python class, with GNU Radio's own as its bases.
template <typename Block>
using block_class = py::class_<Block, gr::block, gr::basic_block, std::shared_ptr<Block>>;

/// None stands for "not set", which is NaN in C++.
using maybe = std::optional<double>;
inline double or_missing(const maybe& value) { return value.value_or(missing); }

/// An empty text stands for no band.
std::optional<frequency_band> band_of(const std::string& text);

std::optional<utc_ns> time_of(const std::string& text);
/// From an elements file, at the epoch nearest to `time`, or to the present.
element_set satellite_of(const std::string& elements,
                         const std::string& sat,
                         const std::string& time);

/// Every set in the file. Its warnings become Python's.
std::vector<element_set> sets_in(const std::string& elements);

void bind_doppler_blocks(py::module& module);
void bind_mailbox(py::module& module);
void bind_propagation(py::module& parent);
void bind_satellite_blocks(py::module& module);
void bind_spectrum_blocks(py::module& module);
void bind_scan_blocks(py::module& module);
void bind_sources(py::module& module);

} // namespace gr::emscan::python
