// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/text_reader.h>
#include <fmt/format.h>
#include <iconv.h>
#include <algorithm>
#include <array>

namespace gr::emscan {
namespace {

using namespace std::string_view_literals;

constexpr size_t chunk_bytes = 1 << 16;
constexpr size_t longest_line_bytes = 64 << 20;

/// iconv's name for the encoding, or nullptr for one byte per ASCII character.
const char* wide_encoding(std::string_view head)
{
    if (starts_with(head, "\xFF\xFE\0\0"sv))
        return "UTF-32LE";
    if (starts_with(head, "\0\0\xFE\xFF"sv))
        return "UTF-32BE";
    if (starts_with(head, "\xFF\xFE"))
        return "UTF-16LE";
    if (starts_with(head, "\xFE\xFF"))
        return "UTF-16BE";
    // Without a mark, UTF-16 shows as a zero in every other byte.
    std::array<size_t, 2> zeros{};
    for (size_t i = 0; i < head.size(); ++i)
        zeros[i % 2] += head[i] == 0 ? 1 : 0;
    if (zeros[1] > head.size() / 3 && zeros[0] == 0)
        return "UTF-16LE";
    if (zeros[0] > head.size() / 3 && zeros[1] == 0)
        return "UTF-16BE";
    return nullptr;
}

bool is_ascii(std::string_view text)
{
    return std::all_of(
        text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
}

} // namespace

class text_reader::decoder
{
public:
    explicit decoder(const char* encoding) : d_state(iconv_open("UTF-8", encoding))
    {
        if (reinterpret_cast<intptr_t>(d_state) == -1)
            throw std::runtime_error(
                fmt::format("this system cannot decode {}", encoding));
    }
    ~decoder() { iconv_close(d_state); }
    decoder(const decoder&) = delete;
    decoder& operator=(const decoder&) = delete;

    /// Appends to `out`, and returns the bytes used: all but a character that is cut
    /// short. A sequence of `unit` bytes that is not valid becomes U+FFFD.
    size_t append(std::string bytes, size_t unit, std::string& out)
    {
        std::string decoded(3 * bytes.size(), '\0');
        char* from = bytes.data();
        char* to = decoded.data();
        size_t left = bytes.size();
        size_t room = decoded.size();
        while (iconv(d_state, &from, &left, &to, &room) == SIZE_MAX && errno == EILSEQ &&
               left >= unit) {
            to = std::copy_n("\uFFFD", 3, to);
            room -= 3;
            from += unit;
            left -= unit;
        }
        out.append(decoded.data(), to);
        return bytes.size() - left;
    }

private:
    iconv_t d_state;
};

text_reader::text_reader(const std::string& path) : d_file(path)
{
    if (const char* encoding = wide_encoding(d_file.read(0, 512)))
        d_wide = std::make_unique<decoder>(encoding);
}

text_reader::~text_reader() = default;

double text_reader::progress() const
{
    return static_cast<double>(d_offset) /
           static_cast<double>(std::max<uint64_t>(1, d_file.size()));
}

bool text_reader::fill()
{
    const std::string bytes = d_file.read(d_offset, chunk_bytes);
    size_t used = bytes.size();
    if (d_wide)
        used = d_wide->append(bytes, 2, d_text);
    else
        d_text += bytes;
    d_offset += used;
    return used > 0;
}

bool text_reader::next(std::string& line)
{
    if (d_at > chunk_bytes) {
        d_text.erase(0, d_at);
        d_at = 0;
    }
    size_t end = d_at;
    do {
        while (end < d_text.size() && d_text[end] != '\n' && d_text[end] != '\r')
            ++end;
        if (end - d_at > longest_line_bytes)
            throw input_error(fmt::format(
                "{}: line {} is longer than 64 MB", d_file.path(), d_line_number + 1));
    } while (end + 2 >= d_text.size() && fill()); // far enough to see a whole CR CR LF
    if (d_at == d_text.size())
        return false;

    line.assign(d_text, d_at, end - d_at);
    d_ended_mid_line = end == d_text.size();
    const std::string_view rest = std::string_view(d_text).substr(end);
    d_at = end + (starts_with(rest, "\r\r\n") ? 3
                  : starts_with(rest, "\r\n") ? 2
                                              : std::min<size_t>(1, rest.size()));
    ++d_line_number;

    if (!is_ascii(line)) {
        std::string decoded;
        decoder("UTF-8").append(line, 1, decoded);
        if (decoded != line) {
            decoded.clear();
            decoder("WINDOWS-1252").append(line, 1, decoded);
            line = decoded;
            d_guessed_code_page = true;
        }
        // Joined files have a mark in front of each part.
        while (starts_with(line, "\uFEFF"))
            line.erase(0, 3);
    }
    if (d_ended_mid_line && ends_with(line, "\x1A")) // the end-of-file mark of DOS
        line.pop_back();
    return true;
}

bool is_text_file(const std::string& path)
{
    const std::string head = input_file(path).read(0, 2048);
    const bool is_wide = wide_encoding(head.substr(0, 512)) != nullptr;
    const auto count = [&](auto&& test) {
        return static_cast<size_t>(std::count_if(head.begin(), head.end(), test));
    };
    const size_t printable = count([](unsigned char c) { return c >= ' ' && c < 0x7F; });
    const size_t control = count([](unsigned char c) {
        return (c < ' ' && !std::isspace(c) && c != 0x1A) || c == 0x7F;
    });
    return is_wide ? printable > head.size() / 6
                   : control == 0 && printable >= head.size() / 8;
}

void require_text_file(const std::string& path, uint64_t limit_mb)
{
    const input_file file(path);
    if (file.size() > limit_mb << 20)
        throw input_error(
            fmt::format("{} is {} MB, and the limit for such a file is {} MB",
                        path,
                        (file.size() >> 20) + 1,
                        limit_mb));
    if (file.size() == 0)
        throw input_error(path + " is empty");
    if (const std::string head = file.read(0, 4);
        head == "PK\3\4" || head == "\xD0\xCF\x11\xE0")
        throw input_error(path + " is a workbook or an archive; save the sheet as CSV");
    if (!is_text_file(path))
        throw input_error(path + " is not a text file");
}

std::string code_page_warning(const std::string& path)
{
    return path + " does not name its encoding, and was read as Windows-1252; "
                  "if names look wrong, save it as UTF-8";
}

std::string read_text(const std::string& path, uint64_t limit_mb)
{
    require_text_file(path, limit_mb);
    text_reader reader(path);
    std::string text;
    for (std::string line; reader.next(line);)
        text += line + '\n';
    if (reader.guessed_code_page())
        throw input_error(path +
                          " is in a code page that it does not name; save it as UTF-8");
    return text;
}

} // namespace gr::emscan
