// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/survey/track_schedule.h>
#include <filesystem>

namespace gr::emscan::app {

/// The station's satellites, from an elements file that may be replaced at any time.
class watched_elements
{
public:
    /// Throws input_error if the file or a satellite is bad from the start.
    watched_elements(track_job job, utc_ns now);

    /// Reads the file again if it has changed, and says so. A bad file changes nothing,
    /// and a satellite that it lacks keeps its old elements.
    bool refresh();
    /// In the order of the station file.
    std::vector<ranked_satellite> satellites(utc_ns time) const;
    /// Those to draw beside one: all of a file of up to 100, or else the station's.
    std::vector<element_set> companions(int64_t number, utc_ns time) const;

private:
    using stamp = std::pair<std::filesystem::file_time_type, uintmax_t>;
    stamp read_stamp() const;

    track_job d_job;
    stamp d_stamp;
    std::vector<element_set> d_sets;
    std::vector<int64_t> d_numbers;
};

} // namespace gr::emscan::app
