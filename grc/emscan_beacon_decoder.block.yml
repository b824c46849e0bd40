id: emscan_beacon_decoder
label: Beacon Decoder
category: '[emscan]'
flags: [python]

parameters:
-   id: rate_hz
    label: Sample rate (Hz)
    dtype: real
    default: '125e3'
-   id: center_hz
    label: Centre (Hz)
    dtype: real
    default: '406.05e6'
-   id: start
    label: Start time
    dtype: string
    default: ''
    hide: part
-   id: live
    label: Live
    dtype: bool
    default: 'False'

inputs:
-   {domain: stream, dtype: complex}

outputs:
-   {domain: message, id: beacon, optional: true}
-   {domain: message, id: report, optional: true}

asserts:
- ${ 8e3 <= rate_hz <= 20e6 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.beacon_decoder(
            rate_hz=${rate_hz}, center_hz=${center_hz}, start=${start}, live=${live})
    callbacks:
    - set_center_hz(${center_hz})

documentation: |-
    Finds and decodes first-generation 406 MHz distress beacons, direct or repeated, and
    measures each burst's time and frequency.

    This is no certified alerting system. A real distress signal goes to the rescue
    authorities.

    Tags override the rate, the centre and the start time. Live takes the time from the
    computer, as a real radio needs.

file_format: 1
