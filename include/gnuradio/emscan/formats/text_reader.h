// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/file.h>
#include <memory>

namespace gr::emscan {

/// The one place where text files are decoded. Lines come out as UTF-8, without their
/// ends, from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Bytes that are
/// none of these are read as Windows-1252. A line may be up to 64 MB long.
class text_reader
{
public:
    /// Throws input_error.
    explicit text_reader(const std::string& path);
    ~text_reader();

    /// False at the end of the file.
    bool next(std::string& line);
    size_t line_number() const { return d_line_number; }
    /// Whether the last line had no line end, as in a file that was cut short.
    bool ended_mid_line() const { return d_ended_mid_line; }
    /// Whether any line so far had to be read as Windows-1252.
    bool guessed_code_page() const { return d_guessed_code_page; }
    /// The share of the file that has been read.
    double progress() const;

private:
    class decoder;
    bool fill();

    input_file d_file;
    std::unique_ptr<decoder> d_wide;
    uint64_t d_offset = 0;
    std::string d_text;
    size_t d_at = 0;
    size_t d_line_number = 0;
    bool d_ended_mid_line = false;
    bool d_guessed_code_page = false;
};

/// What to tell the user when names depend on a guessed code page.
std::string code_page_warning(const std::string& path);

/// A whole file as UTF-8 with LF line ends. Throws input_error, at once if the file is
/// larger than `limit_mb`.
std::string read_text(const std::string& path, uint64_t limit_mb);

/// Whether a file begins like text in one of those encodings.
bool is_text_file(const std::string& path);

/// Throws input_error if the file is larger than `limit_mb`, or is not text.
void require_text_file(const std::string& path, uint64_t limit_mb);

} // namespace gr::emscan
