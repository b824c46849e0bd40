// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "sql.h"

namespace gr::emscan {

/// Checks that the file is a campaign that this release can read. With `writable`, an
/// empty file becomes one. Throws input_error.
void prepare_schema(const sql::database& database,
                    const std::string& path,
                    bool writable);

} // namespace gr::emscan
