// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/base/units.h>
#include <toml++/toml.h>
#include <vector>

namespace gr::emscan {

/// Parses a TOML file of up to 1 MB. Throws input_error with the line.
toml::table parse_toml(const std::string& path);

/// One table of a TOML file. Every error names the file, the line and the key.
class toml_section
{
public:
    /// Refuses any key that is not `known`, and suggests the nearest that is.
    toml_section(std::string path,
                 std::string name,
                 const toml::table* table,
                 const std::vector<std::string>& known);

    const std::string& path() const { return d_path; }
    bool has(const std::string& key) const { return find(key) != nullptr; }

    toml_section section(const std::string& key,
                         const std::vector<std::string>& known) const;
    /// The tables written as [[key]].
    std::vector<toml_section> sections(const std::string& key,
                                       const std::vector<std::string>& known) const;

    // Each of these leaves `target` as it is if the key is absent.
    void read(const std::string& key, std::string& target) const;
    void read(const std::string& key, bool& target) const;
    void read(const std::string& key, double& target, double low, double high) const;
    void read_frequency(const std::string& key,
                        double& target_hz,
                        double low_hz,
                        double high_hz) const;
    template <typename Integer>
    void
    read_whole(const std::string& key, Integer& target, double low, double high) const
    {
        auto value = static_cast<double>(target);
        read(key, value, low, high);
        if (value != std::floor(value))
            refuse(key, "it must be a whole number");
        target = static_cast<Integer>(value);
    }
    /// Passes the value's text through `parse`.
    template <typename Target, typename Parser>
    void read_as(const std::string& key, Target& target, Parser&& parse) const
    {
        if (has(key))
            target =
                with_context(where(key), [&, value = text(key)] { return parse(value); });
    }

    void require(const std::string& key, const std::string& example) const;
    [[noreturn]] void refuse(const std::string& key, const std::string& why) const;
    std::string where(const std::string& key) const;

private:
    const toml::node* find(const std::string& key) const;
    std::string text(const std::string& key) const;
    std::string full_name(const std::string& key) const
    {
        return d_name.empty() ? key : d_name + "." + key;
    }

    std::string d_path;
    std::string d_name;
    const toml::table* d_table;
};

/// Every value under its dotted name, in the order of the file.
std::vector<std::pair<std::string, std::string>> flatten(const toml::table& root);

} // namespace gr::emscan
