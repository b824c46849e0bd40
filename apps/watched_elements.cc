// SPDX-License-Identifier: GPL-3.0-or-later
#include "console.h"
#include "watched_elements.h"
#include <gnuradio/emscan/base/error.h>
#include <gnuradio/emscan/formats/elements_file.h>
#include <algorithm>

namespace gr::emscan::app {

watched_elements::watched_elements(track_job job, utc_ns now)
    : d_job(std::move(job)), d_stamp(read_stamp())
{
    if (d_job.satellites.empty())
        throw input_error("the station file names no satellite; add [track] with "
                          "elements, and a [[satellite]] with sat");
    const elements_file file = read_elements(d_job.elements_path);
    for (const auto& warning : file.warnings)
        warn(warning);
    d_sets = file.sets;
    for (const auto& wanted : d_job.satellites)
        d_numbers.push_back(with_context(d_job.elements_path, [&] {
                                return find_satellite(d_sets, wanted.id, now);
                            }).number);
}

watched_elements::stamp watched_elements::read_stamp() const
{
    std::error_code absent;
    return { std::filesystem::last_write_time(d_job.elements_path, absent),
             std::filesystem::file_size(d_job.elements_path, absent) };
}

bool watched_elements::refresh()
{
    const stamp now = read_stamp();
    if (now == d_stamp)
        return false;
    d_stamp = now;
    elements_file file;
    try {
        file = read_elements(d_job.elements_path);
    } catch (const std::exception& error) {
        warn(std::string(error.what()) + ". The elements from before are kept");
        return false;
    }
    for (const auto& warning : file.warnings)
        warn(warning);
    for (const int64_t number : d_numbers) {
        const auto is_it = [&](const element_set& each) { return each.number == number; };
        if (std::none_of(file.sets.begin(), file.sets.end(), is_it)) {
            warn(d_job.elements_path + " no longer has satellite " +
                 std::to_string(number) + ", whose elements from before are kept");
            std::copy_if(
                d_sets.begin(), d_sets.end(), std::back_inserter(file.sets), is_it);
        }
    }
    d_sets = std::move(file.sets);
    tell("Read the new elements in " + d_job.elements_path);
    return true;
}

std::vector<ranked_satellite> watched_elements::satellites(utc_ns time) const
{
    std::vector<ranked_satellite> found;
    for (size_t i = 0; i < d_numbers.size(); ++i)
        found.push_back({ find_satellite(d_sets, std::to_string(d_numbers[i]), time),
                          d_job.satellites[i].priority });
    return found;
}

std::vector<element_set> watched_elements::companions(int64_t number, utc_ns time) const
{
    auto all = nearest_sets(d_sets, time);
    const bool is_many = all.size() > 100;
    all.erase(std::remove_if(all.begin(),
                             all.end(),
                             [&](const element_set& each) {
                                 return each.number == number ||
                                        (is_many &&
                                         std::find(d_numbers.begin(),
                                                   d_numbers.end(),
                                                   each.number) == d_numbers.end());
                             }),
              all.end());
    return all;
}

} // namespace gr::emscan::app
