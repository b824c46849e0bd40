// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/survey/fields.h>
#include <gnuradio/emscan/survey/rotator_plan.h>
#include <gnuradio/emscan/survey/spectrum_stream.h>
#include <pmt/pmt.h>

/// The blocks' messages are PMT dictionaries, listed in docs/blocks.md. A value that is
/// not known is left out. Whatever reads one throws input_error if it is malformed.
namespace gr::emscan::message {

/// Builds a dictionary: `builder()("id", 3)("port", name).dict()`.
class builder
{
public:
    explicit builder(pmt::pmt_t start = pmt::make_dict()) : d_dict(std::move(start)) {}

    template <typename T>
    builder& operator()(const std::string& key, const T& value)
    {
        fields::writer<builder>{ *this }(key, value);
        return *this;
    }
    const pmt::pmt_t& dict() const { return d_dict; }

    void put(const std::string& key, const pmt::pmt_t& value);
    void put(const std::string& key, double value);
    void put(const std::string& key, std::optional<int64_t> value);
    void put(const std::string& key, const std::string& text);
    void put(const std::string& key, const std::vector<uint8_t>& values);
    void put(const std::string& key, const std::vector<float>& values);
    void put(const std::string& key, const std::vector<double>& values);

private:
    pmt::pmt_t d_dict;
};

/// Reads a dictionary, or a single (key . value) pair.
class view
{
public:
    explicit view(const pmt::pmt_t& message);

    /// Leaves `value` alone if the key is absent.
    template <typename T>
    const view& operator()(const std::string& key, T& value) const
    {
        fields::reader<const view>{ *this }(key, value);
        return *this;
    }
    template <typename T>
    T value_or(const std::string& key, T otherwise) const
    {
        (*this)(key, otherwise);
        return otherwise;
    }
    std::string text(const std::string& key) const
    {
        return value_or(key, std::string());
    }
    /// Null if the key is absent.
    pmt::pmt_t find(const std::string& key) const;
    const pmt::pmt_t& dict() const { return d_dict; }

    void get(const std::string& key, double& value) const;
    void get(const std::string& key, std::optional<int64_t>& value) const;
    void get(const std::string& key, std::string& text) const;
    void get(const std::string& key, std::vector<uint8_t>& values) const;
    void get(const std::string& key, std::vector<float>& values) const;
    void get(const std::string& key, std::vector<double>& values) const;

private:
    pmt::pmt_t d_dict;
};

/// Adds a spectrum to a message, in place of any that it had.
pmt::pmt_t with_spectrum(const pmt::pmt_t& base, const spectrum& data);
spectrum to_spectrum(const view& message);
pmt::pmt_t with_context(const pmt::pmt_t& base, const dwell_context& context);
dwell_context to_context(const view& message);
pmt::pmt_t with_levels(const pmt::pmt_t& base, const aggregates& levels);
/// Works the levels out if the message has none.
measurement to_measurement(const view& message);

pmt::pmt_t from(const dwell_request& request);
dwell_request to_dwell_request(const view& message);
pmt::pmt_t from(const dwell_report& report);
dwell_report to_dwell_report(const view& message);
pmt::pmt_t from(const device_report& report);
device_report to_device_report(const view& message);

/// The rotator's "follow" command.
pmt::pmt_t from(const std::vector<rotator_command>& commands);
std::vector<rotator_command> to_commands(const view& message);

/// A report of a "fault", which ends a scan, or a "warning", which does not.
pmt::pmt_t trouble(const std::string& event, const std::string& text);

/// The value of an rx_time tag: whole seconds and a fraction.
pmt::pmt_t time_tag(utc_ns time);
utc_ns to_time(const pmt::pmt_t& tag);

} // namespace gr::emscan::message
