// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/elements_file.h>
#include <functional>

namespace gr::emscan {

/// Gathers the good sets of a file, and says where the bad ones are.
class element_collector
{
public:
    element_collector(std::string path, elements_file& target)
        : d_path(std::move(path)), d_target(target)
    {
    }

    const std::string& path() const { return d_path; }
    /// `place` is "line 7" or the like. What `parse` throws leaves that set out.
    void add(const std::string& place, const std::function<element_set()>& parse);
    void reject(const std::string& place, const std::string& why);
    void warn(const std::string& place, const std::string& text);

private:
    std::string d_path;
    elements_file& d_target;
};

void read_tle(const std::string& text, bool verify_checksums, element_collector& sets);
void read_omm_csv(element_collector& sets);
void read_omm_json(const std::string& text, element_collector& sets);
void read_omm_xml(const std::string& text, element_collector& sets);
void read_omm_kvn(const std::string& text, element_collector& sets);

} // namespace gr::emscan
