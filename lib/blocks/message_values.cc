// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/emscan/messages.h>

namespace gr::emscan::message {
namespace {

/// In PMT a dictionary is a list of pairs, and a lone pair passes for one.
bool is_dictionary(pmt::pmt_t list)
{
    for (; pmt::is_pair(list); list = pmt::cdr(list))
        if (!pmt::is_pair(pmt::car(list)))
            return false;
    return pmt::is_null(list);
}

[[noreturn]] void refuse(const std::string& key, const char* wanted)
{
    throw input_error("the value of " + key + " must be " + wanted);
}

} // namespace

void builder::put(const std::string& key, const pmt::pmt_t& value)
{
    d_dict = pmt::dict_add(d_dict, pmt::intern(key), value);
}

void builder::put(const std::string& key, double value)
{
    if (!std::isnan(value))
        put(key, pmt::from_double(value));
}

void builder::put(const std::string& key, std::optional<int64_t> value)
{
    if (value)
        put(key, pmt::from_long(*value));
}

void builder::put(const std::string& key, const std::string& text)
{
    if (!text.empty())
        put(key, pmt::intern(text));
}

void builder::put(const std::string& key, const std::vector<uint8_t>& values)
{
    if (!values.empty())
        put(key, pmt::init_u8vector(values.size(), values));
}

void builder::put(const std::string& key, const std::vector<float>& values)
{
    if (!values.empty())
        put(key, pmt::init_f32vector(values.size(), values));
}

void builder::put(const std::string& key, const std::vector<double>& values)
{
    if (!values.empty())
        put(key, pmt::init_f64vector(values.size(), values));
}

view::view(const pmt::pmt_t& message) : d_dict(message)
{
    if (pmt::is_pair(message) && pmt::is_symbol(pmt::car(message)))
        d_dict = pmt::dict_add(pmt::make_dict(), pmt::car(message), pmt::cdr(message));
    else if (!is_dictionary(message))
        throw input_error("a message must be a dictionary");
}

pmt::pmt_t view::find(const std::string& key) const
{
    const pmt::pmt_t entry = pmt::assq(pmt::intern(key), d_dict);
    return pmt::is_pair(entry) ? pmt::cdr(entry) : nullptr;
}

void view::get(const std::string& key, double& value) const
{
    const auto found = find(key);
    if (!found)
        return;
    if (pmt::is_uint64(found))
        value = static_cast<double>(pmt::to_uint64(found));
    else if (pmt::is_integer(found) ||
             (pmt::is_real(found) && std::isfinite(pmt::to_double(found))))
        value = pmt::to_double(found);
    else
        refuse(key, "a finite number");
}

void view::get(const std::string& key, std::optional<int64_t>& value) const
{
    const auto found = find(key);
    if (!found)
        return;
    if (pmt::is_bool(found))
        value = pmt::to_bool(found) ? 1 : 0;
    else if (pmt::is_integer(found) && pmt::to_long(found) >= 0)
        value = pmt::to_long(found);
    else if (pmt::is_uint64(found) && pmt::to_uint64(found) <= INT64_MAX)
        value = static_cast<int64_t>(pmt::to_uint64(found));
    else
        refuse(key, "a whole number, not below zero");
}

void view::get(const std::string& key, std::string& text) const
{
    const auto found = find(key);
    if (found && !pmt::is_symbol(found))
        refuse(key, "a symbol");
    if (found)
        text = pmt::symbol_to_string(found);
}

void view::get(const std::string& key, std::vector<uint8_t>& values) const
{
    const auto found = find(key);
    if (found && !pmt::is_u8vector(found))
        refuse(key, "a vector of bytes");
    if (found)
        values = pmt::u8vector_elements(found);
}

void view::get(const std::string& key, std::vector<float>& values) const
{
    const auto found = find(key);
    if (found && !pmt::is_f32vector(found))
        refuse(key, "a vector of floats");
    if (found)
        values = pmt::f32vector_elements(found);
}

void view::get(const std::string& key, std::vector<double>& values) const
{
    const auto found = find(key);
    if (found && !pmt::is_f64vector(found))
        refuse(key, "a vector of doubles");
    if (found)
        values = pmt::f64vector_elements(found);
}

pmt::pmt_t time_tag(utc_ns time)
{
    constexpr int64_t ns_per_s = 1'000'000'000;
    return pmt::make_tuple(pmt::from_uint64(static_cast<uint64_t>(time / ns_per_s)),
                           pmt::from_double(to_seconds(time % ns_per_s)));
}

utc_ns to_time(const pmt::pmt_t& tag)
{
    const uint64_t seconds = pmt::to_uint64(pmt::tuple_ref(tag, 0));
    const double fraction_s = pmt::to_double(pmt::tuple_ref(tag, 1));
    require_range(
        "rx_time in s", static_cast<double>(seconds) + std::abs(fraction_s), 0, 9e9);
    return static_cast<int64_t>(seconds) * 1'000'000'000 + to_ns(fraction_s);
}

} // namespace gr::emscan::message
