// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "console.h"
#include <nlohmann/json.hpp>

namespace gr::emscan::app {

using json = nlohmann::ordered_json;

/// A path may hold bytes that are not UTF-8, which must not cost the result.
inline void print_json(const json& document)
{
    print(document.dump(2, ' ', false, json::error_handler_t::replace));
}

} // namespace gr::emscan::app
