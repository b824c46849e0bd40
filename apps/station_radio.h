// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/emscan/formats/station_file.h>
#include <gnuradio/emscan/hardware/radio.h>
#include <gnuradio/emscan/spectrum_estimator.h>

namespace gr::emscan::app {

/// A station's source of samples, open and ready to connect.
struct station_radio {
    gr::basic_block_sptr source;
    radio_state state;
    stream_source kind = stream_source::live;
    bool is_simulated = false;
    std::vector<tuning> tunings;
    double rbw_hz = 0;
    std::shared_ptr<void> closer; ///< closes the device when the last copy goes
};

/// Opens the radio, and plans its hops from the rate that it really has. Throws
/// input_error or device_error. For a recording, from the time given, it stays on one
/// frequency.
station_radio open_station_radio(const station_file& file,
                                 std::optional<utc_ns> recorded_from = {});

/// The station's survey_info, with what the radio and its calibration add.
survey_info describe_survey(const station_file& file, const station_radio& radio);

} // namespace gr::emscan::app
