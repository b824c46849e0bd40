// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "console.h"
#include <nlohmann/json.hpp>

namespace gr::emscan::app {

using json = nlohmann::ordered_json;

/// A path may hold bytes that are not UTF-8, which must not cost the result.
inline std::string dump(const json& document, int indent = -1)
{
    return document.dump(indent, ' ', false, json::error_handler_t::replace);
}

inline void print_json(const json& document) { print(dump(document, 2)); }

} // namespace gr::emscan::app
