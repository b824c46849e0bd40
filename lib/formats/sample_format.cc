// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/text.h>
#include <gnuradio/emscan/formats/sample_format.h>
#include <boost/endian/conversion.hpp>
#include <volk/volk.h>
#include <cmath>
#include <cstring>
#include <regex>

namespace gr::emscan {
namespace {

using boost::endian::order;

template <typename T, size_t Bytes, order Order>
void convert_as(const char* in,
                size_t stride,
                size_t count,
                double rest,
                double scale,
                iq_sample* out)
{
    const auto load = [&](const char* at) {
        const T value = boost::endian::endian_load<T, Bytes, Order>(
            reinterpret_cast<const unsigned char*>(at));
        return static_cast<float>((static_cast<double>(value) - rest) * scale);
    };
    for (size_t i = 0; i < count; ++i, in += stride)
        out[i] = { load(in), load(in + Bytes) };
}

template <order Order>
auto converter_for(const sample_format& format)
{
    const bool is_signed = format.type == sample_format::number::signed_integer;
    if (format.type == sample_format::number::floating)
        return format.bytes == 4 ? convert_as<float, 4, Order>
                                 : convert_as<double, 8, Order>;
    switch (format.bytes) {
    case 1:
        return is_signed ? convert_as<int8_t, 1, Order> : convert_as<uint8_t, 1, Order>;
    case 2:
        return is_signed ? convert_as<int16_t, 2, Order> : convert_as<uint16_t, 2, Order>;
    case 3:
        return convert_as<int32_t, 3, Order>;
    default:
        return is_signed ? convert_as<int32_t, 4, Order> : convert_as<uint32_t, 4, Order>;
    }
}

bool has_host_order(const sample_format& format)
{
    return format.big_endian == (order::native == order::big);
}

} // namespace

bool sample_format::is_native() const
{
    return type == number::floating && bytes == 4 && has_host_order(*this);
}

sample_format parse_sample_format(std::string_view name)
{
    static const std::regex pattern("([cr])(f32|f64|[isu](?:8|16|32))(_le|_be)?");
    const std::string lower = to_lower(trim(name.substr(0, 40)));
    std::smatch m;
    if (!std::regex_match(lower, m, pattern))
        throw input_error("unknown sample format " + in_quotes(name) +
                          "; use cf32, ci16, ci8, cu8 or another complex SigMF type");
    if (m[1] == "r")
        throw input_error(in_quotes(name) +
                          " holds real samples, and only complex (IQ) ones can be read");
    sample_format format;
    if (lower[1] != 'f')
        format.type = lower[1] == 'u' ? sample_format::number::unsigned_integer
                                      : sample_format::number::signed_integer;
    format.bytes = std::stoul(m[2].str().substr(1)) / 8;
    format.big_endian = m[3] == "_be";
    return format;
}

void convert_samples(const sample_format& format,
                     const char* in,
                     size_t stride,
                     size_t count,
                     iq_sample* out)
{
    using number = sample_format::number;
    const double full_scale =
        format.type == number::floating
            ? 1
            : std::ldexp(1.0, 8 * static_cast<int>(format.bytes) - 1);
    auto* floats = reinterpret_cast<float*>(out);
    const auto values = static_cast<unsigned>(2 * count);
    if (format.type == number::signed_integer && stride == format.sample_bytes()) {
        if (format.bytes == 1)
            return volk_8i_s32f_convert_32f(floats,
                                            reinterpret_cast<const int8_t*>(in),
                                            static_cast<float>(full_scale),
                                            values);
        if (format.bytes == 2 && has_host_order(format))
            return volk_16i_s32f_convert_32f(floats,
                                             reinterpret_cast<const int16_t*>(in),
                                             static_cast<float>(full_scale),
                                             values);
    }
    const double rest = format.type == number::unsigned_integer
                            ? full_scale - (format.rests_on_a_code ? 0 : 0.5)
                            : 0;
    const auto convert = format.big_endian ? converter_for<order::big>(format)
                                           : converter_for<order::little>(format);
    convert(in, stride, count, rest, 1 / full_scale, out);
}

} // namespace gr::emscan
