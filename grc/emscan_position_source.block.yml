id: emscan_position_source
label: Position Source
category: '[emscan]'
flags: [python]

parameters:
-   id: position
    label: Position
    dtype: string
    default: 'gpsd'
-   id: address
    label: gpsd address
    dtype: string
    default: '127.0.0.1:2947'
    hide: "${ 'part' if position == 'gpsd' else 'all' }"
-   id: max_age_s
    label: Oldest fix (s)
    dtype: real
    default: '5'
    hide: "${ 'part' if position == 'gpsd' else 'all' }"
-   id: fix_timeout_s
    label: Wait for a fix (s)
    dtype: real
    default: '60'
    hide: "${ 'part' if position == 'gpsd' else 'all' }"

inputs:
-   {domain: message, id: command, optional: true}

outputs:
-   {domain: message, id: report, optional: true}

asserts:
- ${ len(position) > 0 }
- ${ max_age_s > 0 and fix_timeout_s > 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.position_source(
            position=${position}, address=${address}, max_age_s=${max_age_s},
            fix_timeout_s=${fix_timeout_s})
    callbacks:
    - set_position(${position})

documentation: |-
    Answers each command with the station's position: a fixed LAT,LON[,HEIGHT_M], or the
    latest fix from gpsd. An old fix is refused.

file_format: 1
