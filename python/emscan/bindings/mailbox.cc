// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include <gnuradio/emscan/mailbox.h>
#include <pybind11/numpy.h>

namespace gr::emscan::python {
namespace {

template <typename Item>
py::object array_of(const pmt::pmt_t& vector)
{
    size_t bytes = 0;
    const void* items = pmt::uniform_vector_elements(vector, bytes);
    return py::array_t<Item>(static_cast<py::ssize_t>(bytes / sizeof(Item)),
                             static_cast<const Item*>(items));
}

py::object text_of(const pmt::pmt_t& symbol)
{
    return py::bytes(pmt::symbol_to_string(symbol)).attr("decode")("utf-8", "replace");
}

/// pmt.to_python() passes a spectrum through a list, which is too slow for a window.
py::object plain(const pmt::pmt_t& value)
{
    return pmt::is_bool(value)        ? py::bool_(pmt::to_bool(value))
           : pmt::is_symbol(value)    ? text_of(value)
           : pmt::is_integer(value)   ? py::int_(pmt::to_long(value))
           : pmt::is_uint64(value)    ? py::int_(pmt::to_uint64(value))
           : pmt::is_real(value)      ? py::float_(pmt::to_double(value))
           : pmt::is_f32vector(value) ? array_of<float>(value)
           : pmt::is_f64vector(value) ? array_of<double>(value)
                                      : py::object(py::none());
}

py::list take(mailbox& box, size_t most)
{
    py::list letters;
    for (const auto& [port, message] : box.take(most)) {
        py::dict fields;
        for (auto rest = message; pmt::is_pair(rest); rest = pmt::cdr(rest))
            if (const py::object value = plain(pmt::cdar(rest));
                pmt::is_symbol(pmt::caar(rest)) && !value.is_none())
                fields.attr("setdefault")(text_of(pmt::caar(rest)), value);
        letters.append(py::make_tuple(port, fields));
    }
    return letters;
}

} // namespace

void bind_mailbox(py::module& module)
{
    block_class<mailbox>(
        module,
        "mailbox",
        "Keeps messages until Python comes for them, and drops the oldest past its size.")
        .def(py::init(&mailbox::make), "ports"_a, "size_mb"_a = 64)
        .def("take",
             &take,
             "most"_a = 1000,
             "Pairs of a port and a dict of numbers, texts and arrays, the oldest first.")
        .def("dropped", &mailbox::dropped);
}

} // namespace gr::emscan::python
