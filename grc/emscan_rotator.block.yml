id: emscan_rotator
label: Rotator
category: '[emscan]'
flags: [python]

parameters:
-   id: driver
    label: Driver
    dtype: raw
    default: "'sim'"
    options: ["'sim'", "'rotctld'", "'manual'"]
    option_labels: ["sim", "rotctld", "manual"]
-   id: address
    label: Address
    dtype: string
    default: '127.0.0.1:4533'
    hide: "${ 'part' if 'rotctld' in driver else 'all' }"
-   id: north_offset_deg
    label: North offset (deg)
    dtype: real
    default: '0'
-   id: tolerance_deg
    label: Tolerance (deg)
    dtype: real
    default: '2'
    hide: part
-   id: min_azimuth_deg
    label: Least azimuth (deg)
    dtype: raw
    default: 'None'
    hide: part
-   id: max_azimuth_deg
    label: Greatest azimuth (deg)
    dtype: raw
    default: 'None'
    hide: part
-   id: min_elevation_deg
    label: Least elevation (deg)
    dtype: raw
    default: 'None'
    hide: part
-   id: max_elevation_deg
    label: Greatest elevation (deg)
    dtype: raw
    default: 'None'
    hide: part
-   id: feedback
    label: Reports its position
    dtype: bool
    default: 'True'
    hide: "${ 'part' if 'rotctld' in driver else 'all' }"
-   id: speed_deg_per_s
    label: Speed (deg/s)
    dtype: real
    default: '6'
    hide: part
-   id: stall_timeout_s
    label: Stall timeout (s)
    dtype: real
    default: '10'
    hide: "${ 'part' if 'rotctld' in driver else 'all' }"
-   id: reconnect_timeout_s
    label: Reconnect timeout (s)
    dtype: real
    default: '120'
    hide: "${ 'part' if 'rotctld' in driver else 'all' }"
-   id: stop_error_deg
    label: Stopping error (deg)
    dtype: real
    default: '0'
    hide: "${ 'part' if 'sim' in driver else 'all' }"

inputs:
-   {domain: message, id: command, optional: true}

outputs:
-   {domain: message, id: report, optional: true}
-   {domain: message, id: motion, optional: true}

asserts:
- ${ speed_deg_per_s > 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.rotator(
            driver=${driver}, address=${address}, north_offset_deg=${north_offset_deg},
            tolerance_deg=${tolerance_deg}, min_azimuth_deg=${min_azimuth_deg},
            max_azimuth_deg=${max_azimuth_deg}, min_elevation_deg=${min_elevation_deg},
            max_elevation_deg=${max_elevation_deg}, feedback=${feedback},
            speed_deg_per_s=${speed_deg_per_s}, stall_timeout_s=${stall_timeout_s},
            reconnect_timeout_s=${reconnect_timeout_s}, stop_error_deg=${stop_error_deg})
    callbacks:
    - set_north_offset_deg(${north_offset_deg})

documentation: |-
    Points the antenna at a true azimuth_deg and elevation_deg, and reports the angles
    read back once it rests there. It also follows a Pass Tracker's plan.

    The north offset is the true azimuth at which the rotator reads zero. A limit of None
    is read from the rotator. Connect motion to a Scene Source's command port.

file_format: 1
