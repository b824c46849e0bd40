// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/recording.h>

namespace gr::emscan {

/// The metadata file that `path` names or belongs to, or nothing if it is not SigMF.
std::string sigmf_meta_path(const std::string& path);
recording open_sigmf(const std::string& meta_path, const recording_hints& hints);

bool is_wav(const input_file& file);
recording open_wav(const input_file& file);

/// What the names written by well-known programs say. Other names say only the format.
recording_hints hints_from_name(const std::string& path);

/// Adds the whole samples in a stretch of the file, and warns of a part of one left over.
void add_extent(recording& target, uint64_t offset, uint64_t bytes);

} // namespace gr::emscan
