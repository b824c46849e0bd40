id: emscan_curve_extractor
label: Curve Extractor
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
-   id: band
    label: Band
    dtype: string
    default: ''
-   id: max_slope_hz_per_s
    label: Steepest slope (Hz/s)
    dtype: raw
    default: 'None'
    hide: part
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
-   {domain: message, id: curve, optional: true}
-   {domain: message, id: row, optional: true}
-   {domain: message, id: report, optional: true}

asserts:
- ${ rate_hz > 0 }

templates:
    imports: from gnuradio import emscan
    make: |-
        emscan.curve_extractor(
            rate_hz=${rate_hz}, center_hz=${center_hz}, band=${band},
            max_slope_hz_per_s=${max_slope_hz_per_s}, start=${start}, live=${live})
    callbacks:
    - set_center_hz(${center_hz})

documentation: |-
    Finds and follows Doppler curves, down to about 10 dB-Hz. A pass's curves come out
    together, 200 s after the last has ended or when the stream ends. The row port gives
    the waterfall.

    Band is LOW:HIGH; after a SARSAT Demodulator use 406M:406.1M. A steepest slope of None
    covers any low orbit.

    Tags override the rate, the centre and the start time. Live takes the time from the
    computer, as a real radio needs.

file_format: 1
