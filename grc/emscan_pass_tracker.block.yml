id: emscan_pass_tracker
label: Pass Tracker
category: '[emscan]'
flags: [python]

parameters:
-   id: elements
    label: Elements
    dtype: file_open
    default: ''
-   id: sat
    label: Satellite
    dtype: string
    default: ''
-   id: site
    label: Site
    dtype: string
    default: '55.75, 37.62, 150'
-   id: freq_hz
    label: Frequency (Hz)
    dtype: real
    default: '1544.5e6'
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: 'samp_rate'
-   id: start
    label: Start time
    dtype: string
    default: ''
    hide: part
-   id: interval_s
    label: Pointing interval (s)
    dtype: real
    default: '1'
    hide: part
-   id: min_elevation_deg
    label: Least elevation (deg)
    dtype: real
    default: '0'
    hide: part
-   id: mask
    label: Horizon mask
    dtype: file_open
    default: ''
    hide: part
-   id: limits_deg
    label: Rotator limits (deg)
    dtype: raw
    default: '(0, 360, 0, 90)'
    hide: part
-   id: north_offset_deg
    label: North offset (deg)
    dtype: real
    default: '0'
    hide: part
-   id: speed_deg_per_s
    label: Rotator speed (deg/s)
    dtype: real
    default: '6'
    hide: part
-   id: beamwidth_deg
    label: Beamwidth (deg)
    dtype: real
    default: '30'
    hide: part
-   id: dead_band_deg
    label: Dead band (deg)
    dtype: real
    default: '2'
    hide: part
-   id: min_interval_s
    label: Least interval (s)
    dtype: real
    default: '1'
    hide: part

inputs:
-   {domain: stream, dtype: complex, optional: true}
-   {domain: message, id: clock, optional: true}

outputs:
-   {domain: message, id: track, optional: true}
-   {domain: message, id: pointing, optional: true}
-   {domain: message, id: event, optional: true}
-   {domain: message, id: plan, optional: true}
-   {domain: message, id: read, optional: true}
-   {domain: message, id: doppler, optional: true}

asserts:
- ${ rate_hz > 0 }
- ${ len(elements) > 0 and len(sat) > 0 }
- ${ freq_hz >= 0 }
- ${ interval_s >= 0.01 }
- ${ len(limits_deg) == 4 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.pass_tracker(
            elements=${elements}, sat=${sat}, site=${site}, freq_hz=${freq_hz},
            rate_hz=${rate_hz}, start=${start}, interval_s=${interval_s},
            min_elevation_deg=${min_elevation_deg}, mask=${mask},
            limits_deg=${limits_deg}, north_offset_deg=${north_offset_deg},
            speed_deg_per_s=${speed_deg_per_s}, beamwidth_deg=${beamwidth_deg},
            dead_band_deg=${dead_band_deg}, min_interval_s=${min_interval_s})
    callbacks:
    - set_target(${elements}, ${sat}, ${site}, ${start})
    - set_freq_hz(${freq_hz})

documentation: |-
    Follows one satellite, by number or name, from a TLE or OMM file.

    Connect it to the same stream as a Doppler Corrector, and its doppler port to that
    block. Time comes from rx_time tags, or else from the start time or the present.
    Without a stream, send any message to the clock port, such as a Message Strobe's.

    Connect plan to a Rotator's command port, and read too if a Sky View is to show the
    antenna. The limits are the least and greatest azimuth, and then elevation.

file_format: 1
